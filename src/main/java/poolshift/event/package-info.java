/** The events file: grid events as a table, for planning a day without a gateway. */
@NullMarked
package poolshift.event;

import org.jspecify.annotations.NullMarked;
