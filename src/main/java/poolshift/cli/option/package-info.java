/** The options that commands share, and the settings file. */
@NullMarked
package poolshift.cli.option;

import org.jspecify.annotations.NullMarked;
