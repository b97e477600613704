package poolshift.http;

import jakarta.inject.Singleton;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import poolshift.control.api.PumpView;
import poolshift.control.api.Snapshot;
import poolshift.gateway.Gateway;
import poolshift.model.Pump;

/** The gateway's newest snapshot, and a way to wait for one that shows a change. */
@Singleton
final class LiveState {
    private static final Executor SOON = CompletableFuture.delayedExecutor(5, TimeUnit.MILLISECONDS, Runnable::run);

    private final Gateway gateway;

    LiveState(Gateway gateway) {
        this.gateway = gateway;
    }

    Snapshot now() {
        Snapshot snapshot = gateway.snapshot();
        if (snapshot == null) {
            throw new ProblemDetail(503, "the gateway is still starting");
        }
        return snapshot;
    }

    /** Completes with the first snapshot that passes, or with the newest once the time is up. */
    CompletableFuture<Snapshot> await(Predicate<Snapshot> wanted, long patienceMs) {
        CompletableFuture<Snapshot> found = new CompletableFuture<>();
        look(wanted, System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(patienceMs), found);
        return found;
    }

    private void look(Predicate<Snapshot> wanted, long deadlineNs, CompletableFuture<Snapshot> found) {
        Snapshot snapshot = now();
        if (wanted.test(snapshot) || System.nanoTime() - deadlineNs >= 0) {
            found.complete(snapshot);
        } else {
            SOON.execute(() -> look(wanted, deadlineNs, found));
        }
    }

    static Map<String, String> names(Snapshot snapshot) {
        return snapshot.pumps().stream().map(PumpView::pump).collect(Collectors.toMap(Pump::id, Pump::name));
    }

    static Optional<PumpView> pump(Snapshot snapshot, String id) {
        return snapshot.pumps().stream()
                .filter(view -> view.pump().id().equals(id))
                .findAny();
    }
}
