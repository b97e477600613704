package poolshift.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import poolshift.control.api.Changes;
import poolshift.control.api.Mode;
import poolshift.control.api.SavedState;
import poolshift.model.Failure;
import poolshift.testing.Child;
import poolshift.testing.Programs;

class DiskFaultsTest {
    @TempDir
    Path temporary;

    @TempDir
    Path directory;

    private Path database;

    @BeforeEach
    void name() {
        database = directory.resolve("poolshift.db");
    }

    @Test
    void aKillInMidWriteLosesNoSavedStepAndTearsNone() throws IOException {
        Files.createFile(temporary.resolve("poolshift-sqlite-999999999-1.lib"));
        long last = 0;
        for (int round = 1; round <= 3; round++) {
            try (Child child = StoreChild.start(List.of(), temporary, "write", directory)) {
                child.awaitText("saved " + (last + 7L * round));
                assertThatThrownBy(() -> Store.open(directory))
                        .isInstanceOf(Failure.class)
                        .hasMessageStartingWith("Another gateway");
                child.kill();
                last = Long.parseLong(child.out().strip().replaceFirst("(?s).*saved ", ""));
            }
            try (Store store = Store.open(directory)) {
                long step = store.load().fleet().aliveMs() - Samples.NOON_MS;
                assertThat(step).isBetween(last, last + 1);
                assertHoldsStep(store, step);
                last = step;
            }
        }
        assertThat(temporary).isEmptyDirectory();
    }

    private static void assertHoldsStep(Store store, long step) {
        assertThat(store.trouble()).isNull();
        assertThat(store.load().pumps())
                .filteredOn(pump -> pump.id().startsWith("pump-"))
                .hasSize(StoreChild.PUMPS)
                .allMatch(pump -> pump.seqCeiling() == step);
        assertThat(store.history().intervals(Instant.EPOCH, Instant.ofEpochMilli(step + 9)))
                .hasSize((int) step);
    }

    /** The kernel refuses the writes, by a limit on file size or by permissions. Only a log holds the last state. */
    @ParameterizedTest
    @ValueSource(strings = {"fill", "no-room", "read-only"})
    void aDiskThatTakesNothingRaisesTroubleAndLosesNothing(String fault) throws IOException {
        Programs.find("prlimit");
        leaveAsAfterACrash();
        List<String> wrapper = List.of();
        if (fault.equals("read-only")) {
            Child.run("chmod", "-R", "a-w", directory);
            wrapper = Samples.unprivileged();
        }
        try (Child child = StoreChild.start(wrapper, temporary, fault, directory)) {
            assertThat(child.awaitExit()).as(child.err()).isZero();
            assertThat(child.out())
                    .contains("loaded 2 pumps; " + (fault.equals("fill") ? "null" : "Nothing can be saved"))
                    .contains("during: Nothing can be saved in " + directory, "audit lines: 2", "after: null");
        }
        try (Store store = Store.open(directory)) {
            assertHoldsStep(store, 20);
        }
    }

    private void leaveAsAfterACrash() throws IOException {
        Path original = temporary.resolve("original");
        try (Store store = Samples.openUnsynced(original)) {
            store.save(Samples.everything());
            for (String name : List.of("poolshift.db", "poolshift.db-wal")) {
                Files.copy(original.resolve(name), directory.resolve(name));
            }
        }
    }

    @Test
    void aFailedWriteIsNotTriedAgainAtEveryStepButIsAtTheEnd() throws IOException {
        Path blocked = Files.createFile(directory.resolve("data"));
        try (Store store = Store.open(blocked, List.of(), false, Duration.ofDays(1))) {
            assertThat(store.trouble()).contains("it is not a directory");
            Files.delete(blocked);
            assertThat(store.save(Samples.step(1, 1))).isFalse();
            assertThat(blocked).doesNotExist();
        }
        assertThat(Samples.loadFrom(blocked).pumps())
                .isEqualTo(Samples.step(1, 1).pumps());
    }

