/** The supply to follow, what is left of each pump's day, and when to plan again. */
@NullMarked
package poolshift.control.planning;

import org.jspecify.annotations.NullMarked;
