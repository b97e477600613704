package poolshift.device;

import poolshift.control.api.Command;
import poolshift.wire.Json;
import poolshift.wire.Message;

/** The first Shellys. They take no timer over MQTT, and say nothing of a change's cause. */
final class ShellyGen1 extends Dialect {
    ShellyGen1(DialectContext context, String root) {
        super(context, root);
    }

    @Override
    void listen(Routes routes) {
        routes.on(root + "/online", this::presence);
        for (RelayChannel channel : channels.values()) {
            routes.on(relay(channel), message -> state(channel, message));
            routes.on(relay(channel) + "/power", message -> channel.power(Words.freshWatts(message)));
        }
    }

    @Override
    void ask() {
        context.publish(root + "/command", "update");
    }

    @Override
    void send(RelayChannel channel, Command command) {
        context.publish(relay(channel) + "/command", command.on() ? "on" : "off");
        ask();
    }

    private String relay(RelayChannel channel) {
        return root + "/relay/" + channel.name;
    }

    private static void state(RelayChannel channel, Message message) {
        String word = Json.text(message.payload());
        // On overpower it has opened the relay to protect itself.
        channel.state(!word.equals("overpower") && Words.on(word), message.retained());
    }
}
