/**
 * The control loop as a step function: inputs and the time go in, and what to store and send comes out. It reads no
 * clock and opens no socket, so the gateway, {@code replay} and the seeded simulation all run this very code.
 *
 * <p>Names that end in {@code Ms} are epoch milliseconds, or lengths, on the controller's clock, which may run fast.
 */
@NullMarked
package poolshift.control;

import org.jspecify.annotations.NullMarked;
