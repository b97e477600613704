package poolshift.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import poolshift.control.Controller;
import poolshift.control.Rig;
import poolshift.control.api.Input;
import poolshift.control.api.Moment;
import poolshift.control.api.SavedState;
import poolshift.control.api.Snapshot;
import poolshift.control.api.Step;
import poolshift.device.Devices;
import poolshift.fleet.FleetFile;
import poolshift.model.BadInput;
import poolshift.model.Pump;
import poolshift.plan.Policy;
import poolshift.table.Text;
import poolshift.wire.EventPayloads;
import poolshift.wire.Json;
import poolshift.wire.Measurements;
import poolshift.wire.Message;
import poolshift.wire.OrderPayloads;
import poolshift.wire.StatePayloads;

/**
 * Messages for every dialect and payload reader, and behind them the controller, which must survive whatever they let
 * through. Each line is a topic, a space and a payload; a leading {@code !} marks it as retained.
 */
final class Conversation {
    private static final List<Pump> FLEET = FleetFile.read(
            Text.of(
                    """
                    id,power_kw,hours,from,until,device,address,channel
                    own,1,4,10:00,14:00,mqtt,,
                    t,1,4,10:00,14:00,tasmota,,
                    s,1,4,10:00,14:00,shelly,,
                    g,1,4,10:00,14:00,shelly-gen1,,
                    z,1,4,10:00,14:00,zigbee2mqtt,,
                    e,1,4,10:00,14:00,esphome,,pump
                    n,1,4,10:00,14:00,njspc,,
                    """
                            .getBytes(ISO_8859_1),
                    "fleet",
                    1),
            Targets.SLOT,
            warning -> {});
    private static final long NOON_MS = Instant.parse("2024-06-21T10:00:00Z").toEpochMilli();
    private static final long GAP_MS = 4000;

    private final List<Input> events = new ArrayList<>(List.of(new Input.BrokerLink(true)));
    private final Devices devices = new Devices("p", "zigbee", events::add, message -> {}, warning -> {});
    private final Controller controller = new Controller(
            Rig.settings(Targets.ZONE, (int) Targets.SLOT.toMinutes(), Policy.EDP_PLUS, 1),
            FLEET,
            SavedState.BLANK,
            new Moment(NOON_MS, 0));
    private long nowMs;

    private Conversation() {}

    static void play(byte[] input) {
        Conversation conversation = new Conversation();
        conversation.devices.serve(FLEET);
        conversation.devices.connected();
        conversation.step();
        for (String line : new String(input, ISO_8859_1).split("\n", -1)) {
            String[] words = line.split(" ", 2);
            if (words.length == 2) {
                boolean retained = line.startsWith("!");
                conversation.hear(
                        new Message(words[0].substring(retained ? 1 : 0), words[1].getBytes(ISO_8859_1), retained));
                conversation.step();
            }
        }
        Snapshot snapshot = conversation.controller.snapshot();
        var unused = Json.bytes(StatePayloads.alerts(snapshot)
                .add(StatePayloads.fleet(snapshot))
                .add(EventPayloads.events(snapshot.events(), Targets.ZONE))
                .addAll(snapshot.pumps().stream().map(StatePayloads::pump).toList()));
    }

    private void hear(Message message) {
        byte[] payload = message.payload();
        try {
            switch (message.topic()) {
                case "generation" -> events.add(Measurements.generation(payload));
                case "temperature" -> events.add(Measurements.temperature(payload));
                case "limit" -> events.add(OrderPayloads.limit("limit", payload));
                case "mode" -> events.add(OrderPayloads.mode("mode", "own", payload, Targets.ZONE));
                case "event" -> events.add(OrderPayloads.event("event", "peak", payload, Targets.ZONE));
                default -> devices.receive(message, nowMs);
            }
        } catch (BadInput refusal) {
            // The gateway counts it and goes on.
        }
    }

    private void step() {
        nowMs += GAP_MS;
        devices.tick(nowMs);
        Step step = controller.step(List.copyOf(events), new Moment(NOON_MS + nowMs, nowMs));
        events.clear();
        step.commands().forEach(command -> devices.send(command, nowMs));
    }
}
