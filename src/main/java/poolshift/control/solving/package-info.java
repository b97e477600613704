/** Turns a situation and its events into problems for the planner. It runs on any thread, apart from the controller. */
@NullMarked
package poolshift.control.solving;

import org.jspecify.annotations.NullMarked;
