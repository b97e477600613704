package poolshift.mqtt;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import poolshift.control.PumpView;
import poolshift.control.Snapshot;
import poolshift.wire.Json;
import poolshift.wire.Message;
import poolshift.wire.StatePayloads;

/** Keeps the retained {@code state/} topics true, publishing only what has changed. */
final class StateTopics {
    /** With nothing else changed, {@code time} moves on this often. */
    private static final long HEARTBEAT_S = 60;

    private final MqttSettings settings;
    private final Outbox outbox;
    private final Map<String, JsonNode> shown = new HashMap<>();
    private final Map<String, PumpView> shownPumps = new HashMap<>();
    /** Pumps that may still have a retained state on the broker. */
    private final Set<String> mayLinger;

    private long shownTimeS;

    StateTopics(MqttSettings settings, Outbox outbox, Collection<String> formerPumpIds) {
        this.settings = settings;
        this.outbox = outbox;
        this.mayLinger = new HashSet<>(formerPumpIds);
    }

    /** The broker may have lost everything, so the next snapshot is published whole. */
    synchronized void forget() {
        shown.clear();
        shownPumps.clear();
    }

    synchronized void show(Snapshot snapshot) {
        showFleet(snapshot);
        showIfChanged("plan", StatePayloads.plan(snapshot.plan()));
        showIfChanged("flex", StatePayloads.flex(snapshot.flex()));
        showIfChanged("alerts", StatePayloads.alerts(snapshot));
        if (snapshot.lastForecast() != null) {
            showIfChanged("forecast", StatePayloads.forecast(snapshot.lastForecast()));
        }
        showPumps(snapshot);
    }

    private void showFleet(Snapshot snapshot) {
        ObjectNode fleet = StatePayloads.fleet(snapshot);
        long timeS = snapshot.time().toEpochSecond();
        if (shown.get("fleet") instanceof ObjectNode before
                && Math.abs(timeS - shownTimeS) < HEARTBEAT_S
                && before.deepCopy().set("time", fleet.get("time")).equals(fleet)) {
            return;
        }
        shownTimeS = timeS;
        showIfChanged("fleet", fleet);
        fleet.properties().forEach(field -> showIfChanged("fleet/" + field.getKey(), field.getValue()));
    }

    private void showIfChanged(String name, JsonNode state) {
        if (!state.equals(shown.put(name, state))) {
            String topic = settings.topic("state/" + name);
            // A bare null is an empty message, which clears the topic.
            outbox.addPrompt(
                    state.isContainerNode()
                            ? new Message(topic, Json.bytes(state), true)
                            : Message.retained(topic, state.asText("")));
        }
    }

    private void showPumps(Snapshot snapshot) {
        for (PumpView view : snapshot.pumps()) {
            String id = view.pump().id();
            PumpView before = shownPumps.put(id, view);
            if (!view.equals(before)) {
                ObjectNode state = StatePayloads.pump(view);
                if (before == null || !state.equals(StatePayloads.pump(before))) {
                    outbox.addBulk(new Message(settings.topic("state/pump/" + id), Json.bytes(state), true));
                }
                mayLinger.add(id);
            }
        }
        if (mayLinger.size() > snapshot.pumps().size()) {
            Set<String> gone = new HashSet<>(mayLinger);
            snapshot.pumps().forEach(view -> gone.remove(view.pump().id()));
            for (String id : gone) {
                outbox.addBulk(Message.retained(settings.topic("state/pump/" + id), ""));
                shownPumps.remove(id);
                mayLinger.remove(id);
            }
        }
    }
}
