/** The sockets that simulated devices speak through, and the one thread on which they run. */
@NullMarked
package poolshift.sim.net;

import org.jspecify.annotations.NullMarked;
