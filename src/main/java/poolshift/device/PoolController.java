package poolshift.device;

import org.jspecify.annotations.Nullable;
import poolshift.control.Command;
import poolshift.wire.Json;
import poolshift.wire.Message;

/** nodejs-poolController, whose channels are circuits. It reports only changes, and takes no timer. */
final class PoolController extends Dialect {
    private @Nullable Boolean ready;
    private int filterPump = Integer.MAX_VALUE;

    PoolController(Link link, String root) {
        super(link, root);
    }

    @Override
    void listen(Router router) {
        router.on(root + "/state/status", this::status);
        for (Channel channel : channels.values()) {
            router.on(root + "/state/circuits/" + channel.name + "/+", message -> circuit(channel, message));
            // Which pump serves which circuit is not on the broker.
            if (channels.size() == 1) {
                router.on(root + "/state/pumps/+/+/watts", message -> watts(channel, message));
            }
        }
    }

    @Override
    void send(Channel channel, Command command) {
        link.publish(
                root + "/state/circuits/setState",
                Json.newObject().put("id", Integer.parseInt(channel.name)).put("isOn", command.on()));
    }

    /** Until it is ready it drops commands. */
    private void status(Message message) {
        boolean isReady = Json.object(message.payload()).path("name").asText().equals("ready");
        if (message.retained() || ready == null || ready != isReady) {
            tellPresence(isReady);
        }
        ready = isReady;
    }

    private static void circuit(Channel channel, Message message) {
        channel.state(Words.on(Json.object(message.payload()).path("isOn").asText()), message.retained());
    }

    /** The pump with the lowest id is taken for the filter pump, and any other for a booster or a feature. */
    private void watts(Channel channel, Message message) {
        String id = Router.levelFromEnd(message, 2);
        if (id.matches("\\d{1,6}") && Integer.parseInt(id) <= filterPump) {
            filterPump = Integer.parseInt(id);
            if (!message.retained()) {
                channel.power(Words.watts(Json.object(message.payload()).path("watts")));
            }
        }
    }
}
