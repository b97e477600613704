package poolshift.control;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.SavedState;
import poolshift.model.Forecast;

/** Tells what must be stored by comparing it with what was stored last, so that no rule has to remember to say so. */
final class ChangeDetector {
    /** Each renewal moves a lease a little, and each reading the normal power. That is not worth a write. */
    private static final long LEASE_GRAIN_MS = 1000;

    private static final double NORMAL_POWER_GRAIN = 0.05;

    private final Map<String, SavedState.OfPump> pumps = new HashMap<>();
    private SavedState.@Nullable OfFleet fleet;
    private Forecast forecast;

    ChangeDetector(SavedState saved) {
        saved.pumps().forEach(pump -> pumps.put(pump.id(), pump));
        fleet = saved.fleet();
        forecast = saved.forecast();
    }

    /** Each of these takes what it calls new to be stored. */
    boolean isNew(SavedState.OfPump pump) {
        SavedState.OfPump last = pumps.get(pump.id());
        boolean same = last != null
                && Math.abs(pump.leaseEndMs() - last.leaseEndMs()) <= LEASE_GRAIN_MS
                && Math.abs(pump.normalW() - last.normalW()) <= NORMAL_POWER_GRAIN * last.normalW()
                && last.equals(pump.with(pump.id(), last.leaseEndMs(), last.normalW()));
        if (!same) {
            pumps.put(pump.id(), pump);
        }
        return !same;
    }

    void forget(String pumpId) {
        pumps.remove(pumpId);
    }

    /** Its times and its last temperature ride along with other changes. */
    boolean isNew(SavedState.OfFleet newer) {
        SavedState.OfFleet last = fleet;
        fleet = newer;
        return last == null
                || last.limitW() != newer.limitW()
                || last.limitUntilMs() != newer.limitUntilMs()
                || last.frost() != newer.frost();
    }

    @SuppressWarnings("ReferenceEquality") // A forecast is replaced only by one that differs, and may be long.
    boolean isNew(Forecast newer) {
        Forecast last = forecast;
        forecast = newer;
        return last != newer;
    }
}
