package poolshift.mqtt;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.OffsetDateTime;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Alert;
import poolshift.control.api.Mode;
import poolshift.control.api.PumpView;
import poolshift.control.api.Reason;
import poolshift.control.api.Snapshot;
import poolshift.wire.Json;
import poolshift.wire.Message;
import poolshift.wire.StatePayloads;

/** Keeps the retained topics that dashboards read true, publishing only what has changed. */
final class StateTopics {
    /** A message cannot be interrupted, so a longer list would hold up the commands behind it. */
    static final int MAX_ALERTS = 1000;
    /** After a list of alerts, the next waits this long for each that it held. */
    private static final long PAUSE_NS_PER_ALERT = TimeUnit.MILLISECONDS.toNanos(5);
    /** With nothing else changed, {@code time} moves on this often. */
    private static final long HEARTBEAT_S = 60;

    private final MqttSettings settings;
    private final Outbox outbox;
    private final Authorship authorship;
    private final LongSupplier monotonicNs;
    private final HomeAssistant homeAssistant;
    private final Map<String, JsonNode> shown = new HashMap<>();
    private final Map<String, PumpView> shownPumps = new HashMap<>();
    /** Every pump that there has been. None is dropped: a broker can lose a clearing, or return to an older save. */
    private final Set<String> known;
    /** Those that have left, and have been cleared over this connection. */
    private final Set<String> cleared = new HashSet<>();

    private Snapshot.@Nullable LastForecast storedForecast;
    private List<Alert> shownAlerts = List.of();
    private long nextAlertsNs;
    private long shownTimeS;

    StateTopics(
            MqttSettings settings,
            Outbox outbox,
            Authorship authorship,
            Collection<String> formerPumpIds,
            LongSupplier monotonicNs) {
        this.settings = settings;
        this.outbox = outbox;
        this.authorship = authorship;
        this.monotonicNs = monotonicNs;
        this.homeAssistant = new HomeAssistant(settings, outbox);
        this.known = new HashSet<>(formerPumpIds);
    }

    Set<String> filters() {
        return homeAssistant.filters();
    }

    /** Says whether the topic is one of its {@link #filters}. */
    boolean receive(Message message) {
        return homeAssistant.receive(message);
    }

    /** The broker may have lost everything, so the next snapshot is published whole. */
    synchronized void forget() {
        shown.clear();
        shownPumps.clear();
        cleared.clear();
        homeAssistant.forget();
    }

    synchronized void show(Snapshot snapshot) {
        showFleet(snapshot);
        showIfChanged("plan", StatePayloads.plan(snapshot.plan()));
        showIfChanged("flex", StatePayloads.flex(snapshot.flex()));
        showAlerts(snapshot);
        showForecast(snapshot);
        Set<String> dry = new HashSet<>();
        for (Alert alert : snapshot.alerts()) {
            if (alert.kind() == Alert.Kind.DRY_RUN && alert.pumpId() != null) {
                dry.add(alert.pumpId());
            }
        }
        snapshot.pumps().forEach(view -> showPump(view, dry.contains(view.pump().id()), snapshot.time()));
        List<String> gone = newlyGone(snapshot.pumps());
        // Before their states go, which Home Assistant would otherwise try to read.
        homeAssistant.show(snapshot.pumps(), gone, known);
        gone.forEach(id -> outbox.addBulk(Message.retained(settings.topic("state/pump/" + id), "")));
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
        shown.put("fleet", fleet);
        ObjectNode signed = fleet.deepCopy();
        if (snapshot.fleet().limitKw() != null) {
            authorship.sign(signed, snapshot.time());
        }
        outbox.addPrompt(new Message(settings.topic("state/fleet"), Json.bytes(signed), true));
        fleet.properties().forEach(field -> showIfChanged("fleet/" + field.getKey(), field.getValue()));
    }

    private void showAlerts(Snapshot snapshot) {
        long nowNs = monotonicNs.getAsLong();
        if (shown.containsKey("alerts")
                && (nowNs - nextAlertsNs < 0 || snapshot.alerts().equals(shownAlerts))) {
            return;
        }
        shownAlerts = snapshot.alerts();
        ArrayNode alerts = shortened(StatePayloads.alerts(snapshot));
        nextAlertsNs = nowNs + alerts.size() * PAUSE_NS_PER_ALERT;
        showIfChanged("alerts", alerts);
    }

    /** The most pressing alerts, and then one entry for each kind that counts those left out. */
    private static ArrayNode shortened(ArrayNode alerts) {
        ArrayNode kept = Json.newArray();
        Map<String, ObjectNode> leftOut = new HashMap<>();
        for (JsonNode alert : alerts) {
            if (kept.size() < MAX_ALERTS || alert.path("pump").isNull()) {
                kept.add(alert);
                continue;
            }
            ObjectNode sum = leftOut.computeIfAbsent(
                    alert.path("kind").asText(), kind -> kept.addObject().setAll((ObjectNode) alert));
            int more = sum.path("more").asInt() + 1;
            sum.putNull("pump")
                    .put("message", "More pumps have this alert: " + more + ". /api/alerts lists them.")
                    .put("more", more);
        }
        return kept;
    }

    /** After a restart the controller knows when its forecast came, but not from where. */
    private void showForecast(Snapshot snapshot) {
        Long ageS = snapshot.fleet().forecastAgeS();
        if (storedForecast == null && ageS != null) {
            storedForecast = new Snapshot.LastForecast(
                    snapshot.time().minusSeconds(ageS), true, "the forecast from before the restart is in use");
        }
        Snapshot.LastForecast last = snapshot.lastForecast() == null ? storedForecast : snapshot.lastForecast();
        if (last != null) {
            showIfChanged("forecast", StatePayloads.forecast(last));
        }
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

    private void showPump(PumpView view, boolean dry, OffsetDateTime time) {
        String id = view.pump().id();
        PumpView before = shownPumps.put(id, view);
        if (before == null) {
            known.add(id);
            cleared.remove(id);
        }
        if (!view.equals(before)) {
            ObjectNode state = StatePayloads.pump(view);
            if (before == null || !state.equals(StatePayloads.pump(before))) {
                if (view.reason().outranks(Reason.CLOSED) || view.mode() != Mode.AUTO) {
                    // A local hold hides a dry-run stop from the reason.
                    authorship.sign(state, time).put("dry_run", dry);
                }
                outbox.addBulk(new Message(settings.topic("state/pump/" + id), Json.bytes(state), true));
            }
        }
    }

    private List<String> newlyGone(List<PumpView> fleet) {
        if (known.size() == fleet.size() + cleared.size()) {
            return List.of();
        }
        Set<String> gone = new HashSet<>(known);
        gone.removeAll(cleared);
        fleet.forEach(view -> gone.remove(view.pump().id()));
        gone.forEach(shownPumps::remove);
        cleared.addAll(gone);
        return List.copyOf(gone);
    }
}
