/** The HTTP adapter: the API's routes, the page's files, and the guard in front of them. */
@NullMarked
package poolshift.http;

import org.jspecify.annotations.NullMarked;
