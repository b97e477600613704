/** What a fleet can follow: the paper's battery model and theorems, the exact verdict, and its certificates. */
@NullMarked
package poolshift.flex;

import org.jspecify.annotations.NullMarked;
