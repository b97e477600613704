package poolshift.sim.device;

import java.util.Map;
import java.util.Set;

/**
 * What all devices of a simulation share.
 *
 * @param speed simulated seconds to a real one; durations on the wire are real
 * @param leastPeriodMs no device repeats a report sooner, in simulated time; it keeps a fast clock from flooding the broker
 * @param quirks by pump id; a device has those of all its pumps
 */
public record DeviceSettings(
        String prefix, String zigbeeBase, double speed, long seed, long leastPeriodMs, Map<String, Set<Quirk>> quirks) {

    /** The usual topics, in real time. */
    public static final DeviceSettings DEFAULT = new DeviceSettings("poolshift", "zigbee2mqtt", 1, 1, 0, Map.of());
}
