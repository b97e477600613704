package poolshift.gateway;

import jakarta.inject.Singleton;
import java.util.Map;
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
    private final Map<CompletableFuture<Void>, Predicate<Snapshot>> waiting = new ConcurrentHashMap<>();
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
        CompletableFuture<Void> shown = new CompletableFuture<>();
        waiting.put(shown, wanted);
        completeIfShown(shown, wanted);
        return shown.completeOnTimeout(null, patienceMs, TimeUnit.MILLISECONDS)
                .whenComplete((done, failure) -> waiting.remove(shown));
    }

    private void completeIfShown(CompletableFuture<Void> shown, Predicate<Snapshot> wanted) {
        Snapshot snapshot = latest;
        if (snapshot != null && wanted.test(snapshot)) {
            shown.complete(null);
        }
    }
}
