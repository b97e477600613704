package poolshift.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

/**
 * An MQTT message, free of any client library.
 *
 * @param retained coming in, whether the broker had it stored; going out, whether it should store it
 */
@SuppressWarnings("ArrayRecordComponent") // Messages are passed on, never compared or changed.
public record Message(String topic, byte[] payload, boolean retained) {

    public static Message of(String topic, String text) {
        return new Message(topic, text.getBytes(UTF_8), false);
    }

    public static Message retained(String topic, String text) {
        return new Message(topic, text.getBytes(UTF_8), true);
    }
}
