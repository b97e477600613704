/** A pump's physics and the native protocol's rules, with no socket or clock: every time is passed in, in simulated milliseconds. */
@NullMarked
package poolshift.sim.pump;

import org.jspecify.annotations.NullMarked;
