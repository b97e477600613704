package poolshift.model;

import java.util.HashMap;
import java.util.Map;

/** A sum of power over the fleet, kept up to date one pump at a time. */
public final class PowerSum<P> {
    private final Map<P, Long> partsW = new HashMap<>();
    private long totalW;

    public long totalW() {
        return totalW;
    }

    public long partW(P pump) {
        return partsW.getOrDefault(pump, 0L);
    }

    /** A pump that leaves the fleet is set to 0. */
    public void set(P pump, long powerW) {
        Long beforeW = powerW == 0 ? partsW.remove(pump) : partsW.put(pump, powerW);
        totalW += powerW - (beforeW == null ? 0 : beforeW);
    }
}
