/** Forecasts: reading each source's format, fitting a shape to a fleet, and computing a solar day. */
@NullMarked
package poolshift.forecast;

import org.jspecify.annotations.NullMarked;
