/** The utility that a scenario plays: its orders to the gateway, and its record of them. */
@NullMarked
package poolshift.sim.utility;

import org.jspecify.annotations.NullMarked;
