package poolshift.gateway;

import java.io.IOException;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jboss.logging.Logger;

/**
 * Tells systemd that the gateway is ready, and then that it is alive, each time only if a control step has completed
 * since. Java cannot open systemd's datagram socket, so systemd's own {@code systemd-notify} carries the word.
 */
final class Watchdog implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(Watchdog.class);
    private static final long LOOK_MS = 100;
    private static final long FEEDS_A_TIMEOUT = 4;

    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(Daemons.named("watchdog"));
    private final Map<String, String> environment;
    private final LongSupplier completedSteps;
    /** 0 where the unit has no watchdog. */
    private final long feedEveryMs;

    private long toldSteps;
    private boolean failing;

    /** Starts at once. Outside systemd it does nothing, and has no thread. */
    Watchdog(Map<String, String> environment, LongSupplier completedSteps) {
        this.environment = environment;
        this.completedSteps = completedSteps;
        String timeoutUs = environment.getOrDefault("WATCHDOG_USEC", "");
        feedEveryMs = timeoutUs.matches("\\d{1,18}") ? Long.parseLong(timeoutUs) / 1000 / FEEDS_A_TIMEOUT : 0;
        if (!environment.getOrDefault("NOTIFY_SOCKET", "").isEmpty()) {
            thread.execute(this::look);
        }
    }

    private void look() {
        long steps = completedSteps.getAsLong();
        long waitMs = LOOK_MS;
        if (steps != toldSteps) {
            if (tell(toldSteps == 0 ? "READY=1" : "WATCHDOG=1")) {
                toldSteps = steps;
                if (feedEveryMs == 0) {
                    return;
                }
            }
            waitMs = Math.max(LOOK_MS, failing ? TimeUnit.SECONDS.toMillis(1) : feedEveryMs);
        }
        var unused = thread.schedule(this::look, waitMs, TimeUnit.MILLISECONDS);
    }

    private boolean tell(String state) {
        ProcessBuilder notifier = new ProcessBuilder("systemd-notify", state).inheritIO();
        notifier.environment().putAll(environment);
        try {
            // It gives up by itself after 5 s.
            failing = notifier.start().waitFor() != 0;
        } catch (IOException e) {
            if (!failing) {
                LOG.warnf("systemd cannot be told that the gateway is alive: %s", e.getMessage());
            }
            failing = true;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return !failing;
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }
}
