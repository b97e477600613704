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
import poolshift.control.api.EventRecord;
import poolshift.control.api.GroupView;
import poolshift.control.api.Mode;
import poolshift.control.api.PumpView;
import poolshift.control.api.Reason;
import poolshift.control.api.Snapshot;
import poolshift.model.GridEvent;
import poolshift.model.Group;
import poolshift.wire.EventPayloads;
import poolshift.wire.Json;
import poolshift.wire.Message;
import poolshift.wire.StatePayloads;

/** Keeps the retained topics that dashboards read true, publishing only what has changed. */
final class StateTopics {
    /** A message cannot be interrupted, so a longer list would hold up the commands behind it. */
    static final int MAX_ALERTS = 1000;
    /** After a list of alerts or events, the next waits this long for each that it held. */
    private static final long PAUSE_NS_PER_ENTRY = TimeUnit.MILLISECONDS.toNanos(5);

    /** An active event's report changes all the time, so that alone is published only this often. */
    private static final long REPORTS_NS = TimeUnit.SECONDS.toNanos(10);

    /** With nothing else changed, {@code time} moves on this often. */
    private static final long HEARTBEAT_S = 60;

    private final MqttSettings settings;
    private final Outbox outbox;
    private final Authorship authorship;
    private final LongSupplier monotonicNs;
    private final HomeAssistant homeAssistant;
    private final Map<String, JsonNode> shown = new HashMap<>();
    private final Map<String, PumpView> shownPumps = new HashMap<>();
    private final Map<Group, JsonNode> shownGroups = new HashMap<>();
    private final Roll<String> pumps;
    private final Roll<Group> groups;
    private Snapshot.@Nullable LastForecast storedForecast;
    private List<Alert> shownAlerts = List.of();
    private long nextAlertsNs;
    private List<EventRecord> shownEvents = List.of();
    private long shownEventsNs;
    private long shownTimeS;

    StateTopics(
            MqttSettings settings,
            Outbox outbox,
            Authorship authorship,
            Collection<String> formerPumpIds,
            Collection<Group> formerGroups,
            LongSupplier monotonicNs) {
        this.settings = settings;
        this.outbox = outbox;
        this.authorship = authorship;
        this.monotonicNs = monotonicNs;
        this.homeAssistant = new HomeAssistant(settings, outbox);
        this.pumps = new Roll<>(formerPumpIds);
        this.groups = new Roll<>(formerGroups);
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
        shownGroups.clear();
        pumps.forgetClearings();
        groups.forgetClearings();
        homeAssistant.forget();
    }

    synchronized void show(Snapshot snapshot) {
        showFleet(snapshot);
        showIfChanged("plan", StatePayloads.plan(snapshot.plan()));
        showIfChanged("flex", StatePayloads.flex(snapshot.flex()));
        showAlerts(snapshot);
        showEvents(snapshot);
        showForecast(snapshot);
        snapshot.groups().forEach(this::showGroup);
        Set<String> dry = new HashSet<>();
        for (Alert alert : snapshot.alerts()) {
            if (alert.kind() == Alert.Kind.DRY_RUN && alert.pumpId() != null) {
                dry.add(alert.pumpId());
            }
        }
        snapshot.pumps().forEach(view -> showPump(view, dry.contains(view.pump().id()), snapshot.time()));
        List<String> gonePumps =
                pumps.newlyGone(snapshot.pumps(), view -> view.pump().id());
        List<Group> goneGroups = groups.newlyGone(snapshot.groups(), GroupView::group);
        // Before their states go, which Home Assistant would otherwise try to read.
        homeAssistant.show(snapshot, gonePumps, pumps.known(), groups.known());
        for (String id : gonePumps) {
            shownPumps.remove(id);
            outbox.addBulk(Message.retained(settings.topic("state/pump/" + id), ""));
        }
        for (Group group : goneGroups) {
            shownGroups.remove(group);
            outbox.addBulk(Message.retained(settings.topic(topicOf(group)), ""));
        }
    }

    static String topicOf(Group group) {
        return "state/group/" + group.path();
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
        outbox.addPrompt(new Message(settings.topic("state/fleet"), Json.bytes(fleet), true));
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
        nextAlertsNs = nowNs + alerts.size() * PAUSE_NS_PER_ENTRY;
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

    private void showEvents(Snapshot snapshot) {
        List<EventRecord> open = EventPayloads.open(snapshot);
        long nowNs = monotonicNs.getAsLong();
        long pauseNs =
                termsOf(open).equals(termsOf(shownEvents)) ? REPORTS_NS : shownEvents.size() * PAUSE_NS_PER_ENTRY;
        if (shown.containsKey("events") && nowNs - shownEventsNs < pauseNs) {
            return;
        }
        shownEvents = open;
        shownEventsNs = nowNs;
        ArrayNode events = EventPayloads.events(open, snapshot.plan().horizon().zone());
        if (!events.equals(shown.put("events", events))) {
            ArrayNode signed = events.deepCopy();
            signed.forEach(event -> authorship.sign((ObjectNode) event, snapshot.time()));
            outbox.addPrompt(new Message(settings.topic("state/events"), Json.bytes(signed), true));
        }
    }

    private static List<Map.Entry<GridEvent, EventRecord.State>> termsOf(List<EventRecord> events) {
        return events.stream()
                .map(each -> Map.entry(each.event(), each.state()))
                .toList();
    }

    private void showGroup(GroupView view) {
        ObjectNode state = StatePayloads.group(view);
        if (!state.equals(shownGroups.put(view.group(), state))) {
            groups.enter(view.group());
            outbox.addBulk(new Message(settings.topic(topicOf(view.group())), Json.bytes(state), true));
        }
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
            pumps.enter(id);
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
}
