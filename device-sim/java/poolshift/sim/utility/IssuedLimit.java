package poolshift.sim.utility;

import org.jspecify.annotations.Nullable;
import poolshift.model.Group;

/**
 * A limit as the utility knows it.
 *
 * @param fromMs its start, or when it was sent if that was later
 * @param untilMs its end, or when it was cancelled or replaced
 * @param refusal the gateway's words, if it refused it
 */
public record IssuedLimit(
        String id,
        Group group,
        double kw,
        long sentMs,
        long fromMs,
        long untilMs,
        boolean answered,
        @Nullable String refusal) {}
