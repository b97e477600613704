/** What the grid asks of the fleet, and which pumps give way to it. */
@NullMarked
package poolshift.control.grid;

import org.jspecify.annotations.NullMarked;
