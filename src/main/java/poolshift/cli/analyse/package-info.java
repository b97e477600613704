/** The commands that work on files alone. */
@NullMarked
package poolshift.cli.analyse;

import org.jspecify.annotations.NullMarked;
