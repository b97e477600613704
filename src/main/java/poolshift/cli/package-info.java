/** The entry point of the command line. Each command is one class in a package below. */
@NullMarked
package poolshift.cli;

import org.jspecify.annotations.NullMarked;
