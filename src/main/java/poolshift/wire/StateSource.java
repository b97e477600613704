package poolshift.wire;

import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Snapshot;

/** Where adapters look at the gateway's state. */
public interface StateSource {
    /** Null until the first step. */
    @Nullable
    Snapshot latest();

    /** Completes once the latest snapshot passes, or once the time is up. */
    CompletableFuture<Void> await(Predicate<Snapshot> wanted, long patienceMs);
}
