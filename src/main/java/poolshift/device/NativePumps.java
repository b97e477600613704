package poolshift.device;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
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
        router.on(root + "+/status", message -> read(message, id -> status(id, message)));
        router.on(root + "+/online", message -> read(message, id -> PumpPayloads.presence(id, message.payload())));
    }

    void send(Command command) {
        context.publish(root + command.pump().ownId() + "/command", PumpPayloads.command(command));
    }

    private static Input status(String id, Message message) {
        Input.Status status = PumpPayloads.status(id, message.payload());
        return message.retained() ? new Input.Remembered(id, status.on()) : status;
    }

    private void read(Message message, Function<String, Input> reader) {
        String id = idsByAddress.get(Router.levelFromEnd(message, 1));
        if (id == null) {
            throw new BadInput("the fleet has no such pump");
        }
        try {
            context.tell(reader.apply(id));
        } catch (BadInput e) {
            context.garbled(id, message, e);
            throw e;
        }
    }
}
