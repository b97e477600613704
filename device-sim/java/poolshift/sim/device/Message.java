package poolshift.sim.device;

/** An MQTT message. A CoAP pump's are carried by the resource that matches the topic. */
public record Message(String topic, String payload, boolean retained) {

    public static Message of(String topic, String payload) {
        return new Message(topic, payload, false);
    }

    public static Message retained(String topic, String payload) {
        return new Message(topic, payload, true);
    }
}
