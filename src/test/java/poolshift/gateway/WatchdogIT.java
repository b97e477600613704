package poolshift.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import poolshift.testing.Child;

class WatchdogIT {
    private final AtomicLong steps = new AtomicLong();
    private final AtomicLong looks = new AtomicLong();

    private long look() {
        looks.incrementAndGet();
        return steps.get();
    }

    private void awaitLooks() {
        long enough = looks.get() + 4;
        await().atMost(Child.PATIENCE).until(() -> looks.get() >= enough);
    }

    @Test
    void systemdHearsNothingWithoutACompletedStep(@TempDir Path folder) {
        try (NotifySocket systemd = new NotifySocket(folder);
                Watchdog unused = new Watchdog(systemd.environment(400), this::look)) {
            awaitLooks();
            assertThat(systemd.heard()).isEmpty();

            steps.incrementAndGet();
            awaitLooks();
            assertThat(systemd.heard()).containsExactly("READY=1");

            steps.incrementAndGet();
            awaitLooks();
            assertThat(systemd.heard()).containsExactly("READY=1", "WATCHDOG=1");
        }
    }
}
