package poolshift.device;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import poolshift.control.Command;
import poolshift.control.Event;
import poolshift.model.BadInput;
import poolshift.model.DeviceKind;
import poolshift.model.Pump;
import poolshift.wire.Message;
import poolshift.wire.PumpPayloads;

/** The pumps that speak Poolshift's own payloads over MQTT. They share the gateway's prefix, and two filters. */
final class NativePumps {
    private final Link link;
    private final String root;
    private final Set<String> ids = new HashSet<>();

    NativePumps(Link link, String prefix) {
        this.link = link;
        this.root = prefix + "/pump/";
    }

    void serve(List<Pump> fleet, Router router) {
        ids.clear();
        for (Pump pump : fleet) {
            if (pump.device().kind() == DeviceKind.MQTT) {
                ids.add(pump.id());
            }
        }
        router.on(root + "+/status", this::status);
        router.on(root + "+/online", message -> link.tell(PumpPayloads.presence(sender(message), message.payload())));
    }

    void send(Command command) {
        link.publish(root + command.pump().id() + "/command", PumpPayloads.command(command));
    }

    private void status(Message message) {
        Event.Status status = PumpPayloads.status(sender(message), message.payload());
        link.tell(message.retained() ? new Event.Remembered(status.pumpId(), status.on()) : status);
    }

    private String sender(Message message) {
        String id = Router.levelFromEnd(message, 1);
        if (!ids.contains(id)) {
            throw new BadInput("the fleet has no such pump");
        }
        return id;
    }
}
