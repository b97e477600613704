/** The controller's memory and the fleet's history, in SQLite. */
@NullMarked
package poolshift.store;

import org.jspecify.annotations.NullMarked;
