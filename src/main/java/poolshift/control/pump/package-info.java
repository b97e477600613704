/** Each pump's state, and the only code that writes it: what it reported, what it should do, and its commands. */
@NullMarked
package poolshift.control.pump;

import org.jspecify.annotations.NullMarked;
