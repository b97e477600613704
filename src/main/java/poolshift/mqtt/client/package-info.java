/** A connection to a broker, and a thread that keeps one up. It knows nothing of what the messages mean. */
@NullMarked
package poolshift.mqtt.client;

import org.jspecify.annotations.NullMarked;
