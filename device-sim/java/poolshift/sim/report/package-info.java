/** What the simulated pumps really did, held against what the fleet file asks of them. */
@NullMarked
package poolshift.sim.report;

import org.jspecify.annotations.NullMarked;
