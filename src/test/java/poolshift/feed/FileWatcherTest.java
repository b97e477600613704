package poolshift.feed;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileWatcherTest {
    @TempDir
    Path folder;

    private final AtomicInteger changes = new AtomicInteger();
    private Path file;
    private FileWatcher watcher;

    @BeforeEach
    void watchAFile() throws IOException {
        file = Files.writeString(folder.resolve("forecast.csv"), "one\n");
        watcher = new FileWatcher(file, changes::incrementAndGet);
    }

    private int changesAfter(int looks) {
        for (int i = 0; i < looks; i++) {
            watcher.look();
        }
        return changes.get();
    }

    @Test
    void aFileThatIsStillGrowingIsToldOnceWhenItRests() throws IOException {
        assertThat(changesAfter(20)).isZero();
        for (int i = 0; i < 10; i++) {
            Files.writeString(file, "more\n", APPEND);
            assertThat(changesAfter(2)).isZero();
        }
        assertThat(changesAfter(2)).isOne();
        assertThat(changesAfter(20)).isOne();
    }

    @Test
    void aFileThatStopsInMidLineIsGivenLonger() throws IOException {
        Files.writeString(file, "one\ntw");
        assertThat(changesAfter(10)).isZero();
        assertThat(changesAfter(10)).isOne();
    }

    @Test
    void aReplacementOfTheSameSizeAndAgeIsAChange() throws IOException {
        Path other = Files.writeString(folder.resolve("new"), "two\n");
        Files.setLastModifiedTime(other, Files.getLastModifiedTime(file));
        Files.move(other, file, REPLACE_EXISTING);
        assertThat(changesAfter(4)).isOne();
    }

    @Test
    void aMissingFileIsNoChangeUntilItIsBack() throws IOException {
        Files.delete(file);
        assertThat(changesAfter(20)).isZero();
        Files.writeString(file, "again\n");
        assertThat(changesAfter(4)).isOne();
    }

    @Test
    void itsThreadOutlivesAFailingCallback() throws IOException {
        try (FileWatcher running = FileWatcher.watch(file, () -> {
            if (changes.incrementAndGet() == 1) {
                throw new IllegalStateException("expected by the test");
            }
        })) {
            for (int count = 1; count <= 2; count++) {
                Files.writeString(file, "more\n", APPEND);
                await().atMost(Duration.ofMinutes(1)).until(changes::get, Integer.valueOf(count)::equals);
            }
        }
    }
}
