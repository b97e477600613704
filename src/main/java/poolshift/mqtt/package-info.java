/** The gateway's one MQTT connection, and the broker that it starts when none is named. */
@NullMarked
package poolshift.mqtt;

import org.jspecify.annotations.NullMarked;
