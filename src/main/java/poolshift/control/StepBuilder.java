package poolshift.control;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The {@link Step} in the making. */
final class StepBuilder {
    final List<Command> commands = new ArrayList<>();
    final List<Reply> replies = new ArrayList<>();
    final List<Long> confirmedAfterMs = new ArrayList<>();
    final List<Interval> intervals = new ArrayList<>();
    final List<DayResult> days = new ArrayList<>();
    final Set<PumpState> unsaved = new LinkedHashSet<>();
    boolean forecastChanged;
    boolean fleetChanged;

    /** Hands over what has gathered, and starts afresh. */
    Step finish(ControlState site, long nowMs, @Nullable PlanRequest request, long idleMs) {
        boolean changed =
                fleetChanged || forecastChanged || !unsaved.isEmpty() || !intervals.isEmpty() || !replies.isEmpty();
        List<Reply> answers = take(replies);
        Changes changes = new Changes(
                changed ? site.toSaved(nowMs) : null,
                unsaved.stream().map(state -> PumpStateMapper.of(state, nowMs)).toList(),
                forecastChanged ? site.supplyForecast.forecast() : null,
                take(intervals),
                take(days),
                answers);
        unsaved.clear();
        forecastChanged = false;
        fleetChanged = false;
        return new Step(changes, take(commands), answers, request, take(confirmedAfterMs), idleMs);
    }

    private static <T> List<T> take(List<T> gathered) {
        List<T> taken = List.copyOf(gathered);
        gathered.clear();
        return taken;
    }
}
