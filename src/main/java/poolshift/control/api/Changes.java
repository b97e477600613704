package poolshift.control.api;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a step added to the controller's {@link SavedState} and history. Null means unchanged.
 *
 * @param forgottenPumps ids whose state goes on under another; they are deleted before the pumps are written
 * @param forecasts of every source, if any has changed
 * @param urgent whether these, and all that waited, must be on the disk before the step's commands and replies leave
 * @param events each takes the place of the one with its number
 * @param groupDays each takes the place of the one with its group and date
 */
public record Changes(
        SavedState.@Nullable OfFleet fleet,
        List<SavedState.OfPump> pumps,
        List<String> forgottenPumps,
        @Nullable Map<String, SavedState.OfSource> forecasts,
        List<Interval> intervals,
        List<DayResult> days,
        List<Reply> audit,
        boolean urgent,
        List<EventRecord> events,
        List<SavedState.OfGroupDay> groupDays) {
    public static final Changes NONE =
            new Changes(null, List.of(), List.of(), null, List.of(), List.of(), List.of(), false, List.of(), List.of());

    Changes withAudit(List<Reply> other) {
        return new Changes(fleet, pumps, forgottenPumps, forecasts, intervals, days, other, urgent, events, groupDays);
    }

    public boolean isEmpty() {
        return fleet == null;
    }
}
