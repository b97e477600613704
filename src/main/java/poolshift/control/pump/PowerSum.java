package poolshift.control.pump;

import java.util.HashMap;
import java.util.Map;

/** A sum of power over the fleet, kept up to date one pump at a time. */
public final class PowerSum {
    private final Map<PumpState, Long> partsW = new HashMap<>();
    private long totalW;

    public long totalW() {
        return totalW;
    }

    public long partW(PumpState state) {
        return partsW.getOrDefault(state, 0L);
    }

    /** A pump that leaves the fleet is set to 0. */
    public void set(PumpState state, long powerW) {
        Long beforeW = powerW == 0 ? partsW.remove(state) : partsW.put(state, powerW);
        totalW += powerW - (beforeW == null ? 0 : beforeW);
    }
}