    @Test
    void anOrderDoesNotWaitForTheNextRetry() throws IOException {
        Path blocked = Files.createFile(directory.resolve("data"));
        try (Store store = Store.open(blocked, List.of(), false, Duration.ofDays(1))) {
            Files.delete(blocked);
            assertThat(store.save(Samples.everything())).isTrue();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"no-room", "read-only"})
    void theFirstSchemaIsReadFromADiskThatTakesNothingAndMigratedLater(String fault) throws Exception {
        Programs.find("prlimit");
        Samples.sql(directory, Files.readString(Path.of("src/test/resources/store/schema-1.sql")));
        if (fault.equals("read-only")) {
            Child.run("chmod", "-R", "a-w", directory);
        }
        try (Child child = StoreChild.start(Samples.unprivileged(), temporary, fault, directory)) {
            assertThat(child.awaitExit()).as(child.err()).isZero();
            assertThat(child.out()).contains("loaded 2 pumps; Nothing can be saved", "in service: [a]", "after: null");
        }
        try (Store store = Store.open(directory)) {
            assertHoldsStep(store, 20);
            assertThat(store.load().pumps().get(0).mode()).isEqualTo(Mode.SERVICE);
            assertThat(store.load().forecasts()).isEqualTo(Samples.PLAIN_FORECAST);
            assertThat(store.history().audit(0, 9).total()).isEqualTo(2);
        }
    }

    @Test
    void whatWaitsIsBoundedAndTheNewestWins() {
        Backlog backlog = new Backlog();
        for (int step = 1; step <= Backlog.MAX_HISTORY_ROWS + 5; step++) {
            backlog.add(Samples.step(step * 900_000L, 1));
        }
        assertThat(backlog.unwrittenIntervals).hasSize(Backlog.MAX_HISTORY_ROWS);
        assertThat(backlog.unwrittenIntervals.getFirst().startMs()).isEqualTo(6 * 900_000L);
        assertThat(backlog.unwrittenPumps).hasSize(1);
    }

    @Test
    void aFileThatIsNoDatabaseIsSetAsideAndNoEarlierOneIsOverwritten() throws IOException {
        for (int time = 1; time <= 2; time++) {
            Files.writeString(database, ("rubbish " + time).repeat(999));
            Files.writeString(directory.resolve("poolshift.db-wal"), "log " + time);
            Samples.saveIn(directory, Samples.everything());
        }
        assertThat(directory.resolve("damaged-1.db")).hasContent("rubbish 1".repeat(999));
        assertThat(directory.resolve("damaged-1.db-wal")).hasContent("log 1");
        assertThat(directory.resolve("damaged-2.db-wal")).hasContent("log 2");
        try (Store store = Store.open(directory)) {
            assertThat(store.load()).isEqualTo(Samples.memoryOf(Samples.everything()));
            assertThat(store.trouble()).contains("damaged-2.db");
            Files.delete(directory.resolve("damaged-2.db"));
            assertThat(store.trouble()).isNull();
        }
    }

    @Test
    void aLogWhoseDatabaseWasCutToNothingIsKept() throws IOException {
        leaveAsAfterACrash();
        Files.write(database, new byte[0]);
        assertThat(Samples.loadFrom(directory)).isEqualTo(SavedState.BLANK);
        assertThat(directory.resolve("damaged-1.db-wal")).isNotEmptyFile();
    }

    @Test
    void damageToOneTableSparesTheOthers() throws Exception {
        Samples.saveIn(directory, Samples.everything());
        Samples.overwrite(directory, "forecast");
        byte[] damaged = Files.readAllBytes(database);
        Samples.loadFrom(directory);
        assertThat(directory.resolve("damaged-1.db")).hasBinaryContent(damaged);
        SavedState saved = Samples.loadFrom(directory);
        assertThat(saved.forecasts()).isEmpty();
        assertThat(saved.pumps()).isEqualTo(Samples.everything().pumps());
        assertThat(saved.intervals()).isEqualTo(Samples.everything().intervals());
    }

