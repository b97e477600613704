package poolshift.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import poolshift.control.api.Alert;
import poolshift.control.api.EventRecord;
import poolshift.control.api.GroupView;
import poolshift.control.api.Mode;
import poolshift.control.api.PumpView;
import poolshift.control.api.Reason;
import poolshift.control.api.Snapshot;
import poolshift.flex.Battery;
import poolshift.model.GridEvent;
import poolshift.model.Group;
import poolshift.model.Horizon;
import poolshift.model.Pump;
import poolshift.model.Window;
import poolshift.plan.Policy;
import poolshift.security.BrokerLogin;
import poolshift.testing.Cli;
import poolshift.wire.Message;

/** State topics and their outbox, joined to a map that retains as a broker does. */
final class Noticeboard {
    static final OffsetDateTime START = OffsetDateTime.parse("2024-06-21T10:00:00Z");
    private static final Horizon DAY = Horizon.ofDay(START.toLocalDate(), Duration.ofHours(1), ZoneOffset.UTC);

    final Map<String, String> retained = new TreeMap<>();
    final Outbox outbox = new Outbox();
    List<PumpView> pumps = List.of();
    List<Alert> alerts = List.of();
    List<GroupView> groups = List.of();
    List<Group> formerGroups = List.of();
    List<EventRecord> events = List.of();
    double loadKw;
    Long forecastAgeS;
    Snapshot.LastForecast lastForecast;
    long nowMs;

    private StateTopics state;

    static PumpView view(Pump pump, boolean on) {
        return new PumpView(
                pump,
                on,
                true,
                0,
                Mode.AUTO,
                null,
                Reason.PLAN,
                "As planned.",
                0,
                8,
                0,
                false,
                null,
                List.of(),
                List.of(),
                0);
    }

    Noticeboard fleet(String... ids) {
        pumps = Arrays.stream(ids)
                .map(id -> view(Pump.of(id, 1000, Duration.ofHours(8), Window.ofHours(0, 24)), false))
                .toList();
        return this;
    }

    Noticeboard groups(String... paths) {
        groups = Arrays.stream(paths)
                .map(path -> new GroupView(new Group(path), 1, 2, null, 4, 3))
                .toList();
        return this;
    }

    /** A limit on the group north, from so many minutes after the start, for an hour. */
    static EventRecord event(String id, int minutes, EventRecord.State state, double loadKwh) {
        long startMs = START.plusMinutes(minutes).toInstant().toEpochMilli();
        return record(
                new GridEvent(
                        id,
                        new Group("north"),
                        startMs,
                        startMs + 3_600_000,
                        GridEvent.Kind.LIMIT,
                        1500,
                        false,
                        60_000),
                state,
                loadKwh);
    }

    static EventRecord record(GridEvent event, EventRecord.State state, double loadKwh) {
        return new EventRecord(
                1,
                event,
                "test",
                false,
                state,
                new EventRecord.Report(0, null, loadKwh, 0, 0, 0, 0, 0),
                List.of(),
                0,
                false);
    }

    /** Starts a gateway that knows nothing but the ids in its store. */
    Noticeboard start(String prefix, int homeAssistantPumps, String... formerIds) {
        MqttSettings settings =
                new MqttSettings(BrokerLogin.anonymous("tcp://127.0.0.1"), prefix, "zigbee2mqtt", homeAssistantPumps);
        state = new StateTopics(
                settings,
                outbox,
                new Authorship(Path.of("target", "no-data"), 0),
                List.of(formerIds),
                formerGroups,
                () -> nowMs * 1_000_000);
        return reconnect();
    }

    /** What was waiting is lost. */
    Noticeboard reconnect() {
        outbox.clear();
        retained.forEach((topic, payload) -> hear(Message.retained(topic, payload)));
        state.forget();
        return this;
    }

    void hear(Message message) {
        if (state.filters().contains(message.topic())) {
            assertThat(state.receive(message)).isTrue();
        }
    }

    /** Hands over a snapshot, but sends nothing yet. */
    Noticeboard queue() {
        state.show(snapshot());
        return this;
    }

    Snapshot snapshot() {
        return new Snapshot(
                1,
                START.plusSeconds(nowMs / 1000),
                new Snapshot.Fleet(5, 5, loadKw, pumps.size(), 0, 0, 0, null, null, false, null, null, forecastAgeS),
                pumps,
                new Snapshot.Plan(1, Policy.EDP_PLUS, DAY, List.of(5.0), List.of(5.0), List.of(), 0, 0, 1),
                new Snapshot.Flex(DAY, Battery.of(List.of(), DAY)),
                alerts,
                lastForecast,
                groups,
                events);
    }

    /** Returns the topics that were published, in order. */
    List<String> show() {
        return queue().deliver(Integer.MAX_VALUE);
    }

    List<String> deliver(int most) {
        List<String> topics = new ArrayList<>();
        Message message;
        while (topics.size() < most && (message = outbox.nextMessage(++nowMs)) != null) {
            assertThat(message.retained()).as(message.topic()).isTrue();
            String payload = new String(message.payload(), UTF_8);
            retained.compute(message.topic(), (topic, old) -> payload.isEmpty() ? null : payload);
            topics.add(message.topic());
            hear(Message.of(message.topic(), payload));
        }
        return topics;
    }

    JsonNode json(String topic) {
        return Cli.parse(retained.get(topic));
    }

    /** What follows this beginning in each retained topic that has it. */
    List<String> under(String beginning) {
        return retained.keySet().stream()
                .filter(topic -> topic.startsWith(beginning))
                .map(topic -> topic.substring(beginning.length()))
                .toList();
    }
}
