package poolshift.device;

import poolshift.control.Command;
import poolshift.wire.Json;
import poolshift.wire.Message;

/** The first Shellys. They take no timer over MQTT, and say nothing of a change's cause. */
final class ShellyGen1 extends Dialect {
    ShellyGen1(Link link, String root) {
        super(link, root);
    }

    @Override
    void listen(Router router) {
        router.on(root + "/online", this::presence);
        for (Channel channel : channels.values()) {
            router.on(relay(channel), message -> state(channel, message));
            router.on(relay(channel) + "/power", message -> channel.power(Words.freshWatts(message)));
        }
    }

    @Override
    void ask() {
        link.publish(root + "/command", "update");
    }

    @Override
    void send(Channel channel, Command command) {
        link.publish(relay(channel) + "/command", command.on() ? "on" : "off");
        ask();
    }

    private String relay(Channel channel) {
        return root + "/relay/" + channel.name;
    }

    private static void state(Channel channel, Message message) {
        String word = Json.text(message.payload());
        // On overpower it has opened the relay to protect itself.
        channel.state(!word.equals("overpower") && Words.on(word), message.retained());
    }
}
