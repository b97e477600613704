package poolshift.store;

import static org.assertj.core.api.Assertions.assertThat;
import static poolshift.store.Samples.DAY;
import static poolshift.store.Samples.DAY_MS;
import static poolshift.store.Samples.NOON_MS;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import poolshift.control.api.Changes;
import poolshift.control.api.DayResult;
import poolshift.control.api.EventRecord;
import poolshift.control.api.Mode;
import poolshift.control.api.Reply;
import poolshift.control.api.SavedState;
import poolshift.model.Forecast;

class StoreTest {
    private static final Instant FAR_FUTURE = Instant.parse("2999-01-01T00:00:00Z");

    @TempDir
    Path directory;

    @Test
    void aNewDirectoryIsCreatedWhateverItsName() {
        Path odd = directory.resolve("pool data?mode=ro#%41").resolve("below");
        try (Store store = Store.open(odd)) {
            assertThat(store.load()).isEqualTo(SavedState.BLANK);
            assertThat(store.trouble()).isNull();
            assertThat(days(store)).isEmpty();
        }
        assertThat(odd.resolve("poolshift.db")).isNotEmptyFile();
    }

    @Test
    void everythingComesBackAfterARestart() {
        Samples.saveIn(directory, Samples.everything());
        assertHolds(Samples.memoryOf(Samples.everything()));
    }

    @Test
    void theFirstSchemaOpensWhole() throws Exception {
        Samples.sql(directory, Files.readString(Path.of("src/test/resources/store/schema-1.sql")));
        assertHoldsEverything(pump -> Samples.asInSchema1(pump, pump.seqCeiling()), Samples.PLAIN_FORECAST);
        assertThat(Samples.loadFrom(directory).forecasts()).isEqualTo(Samples.PLAIN_FORECAST);
    }

    @Test
    void theSecondSchemaOpensWhole() throws Exception {
        Samples.sql(directory, Files.readString(Path.of("src/test/resources/store/schema-2.sql")));
        assertHoldsEverything(Samples::asInSchema3, Samples.PLAIN_FORECAST);
        // Now it is read from the migrated tables.
        assertHoldsEverything(Samples::asInSchema3, Samples.PLAIN_FORECAST);
    }

    @Test
    void theThirdSchemaOpensWhole() throws Exception {
        Samples.sql(directory, Files.readString(Path.of("src/test/resources/store/schema-3.sql")));
        assertHoldsEverything(Samples::asInSchema3, Samples.FORECASTS);
    }

    @Test
    void theFourthSchemaOpensWhole() throws Exception {
        Samples.sql(directory, Files.readString(Path.of("src/test/resources/store/schema-4.sql")));
        assertHolds(Samples.memoryOf(Samples.everything()));
    }

    @Test
    void whatIsNotUrgentWaitsForTheNextTransaction() throws Exception {
        Path log = directory.resolve("poolshift.db-wal");
        Changes two = Samples.step(1, 2);
        Store store = Samples.openUnsynced(directory);
        long before = Files.size(log);
        store.save(new Changes(
                two.fleet(),
                two.pumps(),
                List.of(),
                null,
                List.of(),
                List.of(),
                List.of(),
                false,
                List.of(),
                List.of()));
        assertThat(Files.size(log)).isEqualTo(before);
        store.save(Samples.step(2, 1));
        Samples.kill(store);
        assertThat(Samples.loadFrom(directory).pumps())
                .extracting(SavedState.OfPump::seqCeiling)
                .containsExactly(2L, 1L);
    }

    /** All that a schema without events could hold. */
    private void assertHoldsEverything(
            UnaryOperator<SavedState.OfPump> asStored, Map<String, SavedState.OfSource> forecasts) {
        Changes whole = Samples.everything();
        assertHolds(new SavedState(
                whole.fleet(),
                whole.pumps().stream().map(asStored).toList(),
                forecasts,
                whole.intervals(),
                List.of(),
                List.of()));
    }

    private void assertHolds(SavedState memory) {
        Changes saved = Samples.everything();
        try (Store store = Store.open(directory)) {
            assertThat(store.trouble()).isNull();
            assertThat(store.load()).isEqualTo(memory);
            History history = store.history();
            assertThat(history.totals()).containsExactly(new DayTotals(DAY.minusDays(1), 2, 1, 13.75, 14, 3));
            assertThat(history.results(DAY.minusDays(1), 0, 9)).isEqualTo(new Page<>(2, saved.days()));
            assertThat(history.results(DAY.minusDays(1), 1, 1).items())
                    .containsExactly(saved.days().get(1));
            assertThat(history.intervals(Instant.EPOCH, FAR_FUTURE)).isEqualTo(saved.intervals());
            assertThat(history.intervals(Instant.EPOCH, Instant.ofEpochMilli(NOON_MS - 900_000)))
                    .isEmpty();
            Instant noon = Instant.ofEpochMilli(NOON_MS);
            assertThat(history.audit(0, 9).items())
                    .containsExactly(
                            new AuditEntry(noon, "control/limit", false, "No pump 'é'; DROP TABLE pump."),
                            new AuditEntry(noon, "control/limit", true, "Lifted."));
        }
    }

    @Test
    void aNewForecastReplacesTheOldOneAndAnEndedSourceIsGone() {
        Samples.saveIn(directory, Samples.everything());
        Forecast overlaid =
                Samples.FORECAST.overlaidWith(new Forecast(List.of(new Forecast.Period(NOON_MS - 5, NOON_MS + 5, 3))));
        Map<String, SavedState.OfSource> newer = Map.of("west", new SavedState.OfSource(overlaid, true));
        Samples.saveIn(
                directory,
                new Changes(
                        Samples.fleet(1),
                        List.of(),
                        List.of(),
                        newer,
                        List.of(),
                        List.of(),
                        List.of(),
                        true,
                        List.of(),
                        List.of()));
        Samples.saveIn(directory, Samples.step(2, 1));
        assertThat(Samples.loadFrom(directory).forecasts()).isEqualTo(newer);
    }

