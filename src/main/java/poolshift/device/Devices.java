package poolshift.device;

import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import poolshift.control.Command;
import poolshift.control.Event;
import poolshift.model.DeviceKind;
import poolshift.model.Pump;
import poolshift.wire.Message;
import poolshift.wire.PumpPayloads;

/** Speaks to every MQTT pump of a fleet in its own dialect. Its caller lets one thread in at a time. */
public final class Devices {
    private final String pumpRoot;
    private final Consumer<Event> events;
    private final Consumer<Message> outbox;
    private Set<String> addresses = Set.of();

    /**
     * @param events takes what the devices report
     * @param outbox takes what is to be published: commands, and questions that a message gave rise to
     */
    public Devices(String prefix, String zigbeeBase, Consumer<Event> events, Consumer<Message> outbox) {
        this.pumpRoot = prefix + "/pump/";
        this.events = events;
        this.outbox = outbox;
    }

    /** Takes a new fleet. What is known of the pumps that stay is kept. */
    public void serve(List<Pump> fleet) {
        addresses = fleet.stream()
                .filter(pump -> pump.device().kind() == DeviceKind.MQTT)
                .map(Pump::id)
                .collect(Collectors.toSet());
    }

    /** The topic filters to subscribe to. No two match the same topic. */
    public Set<String> filters() {
        return Set.of(pumpRoot + "+/status", pumpRoot + "+/online");
    }

    /** To be called once the filters are subscribed to on a new connection. */
    public void connected() {}

    /**
     * @param nowMs real, monotonic time
     * @throws poolshift.model.BadInput if the message cannot be read, or is from no pump of the fleet
     */
    public void receive(Message message, long nowMs) {
        String topic = message.topic();
        String id = topic.substring(pumpRoot.length(), topic.lastIndexOf('/'));
        if (!addresses.contains(id)) {
            throw new poolshift.model.BadInput("the fleet has no such pump");
        }
        if (topic.endsWith("/online")) {
            events.accept(PumpPayloads.presence(id, message.payload()));
        } else if (!message.retained()) {
            events.accept(PumpPayloads.status(id, message.payload()));
        }
    }

    public void send(Command command, long nowMs) {
        outbox.accept(new Message(pumpRoot + command.pump().id() + "/command", PumpPayloads.command(command), false));
    }

    /** To be called about once a second, for dialects that wait for something. */
    public void tick(long nowMs) {}

    /** A sentence for each pump that would not stop by itself if the gateway fell silent. */
    public static List<String> leaseWarnings(List<Pump> fleet) {
        return List.of();
    }
}
