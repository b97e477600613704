/** Sources that change while the gateway runs: a watched file and a polled URL. */
@NullMarked
package poolshift.feed;

import org.jspecify.annotations.NullMarked;
