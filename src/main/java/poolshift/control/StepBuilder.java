package poolshift.control;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Changes;
import poolshift.control.api.Command;
import poolshift.control.api.DayResult;
import poolshift.control.api.Interval;
import poolshift.control.api.PlanRequest;
import poolshift.control.api.Reply;
import poolshift.control.api.SavedState;
import poolshift.control.api.Step;
import poolshift.control.pump.AbsentPumps;
import poolshift.control.pump.PumpState;
import poolshift.control.pump.PumpStateMapper;
import poolshift.model.Forecast;

/** The {@link Step} in the making. */
final class StepBuilder {
    final List<Command> commands = new ArrayList<>();
    final List<Reply> replies = new ArrayList<>();
    final List<Long> confirmedAfterMs = new ArrayList<>();
    final List<Interval> intervals = new ArrayList<>();
    final List<DayResult> days = new ArrayList<>();
    final Set<PumpState> reviewed = new LinkedHashSet<>();
    private final ChangeDetector detector;
    private long number;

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
        List<SavedState.OfPump> pumps = Stream.concat(
                        rewrite.moved().stream(), reviewed.stream().map(state -> PumpStateMapper.of(state, nowMs)))
                .filter(detector::isNew)
                .toList();
        reviewed.clear();
        SavedState.OfFleet fleet = control.toSaved(nowMs);
        Forecast forecast =
                detector.isNew(control.supplyForecast.forecast()) ? control.supplyForecast.forecast() : null;
        List<Reply> answers = take(replies);
        List<Reply> audit = answers.stream().filter(Reply::answersOrder).toList();
        boolean changed = detector.isNew(fleet)
                || forecast != null
                || !pumps.isEmpty()
                || !intervals.isEmpty()
                || !days.isEmpty()
                || !audit.isEmpty();
        Changes changes = new Changes(
                changed ? fleet : null, pumps, rewrite.forgotten(), forecast, take(intervals), take(days), audit);
        return new Step(
                changes, control.fleet.takeServed(), take(commands), answers, request, take(confirmedAfterMs), idleMs);
    }

    private static <T> List<T> take(List<T> gathered) {
        List<T> taken = List.copyOf(gathered);
        gathered.clear();
        return taken;
    }
}
