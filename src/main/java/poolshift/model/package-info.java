/** Pumps, windows, horizons, tasks, profiles and schedules: plain values that every other package shares. */
@NullMarked
package poolshift.model;

import org.jspecify.annotations.NullMarked;
