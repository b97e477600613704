/** The paper's experiment, on recorded generation. */
@NullMarked
package poolshift.study;

import org.jspecify.annotations.NullMarked;
