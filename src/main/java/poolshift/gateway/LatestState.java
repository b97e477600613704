package poolshift.gateway;

import jakarta.inject.Singleton;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Snapshot;
import poolshift.wire.StateSource;

/** The newest snapshot, for whoever asks or waits. */
@Singleton
final class LatestState implements StateSource {
    private record Waiter(Predicate<Snapshot> wanted, CompletableFuture<Void> shown) {}

    private final Set<Waiter> waiting = ConcurrentHashMap.newKeySet();
    private volatile @Nullable Snapshot latest;

    void show(Snapshot snapshot) {
        latest = snapshot;
        waiting.forEach(this::completeIfShown);
    }

    @Override
    public @Nullable Snapshot latest() {
        return latest;
    }

    @Override
    public CompletableFuture<Void> await(Predicate<Snapshot> wanted, long patienceMs) {
        Waiter waiter = new Waiter(wanted, new CompletableFuture<>());
        waiting.add(waiter);
        completeIfShown(waiter);
        return waiter.shown()
                .completeOnTimeout(null, patienceMs, TimeUnit.MILLISECONDS)
                .whenComplete((done, failure) -> waiting.remove(waiter));
    }

    private void completeIfShown(Waiter waiter) {
        Snapshot snapshot = latest;
        if (snapshot != null && waiter.wanted().test(snapshot)) {
            waiter.shown().complete(null);
        }
    }
}
