package poolshift.control.api;

import java.time.OffsetDateTime;
import org.jspecify.annotations.Nullable;

/**
 * The answer to an order or a forecast.
 *
 * @param message what was done, or why nothing was
 * @param step every {@link Snapshot} from this step on shows its effect
 * @param plan the number of the first plan that takes it into account
 * @param stored false if the host could not store it, so that a restart would forget it
 * @param preview for a request for one that is accepted
 */
public record Reply(
        Input.Request request,
        OffsetDateTime time,
        boolean accepted,
        String message,
        long step,
        long plan,
        boolean stored,
        @Nullable Preview preview) {
    /** The step and plan of an order that the gateway could not take at all, whatever it asked for. */
    public static final long NO_STEP = 0;

    public Reply(Input.Request request, OffsetDateTime time, boolean accepted, String message, long step, long plan) {
        this(request, time, accepted, message, step, plan, true, null);
    }

    Reply unstored() {
        String warning = accepted && answersOrder() ? "; this is not yet stored, so a restart would forget it" : "";
        return new Reply(request, time, accepted, message + warning, step, plan, false, preview);
    }

    public boolean answersOrder() {
        return request instanceof Input.Order;
    }
}
