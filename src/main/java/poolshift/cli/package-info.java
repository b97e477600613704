/** The command line: one class a command, and the options that they share. */
@NullMarked
package poolshift.cli;

import org.jspecify.annotations.NullMarked;
