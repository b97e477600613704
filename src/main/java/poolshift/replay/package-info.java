/** The control loop over recorded days, beside timers, a single plan and hindsight. */
@NullMarked
package poolshift.replay;

import org.jspecify.annotations.NullMarked;
