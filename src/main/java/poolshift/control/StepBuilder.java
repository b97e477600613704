package poolshift.control;

import static poolshift.control.api.SavedState.NEVER;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Changes;
import poolshift.control.api.Command;
import poolshift.control.api.DayResult;
import poolshift.control.api.EventRecord;
import poolshift.control.api.Interval;
import poolshift.control.api.PlanRequest;
import poolshift.control.api.Reply;
import poolshift.control.api.SavedState;
import poolshift.control.api.Step;
import poolshift.control.pump.AbsentPumps;
import poolshift.control.pump.PumpState;
import poolshift.control.pump.PumpStateMapper;

/** The {@link Step} in the making. */
final class StepBuilder {
    /** How long a change that is not urgent may wait for a transaction to share. */
    private static final long MAX_WAIT_MS = 5000;

    final List<Command> commands = new ArrayList<>();
    final List<Reply> replies = new ArrayList<>();
    final List<Long> confirmedAfterMs = new ArrayList<>();
    final List<Interval> intervals = new ArrayList<>();
    final List<DayResult> days = new ArrayList<>();
    final Set<PumpState> reviewed = new LinkedHashSet<>();
    private final ChangeDetector detector;
    private long number;
    private long waitingSinceMs = NEVER;

    StepBuilder(SavedState saved) {
        detector = new ChangeDetector(saved);
    }

    void begin() {
        number++;
    }

    long number() {
        return number;
    }

    /** Hands over what has gathered, and starts afresh. */
    Step finish(ControlState control, long nowMs, @Nullable PlanRequest request, long idleMs) {
        AbsentPumps.Rewrite rewrite = control.fleet.takeRewrite();
        rewrite.forgotten().forEach(detector::forget);
        boolean urgent = !rewrite.forgotten().isEmpty();
        List<SavedState.OfPump> rows = new ArrayList<>(rewrite.moved());
        reviewed.forEach(state -> rows.add(PumpStateMapper.of(state, nowMs)));
        reviewed.clear();
        List<SavedState.OfPump> pumps = new ArrayList<>();
        // Each pump is looked at once an interval, so the rest of its plan is stored as it comes near.
        long replannedMs = control.calendar.slotEndMs(nowMs) + control.settings.slotMs();
        for (SavedState.OfPump row : rows) {
            ChangeDetector.Need need = detector.need(row, nowMs, replannedMs);
            urgent |= need == ChangeDetector.Need.AT_ONCE;
            if (need != ChangeDetector.Need.NONE) {
                pumps.add(row);
            }
        }
        SavedState.OfFleet fleet = control.toSaved(nowMs);
        Map<String, SavedState.OfSource> sources =
                control.supplyForecast.sources().saved();
        Map<String, SavedState.OfSource> forecasts = detector.isNew(sources) ? sources : null;
        List<Reply> answers = take(replies);
        List<Reply> audit = answers.stream().filter(Reply::answersOrder).toList();
        List<EventRecord> events = control.grid.takeUnsaved();
        List<SavedState.OfGroupDay> groupDays = control.loadHistory.takeUnsaved();
        // Only the store will know an event once it is settled.
        urgent |= events.stream().anyMatch(EventRecord::settled);
        urgent |= detector.isNew(fleet) || forecasts != null || !audit.isEmpty() || hasWaitedEnough(nowMs);
        boolean changed = urgent
                || !pumps.isEmpty()
                || !intervals.isEmpty()
                || !days.isEmpty()
                || !events.isEmpty()
                || !groupDays.isEmpty();
        if (urgent) {
            waitingSinceMs = NEVER;
        } else if (changed && waitingSinceMs == NEVER) {
            waitingSinceMs = nowMs;
        }
        Changes changes = new Changes(
                changed ? fleet : null,
                take(pumps),
                rewrite.forgotten(),
                forecasts,
                take(intervals),
                take(days),
                audit,
                urgent,
                events,
                groupDays);
        long untilDueMs = waitingSinceMs == NEVER ? idleMs : Math.min(idleMs, waitingSinceMs + MAX_WAIT_MS - nowMs);
        return new Step(
                changes,
                control.fleet.takeServed(),
                take(commands),
                answers,
                request,
                take(confirmedAfterMs),
                untilDueMs);
    }

    /** A clock that was set back ends the wait too. */
    private boolean hasWaitedEnough(long nowMs) {
        return waitingSinceMs != NEVER && (nowMs < waitingSinceMs || nowMs >= waitingSinceMs + MAX_WAIT_MS);
    }

    private static <T> List<T> take(List<T> gathered) {
        List<T> taken = List.copyOf(gathered);
        gathered.clear();
        return taken;
    }
}
