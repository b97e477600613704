package poolshift.sim.device;

import java.util.Map;
import java.util.Set;

/** Settings for a test of one unusual device. */
public final class Quirks {
    private Quirks() {}

    /** The default settings, in which one pump has these quirks. */
    public static DeviceSettings of(String pumpId, Quirk... quirks) {
        DeviceSettings usual = DeviceSettings.DEFAULT;
        return new DeviceSettings(
                usual.prefix(),
                usual.zigbeeBase(),
                usual.speed(),
                usual.seed(),
                usual.leastPeriodMs(),
                Map.of(pumpId, Set.of(quirks)));
    }
}
