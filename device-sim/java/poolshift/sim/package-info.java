/** Simulated pumps and relays on real sockets, with their own record of what each pump did. */
@NullMarked
package poolshift.sim;

import org.jspecify.annotations.NullMarked;
