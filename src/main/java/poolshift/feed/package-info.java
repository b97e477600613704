/** Sources that change while the gateway runs: watched files and polled URLs. */
@NullMarked
package poolshift.feed;

import org.jspecify.annotations.NullMarked;
