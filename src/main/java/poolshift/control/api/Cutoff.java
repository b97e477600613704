package poolshift.control.api;

import poolshift.model.GridEvent;

/**
 * A limit to come ends a pump's run.
 *
 * @param stopMs when the gateway stops it
 * @param leaseEndMs no lease reaches further
 */
public record Cutoff(long stopMs, long leaseEndMs) {
    public static final Cutoff NONE = new Cutoff(GridEvent.OPEN_END, GridEvent.OPEN_END);
}
