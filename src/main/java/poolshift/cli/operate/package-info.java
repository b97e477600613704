/** The commands that open sockets. */
@NullMarked
package poolshift.cli.operate;

import org.jspecify.annotations.NullMarked;
