package poolshift.gateway;

import io.smallrye.mutiny.Multi;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.eclipse.microprofile.reactive.messaging.Channel;
import org.jboss.logging.Logger;
import poolshift.control.api.Snapshot;
import poolshift.control.api.Step;

/**
 * The far end of the broadcast channels. A broadcast goes at the pace of its slowest subscriber and ends at the first
 * exception, so each consumer gets a thread and an overflow rule of its own, and keeps its failures to itself.
 */
@Singleton
final class FanOut {
    private static final Logger LOG = Logger.getLogger(FanOut.class);
    private static final long STUCK_NS = TimeUnit.SECONDS.toNanos(1);

    private final Multi<Step> steps;
    private final Multi<Snapshot> snapshots;
    private final Map<String, Long> sendingSinceNs = new ConcurrentHashMap<>();

    FanOut(@Channel("commands") Multi<Step> steps, @Channel("snapshots") Multi<Snapshot> snapshots) {
        this.steps = steps;
        this.snapshots = snapshots;
    }

    /** The consumer gets every step that has commands or replies, in order, however far it falls behind. */
    void everyStep(String name, Consumer<Step> consumer) {
        subscribe(steps.onOverflow().bufferUnconditionally(), "commands to " + name, step -> {
            sendingSinceNs.put(name, System.nanoTime());
            try {
                consumer.accept(step);
            } finally {
                sendingSinceNs.remove(name);
            }
        });
    }

    /** A consumer that falls behind skips to the newest. */
    void newestSnapshot(String name, Consumer<Snapshot> consumer) {
        subscribe(snapshots.onOverflow().dropPreviousItems(), "snapshots to " + name, consumer);
    }

    /** Whether commands are piling up behind a consumer. Its backlog has no bound, so health must tell. */
    boolean isStuck() {
        return sendingSinceNs.values().stream().anyMatch(sinceNs -> System.nanoTime() - sinceNs > STUCK_NS);
    }

    private static <T> void subscribe(Multi<T> items, String name, Consumer<T> consumer) {
        items.emitOn(Executors.newSingleThreadExecutor(Daemons.named(name)), 1)
                .subscribe()
                .with(item -> {
                    try {
                        consumer.accept(item);
                    } catch (RuntimeException e) {
                        LOG.errorf(e, "The %s failed", name);
                    } catch (Error e) {
                        Service.fail(e);
                    }
                });
    }
}
