/** Poolshift's own payloads, which are the same over MQTT, CoAP and HTTP. No sockets. */
@NullMarked
package poolshift.wire;

import org.jspecify.annotations.NullMarked;
