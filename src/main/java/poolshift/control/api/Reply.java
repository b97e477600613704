package poolshift.control.api;

import java.time.OffsetDateTime;

/**
 * The answer to an order or a forecast.
 *
 * @param message what was done, or why nothing was
 * @param step every {@link Snapshot} from this step on shows its effect
 * @param plan the number of the first plan that takes it into account
 */
public record Reply(
        Input.Request request, OffsetDateTime time, boolean accepted, String message, long step, long plan) {
    public boolean answersOrder() {
        return request instanceof Input.Order;
    }
}