    @Test
    void aRowThatMakesNoSenseSparesTheOthers() throws Exception {
        Samples.saveIn(directory, Samples.everything());
        Samples.sql(directory, "UPDATE pump SET day = 'soon' WHERE id = 'a'");
        assertThat(Samples.loadFrom(directory).pumps())
                .extracting(SavedState.OfPump::id)
                .containsExactly("b");
        assertThat(directory.resolve("damaged-1.db")).exists();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void damageFoundLaterCostsNoMemory(boolean byAReader) throws Exception {
        Samples.saveIn(directory, Samples.everything());
        Samples.overwrite(directory, "pump_day");
        SavedState saved;
        try (Store store = Store.open(directory)) {
            store.save(Samples.step(1, 3));
            assertThat(store.trouble()).isNull();
            if (byAReader) {
                assertThatThrownBy(() -> store.history().results(Samples.DAY, 0, 1))
                        .hasMessage("The history cannot be read: the database is damaged.");
            }
            store.save(byAReader ? Changes.NONE : Samples.everything());
            assertThat(store.trouble()).startsWith("The database was damaged");
            saved = store.load();
        }
        assertThat(directory.resolve("damaged-1.db-wal")).isNotEmptyFile();
        SavedState reloaded = Samples.loadFrom(directory);
        assertThat(reloaded.pumps()).hasSize(5).isEqualTo(saved.pumps());
        assertThat(reloaded.forecasts()).isEqualTo(Samples.FORECASTS);
        assertThat(reloaded.events()).isEqualTo(Samples.everything().events());
        assertThat(reloaded.groupDays()).isEqualTo(Samples.everything().groupDays());
    }

    @ParameterizedTest
    @ValueSource(strings = {"poolshift.db", "poolshift.db-wal"})
    void oneFileDeletedUnderTheGatewayCostsNoMemoryAtAKill(String name) throws IOException {
        Store store = Samples.openUnsynced(directory);
        store.save(Samples.everything());
        Files.delete(directory.resolve(name));
        assertThat(store.save(Samples.step(1, 1))).isTrue();
        Path afterKill = Files.createDirectory(temporary.resolve("killed"));
        Child.run("cp", "-r", directory + "/.", afterKill);
        store.close();
        assertThat(Samples.loadFrom(afterKill).pumps()).hasSize(3);
    }

    @Test
    void aDirectoryDeletedUnderTheGatewayIsWrittenAgain() {
        Path data = directory.resolve("data");
        try (Store store = Store.open(data)) {
            store.save(Samples.everything());
            Child.run("rm", "-r", data);
            store.save(Samples.step(1, 1));
        }
        assertThat(Samples.loadFrom(data).pumps()).hasSize(3);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aNewerSchemaIsRefusedUntouched(boolean onlyInTheLog) throws Exception {
        Samples.saveIn(directory, Samples.everything());
        try (var newer = DriverManager.getConnection("jdbc:sqlite:" + database)) {
            Sql.run(newer, "PRAGMA user_version = " + (Schema.VERSION + 1));
            if (!onlyInTheLog) {
                newer.close();
            }
            Map<String, Integer> before = contents();
            assertThatThrownBy(() -> Store.open(directory))
                    .isInstanceOf(Failure.class)
                    .hasMessageContaining("written by a newer Poolshift");
            assertThat(contents()).isEqualTo(before);
        }
    }

    private Map<String, Integer> contents() throws IOException {
        Map<String, Integer> hashes = new TreeMap<>();
        for (String name : directory.toFile().list()) {
            hashes.put(name, Arrays.hashCode(Files.readAllBytes(directory.resolve(name))));
        }
        return hashes;
    }

    @Test
    void aSecondGatewayIsRefusedAndTheFirstKeepsItsLock() throws IOException {
        Path link = Files.createSymbolicLink(temporary.resolve("link"), directory);
        try (Store first = Store.open(directory)) {
            assertThatThrownBy(() -> Store.open(link))
                    .hasMessage("Another gateway is using the data directory " + link + ".");
            try (Child second = StoreChild.start(List.of(), temporary, "write", directory)) {
                second.awaitText("Another gateway");
            }
            Files.delete(link);
            first.save(Samples.everything());
            assertThat(first.trouble()).isNull();
        }
    }
}
