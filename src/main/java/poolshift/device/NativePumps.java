package poolshift.device;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import poolshift.control.api.Command;
import poolshift.control.api.Input;
import poolshift.model.BadInput;
import poolshift.model.DeviceKind;
import poolshift.model.Pump;
import poolshift.wire.Message;
import poolshift.wire.PumpPayloads;

/** The pumps that speak Poolshift's own payloads over MQTT. They share the gateway's prefix, and two filters. */
final class NativePumps {
    private final DialectContext context;
    private final String root;
    private final Map<String, String> idsByAddress = new HashMap<>();

    NativePumps(DialectContext context, String prefix) {
        this.context = context;
        this.root = prefix + "/pump/";
    }

    void serve(List<Pump> fleet, Router router) {
        idsByAddress.clear();
        for (Pump pump : fleet) {
            if (pump.device().kind() == DeviceKind.MQTT) {
                idsByAddress.put(pump.ownId(), pump.id());
            }
        }
        router.on(root + "+/status", this::status);
        router.on(
                root + "+/online", message -> context.tell(PumpPayloads.presence(sender(message), message.payload())));
    }

    void send(Command command) {
        context.publish(root + command.pump().ownId() + "/command", PumpPayloads.command(command));
    }

    private void status(Message message) {
        Input.Status status = PumpPayloads.status(sender(message), message.payload());
        context.tell(message.retained() ? new Input.Remembered(status.pumpId(), status.on()) : status);
    }

    private String sender(Message message) {
        String id = idsByAddress.get(Router.levelFromEnd(message, 1));
        if (id == null) {
            throw new BadInput("the fleet has no such pump");
        }
        return id;
    }
}
