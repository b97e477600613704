/** Experiments on recorded generation: the paper's, and replays of the control loop. */
@NullMarked
package poolshift.study;

import org.jspecify.annotations.NullMarked;
