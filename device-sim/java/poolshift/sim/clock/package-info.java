/** Simulated time: given by the caller, or learnt from the gateway. */
@NullMarked
package poolshift.sim.clock;

import org.jspecify.annotations.NullMarked;
