/** Scenario files, and what their faults do to a device and to its messages. */
@NullMarked
package poolshift.sim.fault;

import org.jspecify.annotations.NullMarked;
