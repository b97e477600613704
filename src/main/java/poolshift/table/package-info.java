/** Text and tables as people save them: encodings, delimiters, numbers and clock times. */
@NullMarked
package poolshift.table;

import org.jspecify.annotations.NullMarked;
