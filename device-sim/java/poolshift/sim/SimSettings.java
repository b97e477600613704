package poolshift.sim;

import java.net.URI;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneId;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import poolshift.security.BrokerLogin;
import poolshift.sim.clock.SimClock;
import poolshift.sim.device.DeviceSettings;
import poolshift.sim.fault.Scenario;
import poolshift.sim.net.Access;

/**
 * Everything about a simulation but its pumps.
 *
 * @param speed simulated seconds to a real one
 * @param until when the record ends, on the simulated calendar; null for never
 * @param recording where to keep the record as it goes; null for nowhere
 * @param warnings told of each kind of trouble once, from any thread
 */
public record SimSettings(
        Access access,
        String prefix,
        String zigbeeBase,
        double speed,
        long seed,
        SimClock clock,
        Scenario scenario,
        @Nullable Instant until,
        @Nullable Recording recording,
        Consumer<String> warnings) {

    /** A CSV file, and the zone in which it shows times. */
    public record Recording(Path file, ZoneId zone) {}

    /** Pumps beside a gateway in the same process, on its clock, with no faults and no warnings. */
    public static SimSettings of(
            BrokerLogin broker, String prefix, URI coap, double speed, long seed, InstantSource simulatedTime) {
        return new SimSettings(
                new Access(broker, Map.of(), coap, null),
                prefix,
                DeviceSettings.DEFAULT.zigbeeBase(),
                speed,
                seed,
                SimClock.of(simulatedTime),
                Scenario.NONE,
                null,
                null,
                warning -> {});
    }
}
