package poolshift.device;

import poolshift.control.api.Command;
import poolshift.wire.Json;
import poolshift.wire.Message;

/** ESPHome. It cannot be asked anything, and takes no timer. */
final class EspHome extends Dialect {
    EspHome(DialectContext context, String root) {
        super(context, root);
    }

    /** Nothing ties a sensor to a switch but its name: {@code <switch>_power}, or {@code power} for a lone pump. */
    @Override
    void listen(Routes routes) {
        routes.on(root + "/status", this::presence);
        for (RelayChannel channel : channels.values()) {
            routes.on(root + "/switch/" + channel.name + "/state", message -> state(channel, message));
            listenToSensor(routes, channel.name + "_power", channel);
            if (channels.size() == 1) {
                listenToSensor(routes, "power", channel);
            }
        }
    }

    private void listenToSensor(Routes routes, String sensor, RelayChannel channel) {
        routes.on(root + "/sensor/" + sensor + "/state", message -> channel.power(Words.freshWatts(message)));
    }

    private static void state(RelayChannel channel, Message message) {
        channel.state(Words.on(Json.text(message.payload())), message.retained());
    }

    @Override
    void send(RelayChannel channel, Command command) {
        context.publish(root + "/switch/" + channel.name + "/command", command.on() ? "ON" : "OFF");
    }
}
