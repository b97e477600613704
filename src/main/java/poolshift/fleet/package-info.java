/** The fleet file: reading it, checking it and writing it. */
@NullMarked
package poolshift.fleet;

import org.jspecify.annotations.NullMarked;
