/** How commands print: text, JSON, charts, files and exit statuses. */
@NullMarked
package poolshift.cli.output;

import org.jspecify.annotations.NullMarked;
