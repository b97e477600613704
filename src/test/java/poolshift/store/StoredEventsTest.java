package poolshift.store;

import static org.assertj.core.api.Assertions.assertThat;
import static poolshift.control.api.EventRecord.State.ACTIVE;
import static poolshift.control.api.EventRecord.State.CANCELLED;
import static poolshift.control.api.EventRecord.State.DONE;
import static poolshift.control.api.EventRecord.State.SCHEDULED;
import static poolshift.store.Samples.NOON_MS;
import static poolshift.store.Samples.event;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.time.Duration;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import poolshift.control.api.EventRecord;
import poolshift.model.GridEvent;
import poolshift.model.Group;
import poolshift.model.Pump;
import poolshift.model.Window;

class StoredEventsTest {
    @TempDir
    Path directory;

    private static List<Long> numbers(Page<EventRecord> page) {
        return page.items().stream().map(EventRecord::number).toList();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void anOlderSchemasLimitIsAnEventBeforeAndAfterItsMigration(int schema) throws Exception {
        Samples.sql(directory, Files.readString(Path.of("src/test/resources/store/schema-" + schema + ".sql")));
        Samples.sql(directory, "UPDATE fleet SET limit_until_ms = alive_ms + 5000");
        EventRecord limit = new EventRecord(
                1,
                new GridEvent("limit", Group.FLEET, NOON_MS, NOON_MS + 5000, GridEvent.Kind.LIMIT, 20_000, true, 0),
                "before the upgrade",
                true,
                ACTIVE,
                EventRecord.Report.NONE,
                List.of(),
                NOON_MS,
                false);

        try (var other = DriverManager.getConnection("jdbc:sqlite:" + directory.resolve("poolshift.db"))) {
            Sql.run(other, "BEGIN IMMEDIATE");
            try (Store store = Samples.openUnsynced(directory)) {
                assertThat(store.trouble()).contains("locked");
                assertThat(store.load().events()).containsExactly(limit);
                assertThat(store.history().events(List.of(limit), null, 0, 9).items())
                        .containsExactly(limit);
                assertThat(store.history().event(List.of(), "other")).isEmpty();
            }
            assertThat(Schema.version(other)).isEqualTo(schema);
        }
        Samples.loadFrom(directory);

        try (Store store = Samples.openUnsynced(directory)) {
            assertThat(store.trouble()).isNull();
            assertThat(store.load().events()).containsExactly(limit);
            assertThat(store.history().event(List.of(), "limit")).contains(limit);
        }
    }

    @Test
    void anIdThatIsUsedAgainKeepsOnlyTheEventsThatBegan() {
        try (Store store = Samples.openUnsynced(directory)) {
            store.save(
                    Samples.events(event(1, "peak", DONE), event(2, "peak", SCHEDULED), event(3, "other", CANCELLED)));
            store.save(Samples.events(event(4, "peak", SCHEDULED)));
            assertThat(store.load().events()).containsExactly(event(4, "peak", SCHEDULED));
            store.save(Samples.events(event(2, "peak", CANCELLED)));

            assertThat(numbers(store.history().events(List.of(), null, 0, 9))).containsExactly(4L, 3L, 1L);
            assertThat(store.history().event(List.of(), "peak")).contains(event(4, "peak", SCHEDULED));
        }
        assertThat(Samples.loadFrom(directory).events()).containsExactly(event(4, "peak", SCHEDULED));
    }

    @Test
    void liveEventsLieOverTheStoredOnesInEveryPageAndFilter() {
        try (Store store = Samples.openUnsynced(directory)) {
            store.save(Samples.events(
                    event(1, "a", DONE),
                    event(2, "b", SCHEDULED),
                    event(3, "c", SCHEDULED),
                    event(4, "b", CANCELLED),
                    event(5, "d", SCHEDULED)));
            List<EventRecord> live = List.of(event(3, "c", ACTIVE), event(6, "d", ACTIVE));
            History history = store.history();

            assertThat(numbers(history.events(live, null, 0, 9))).containsExactly(6L, 4L, 3L, 1L);
            assertThat(numbers(history.events(live, null, 1, 2))).containsExactly(4L, 3L);
            assertThat(history.events(live, ACTIVE, 1, 9)).isEqualTo(new Page<>(2, live.subList(0, 1)));
            assertThat(history.events(live, SCHEDULED, 0, 9).total()).isZero();
            assertThat(history.event(live, "c")).contains(live.get(0));
            assertThat(history.event(List.of(event(2, "b", ACTIVE)), "b")).contains(event(4, "b", CANCELLED));
        }
    }

    @Test
    void aCancellationShowsThoughTheDiskTakesNothing() throws Exception {
        try (Store store = Samples.openUnsynced(directory);
                var other = DriverManager.getConnection("jdbc:sqlite:" + directory.resolve("poolshift.db"))) {
            store.save(Samples.events(event(1, "peak", SCHEDULED)));
            Sql.run(other, "BEGIN IMMEDIATE");

            assertThat(store.save(Samples.events(event(1, "peak", CANCELLED)))).isFalse();

            assertThat(store.history().event(List.of(), "peak")).contains(event(1, "peak", CANCELLED));
            assertThat(store.history().events(List.of(), SCHEDULED, 0, 9).total())
                    .isZero();
        }
    }

    @Test
    void aFloodOfEventsPushesOutTheOldestThatAreSettled() {
        try (Store store = Samples.openUnsynced(directory)) {
            store.save(Samples.events(event(1, "standing", ACTIVE), event(2, "old", DONE)));
            store.save(Samples.events(LongStream.range(3, 3 + Retention.EVENTS)
                    .mapToObj(number -> event(number, "e" + number, DONE))
                    .toArray(EventRecord[]::new)));

            assertThat(numbers(store.history().events(List.of(), null, Retention.EVENTS - 1, 9)))
                    .containsExactly(3L, 1L);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"slots = '1:x'", "state = 'soon'", "group_path = 'a/#'", "watts = -1"})
    void aDamagedEventCostsNoHoldAndNoOtherEventAndIsSaid(String damage) throws Exception {
        Samples.saveIn(directory, Samples.everything());
        Samples.saveIn(directory, Samples.events(event(8, "sound", SCHEDULED)));
        Samples.sql(directory, "UPDATE event SET " + damage + " WHERE id = 'peak'");
        List<Pump> fleet = List.of(Pump.of("new", 1000, Duration.ofHours(8), Window.ofHours(8, 18)));

        Samples.kill(Store.open(directory, fleet, false, Duration.ZERO));

        try (Store store = Samples.openUnsynced(directory)) {
            assertThat(store.load().pumps()).isEqualTo(Samples.everything().pumps());
            assertThat(store.load().events()).containsExactly(event(8, "sound", SCHEDULED));
            assertThat(store.trouble()).contains("events are lost", "send again");
        }
    }

    @Test
    void theHighestNumberOutlastsItsEventAndARestart() {
        try (Store store = Samples.openUnsynced(directory)) {
            store.save(Samples.events(event(1, "standing", ACTIVE), event(Long.MAX_VALUE / 2, "peak", DONE)));
            assertThat(store.load().lastEventNumber()).isEqualTo(Long.MAX_VALUE / 2);
        }
        assertThat(Samples.loadFrom(directory).lastEventNumber()).isEqualTo(Long.MAX_VALUE / 2);
    }
}
