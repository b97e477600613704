package poolshift.sim.utility;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import poolshift.model.Group;

/** A line of a scenario that is sent to the gateway. Each time is a function of the start of the simulation. */
public sealed interface Order {
    int line();

    /** When it is sent. */
    UnaryOperator<Instant> when();

    /**
     * A limit or a target.
     *
     * @param start null for at once
     * @param length null for until it is cancelled
     */
    record Issue(
            int line,
            UnaryOperator<Instant> when,
            String id,
            boolean limit,
            double kw,
            @Nullable UnaryOperator<Instant> start,
            @Nullable Duration length,
            @Nullable Duration returnTime,
            boolean emergency,
            Group group)
            implements Order {}

    record Cancel(int line, UnaryOperator<Instant> when, String id) implements Order {}

    record OptOut(int line, UnaryOperator<Instant> when, @Nullable Duration length, List<String> pumpIds)
            implements Order {}
}
