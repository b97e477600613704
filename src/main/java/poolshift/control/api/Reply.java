package poolshift.control.api;

import java.time.Instant;

/**
 * The answer to an order, and its line in the audit log.
 *
 * @param message what was done, or why nothing was
 */
public record Reply(Input.Order order, Instant time, boolean accepted, String message) {}
