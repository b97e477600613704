package poolshift.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import poolshift.control.api.Mode;
import poolshift.control.api.SavedState;
import poolshift.model.Pump;
import poolshift.model.Window;

/** Pump a is stored in service, b in auto, and c not at all. */
class LostHoldsTest {
    private static final List<Pump> FLEET = Stream.of("a", "b", "c")
            .map(id -> Pump.of(id, 1000, Duration.ofHours(8), Window.ofHours(8, 18)))
            .toList();

    @TempDir
    Path directory;

    private Path database;

    @BeforeEach
    void save() {
        Samples.saveIn(directory, Samples.everything());
        database = directory.resolve("poolshift.db");
    }

    private Store open() {
        return Store.open(directory, FLEET, false, Duration.ZERO);
    }

    /** At the second start, so that it is what the first one stored. */
    private List<String> inService() {
        Samples.kill(open());
        try (Store store = open()) {
            return store.load().pumps().stream()
                    .filter(pump -> pump.mode() == Mode.SERVICE)
                    .map(SavedState.OfPump::id)
                    .toList();
        }
    }

    @Test
    void aPumpWithoutASoundRowIsPutInService() throws Exception {
        Samples.sql(directory, "UPDATE pump SET mode = 'serv' WHERE id = 'a'");
        assertThat(inService()).containsExactly("a", "c");
    }

    @Test
    void damageToAnotherTableHoldsNoMorePumps() throws Exception {
        Samples.overwrite(directory, "forecast");
        assertThat(inService()).containsExactly("a");
    }

    @Test
    void aGarbledLogMayHaveHeldAnyPump() throws IOException {
        Files.write(directory.resolve("poolshift.db-wal"), new byte[5000]);
        assertThat(inService()).containsExactly("a", "b", "c");
        assertThat(Samples.loadFrom(directory).pumps().get(1))
                .extracting(SavedState.OfPump::optOutUntilMs, SavedState.OfPump::makeUpMs)
                .containsExactly(Samples.NOON_MS + 10, 600_000L);
    }

    @Test
    void aKillBetweenSettingAsideAndWritingAnewFreesNoPump() throws IOException {
        new DataDirectory(directory).setAside();
        assertThat(inService()).containsExactly("a", "b", "c");
    }

    @Test
    void anUnreadableDatabaseIsAwaitedThroughItsRestoring() throws IOException {
        byte[] whole = Files.readAllBytes(database);
        Files.delete(database);
        Files.createDirectory(database);
        try (Store store = open()) {
            assertThat(store.trouble()).contains("cannot be read", "move the poolshift.db files away and restart");
            Files.delete(database);
            for (int look = 0; look < 3; look++) {
                store.tryToRead(FLEET);
                assertThat(store.save(Samples.step(1, 1))).isFalse();
            }
            assertThat(database).doesNotExist();
            Files.write(database, Arrays.copyOf(whole, 2000));
            store.tryToRead(FLEET);
            assertThat(store.isUnread()).isTrue();

            Files.write(database, whole);
            store.tryToRead(FLEET);
            store.tryToRead(FLEET);
            assertThat(store.trouble()).isNull();
            assertThat(store.load()).isEqualTo(Samples.memoryOf(Samples.everything()));
        }
    }
}
