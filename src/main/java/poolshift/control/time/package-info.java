/** The controller's sense of time: two clocks, the zone's calendar, and when to look again. */
@NullMarked
package poolshift.control.time;

import org.jspecify.annotations.NullMarked;
