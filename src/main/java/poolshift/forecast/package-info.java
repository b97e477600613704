/** Reading forecasts in each source's format. */
@NullMarked
package poolshift.forecast;

import org.jspecify.annotations.NullMarked;
