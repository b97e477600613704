package poolshift.control.api;

import java.util.List;
import org.jspecify.annotations.Nullable;
import poolshift.model.Forecast;

/**
 * What a step added to the controller's {@link SavedState} and history. Null means unchanged.
 *
 * @param forgottenPumps ids whose state goes on under another; they are deleted before the pumps are written
 */
public record Changes(
        SavedState.@Nullable OfFleet fleet,
        List<SavedState.OfPump> pumps,
        List<String> forgottenPumps,
        @Nullable Forecast forecast,
        List<Interval> intervals,
        List<DayResult> days,
        List<Reply> audit) {

    public boolean isEmpty() {
        return fleet == null;
    }
}
