package poolshift.sim.fault;

import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One line of a scenario.
 *
 * @param when its start, given the start of the simulation
 * @param value a share from 0 to 1, simulated milliseconds, or a measurement, as the action has it
 * @param length null for as long as the simulation runs
 * @param pumpIds may hold {@link #ZIGBEE_BRIDGE}
 */
public record Fault(
        int line,
        UnaryOperator<Instant> when,
        Action action,
        double value,
        @Nullable Duration length,
        Set<String> pumpIds) {

    /** Stands for the one device that has no pump. No pump's id has a colon. */
    public static final String ZIGBEE_BRIDGE = "zigbee:bridge";
}