    @Test
    void anEmptyStepWritesNothingAndOnePumpAFewSmallPages() throws Exception {
        Path log = directory.resolve("poolshift.db-wal");
        try (Store store = Samples.openUnsynced(directory)) {
            store.save(Samples.step(1, 1000));
            long before = Files.size(log);
            store.save(Changes.NONE);
            assertThat(Files.size(log)).isEqualTo(before);
            store.save(Samples.step(2, 1));
            assertThat(Files.size(log) - before).isBetween(1L, 4 * (1024 + 24L));
        }
    }

    private static Changes endOf(LocalDate date) {
        long startMs = date.toEpochDay() * DAY_MS;
        return new Changes(
                Samples.fleet(startMs + DAY_MS),
                List.of(Samples.pump("stays", 1, date.plusDays(1), Mode.AUTO)),
                List.of(),
                null,
                List.of(Samples.interval(startMs), Samples.interval(startMs + DAY_MS / 2)),
                List.of(new DayResult(date, "stays", 8, 8, 1, true)),
                List.of(),
                true,
                List.of(Samples.event(date.toEpochDay() + 100, "daily", EventRecord.State.DONE)),
                List.of(Samples.groupDay("north", date)));
    }

    @Test
    void keeps400DaysAndForgetsPumpsLongGoneUnlessHeld() {
        try (Store store = Samples.openUnsynced(directory)) {
            store.save(Samples.everything());
            for (int day = 0; day < 450; day++) {
                store.save(endOf(DAY.plusDays(day)));
                assertThat(store.load().pumps()).hasSize(day < 90 ? 3 : 2);
            }
            assertThat(days(store)).hasSize(400).startsWith(DAY.plusDays(50));
            assertThat(store.history().results(DAY.plusDays(49), 0, 9).total()).isZero();
            assertThat(store.history().intervals(Instant.EPOCH, FAR_FUTURE)).hasSize(2 * 402);
            Page<EventRecord> oldest = store.history().events(List.of(), null, 402, 9);
            assertThat(oldest.items())
                    .as("the one that is still active")
                    .extracting(EventRecord::number)
                    .containsExactly(7L);
        }
        SavedState saved = Samples.loadFrom(directory);
        assertThat(saved.pumps()).extracting(SavedState.OfPump::id).containsExactly("a", "stays");
        assertThat(saved.intervals()).hasSize(2 * SavedState.INTERVAL_DAYS + 1);
        assertThat(saved.groupDays())
                .hasSize(SavedState.GROUP_DAYS)
                .startsWith(Samples.groupDay("north", DAY.plusDays(405)));
    }

    @Test
    void aWrongClockWipesNothing() {
        try (Store store = Samples.openUnsynced(directory)) {
            store.save(Samples.everything());
            store.save(endOf(LocalDate.of(2099, 1, 1)));
            store.save(endOf(LocalDate.of(1970, 1, 1)));
            store.save(endOf(DAY));
            assertThat(days(store)).hasSize(4);
            assertThat(store.history().events(List.of(), null, 0, 9).total()).isEqualTo(4);
        }
        SavedState saved = Samples.loadFrom(directory);
        assertThat(saved.pumps()).hasSize(3);
        assertThat(saved.groupDays()).containsAll(Samples.everything().groupDays());
        assertThat(saved.intervals()).containsAll(Samples.everything().intervals());
    }

    @Test
    void aFloodOfRefusedOrdersPushesOutNoAcceptedOne() {
        List<Reply> flood = Collections.nCopies(30_000, Samples.reply(false, "x".repeat(2000)));
        try (Store store = Samples.openUnsynced(directory)) {
            store.save(Samples.everything());
            store.save(new Changes(
                    Samples.fleet(1),
                    List.of(),
                    List.of(),
                    null,
                    List.of(),
                    List.of(),
                    flood,
                    true,
                    List.of(),
                    List.of()));
            Page<AuditEntry> oldest = store.history().audit(999, 9);
            assertThat(oldest.total()).isEqualTo(1001);
            assertThat(oldest.items())
                    .extracting(AuditEntry::message)
                    .containsExactly("x".repeat(499) + "…", "Lifted.");
        }
    }

    @Test
    void readersAndTheWriterDoNotWaitForEachOther() throws Exception {
        try (Store store = Samples.openUnsynced(directory);
                var slow = DriverManager.getConnection("jdbc:sqlite:" + directory.resolve("poolshift.db"))) {
            slow.setAutoCommit(false);
            assertThat(slow.createStatement().executeQuery("SELECT * FROM pump").next())
                    .isFalse();
            var writing = CompletableFuture.runAsync(() -> {
                for (int day = 0; day < 200; day++) {
                    store.save(endOf(DAY.plusDays(day)));
                }
            });
            while (!writing.isDone()) {
                List<LocalDate> days = days(store);
                assertThat(days)
                        .isEqualTo(DAY.datesUntil(DAY.plusDays(days.size())).toList());
            }
            assertThat(store.trouble()).isNull();
            assertThat(days(store)).hasSize(200);
        }
    }

    private static List<LocalDate> days(Store store) {
        return store.history().totals().stream().map(DayTotals::date).toList();
    }
}
