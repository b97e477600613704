package poolshift.http;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import poolshift.control.api.Preview;

/** Solves previews one at a time, on a thread that neither the control loop nor any other request waits for. */
final class Previews {
    /** With the one that is being solved. Each holds a copy of the fleet's tasks. */
    static final int MAX_WAITING = 4;

    /** Less than the time after which a silent connection is closed. */
    private static final long PATIENCE_S = 50;

    private final Semaphore places = new Semaphore(MAX_WAITING);
    private final Executor solver = Executors.newSingleThreadExecutor(task -> {
        Thread thread = new Thread(task, "poolshift-preview");
        thread.setDaemon(true);
        return thread;
    });

    /**
     * @param asking is called only if there is a place, since the controller does work to answer
     * @param wanted whether anyone still waits, once it is this one's turn
     */
    CompletableFuture<Preview.Result> solve(Supplier<CompletableFuture<Preview>> asking, BooleanSupplier wanted) {
        if (!places.tryAcquire()) {
            throw new ProblemDetail(503, MAX_WAITING + " previews are already on their way");
        }
        CompletableFuture<Preview.Result> solved = CompletableFuture.completedFuture(asking)
                .thenCompose(Supplier::get)
                .thenApplyAsync(
                        preview -> {
                            if (!wanted.getAsBoolean()) {
                                throw new ProblemDetail(503, "the preview is no longer wanted");
                            }
                            return preview.solve();
                        },
                        solver)
                .whenComplete((result, failure) -> places.release());
        // A copy, since one that is late keeps its place until it ends.
        return solved.copy().orTimeout(PATIENCE_S, TimeUnit.SECONDS).exceptionallyCompose(failure -> {
            boolean late = failure instanceof TimeoutException || failure.getCause() instanceof TimeoutException;
            return CompletableFuture.failedFuture(
                    late ? new ProblemDetail(503, "the preview was not ready in time") : failure);
        });
    }
}
