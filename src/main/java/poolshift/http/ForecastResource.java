package poolshift.http;

import com.fasterxml.jackson.databind.JsonNode;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Snapshot;
import poolshift.model.BadInput;
import poolshift.wire.Inbox;
import poolshift.wire.StatePayloads;

/** Takes forecasts: a few at a time into memory, and one at a time into the controller. */
@Path("/api/forecast")
@Produces(MediaType.APPLICATION_JSON)
public final class ForecastResource {
    private static final int MAX_UPLOADS = 4;
    private static final long TAKEN_WITHIN_MS = 10_000;
    /** A forecast that changes nothing brings no new plan, so this wait may run out. */
    private static final long PLANNED_WITHIN_MS = 2000;

    private final LiveState live;
    private final Inbox inbox;
    private final Semaphore uploads = new Semaphore(MAX_UPLOADS);
    private final Executor reader = Executors.newSingleThreadExecutor(work -> {
        Thread thread = new Thread(work, "http-forecast");
        thread.setDaemon(true);
        return thread;
    });

    ForecastResource(LiveState live, Inbox inbox) {
        this.live = live;
        this.inbox = inbox;
    }

    @PUT
    public CompletionStage<JsonNode> upload(RoutingContext context) {
        String origin = "a forecast from " + Guard.clientOf(context.request());
        CompletableFuture<JsonNode> answer = uploads.tryAcquire()
                ? Bodies.read(context, Inbox.MAX_FORECAST_BYTES)
                        .thenApplyAsync(this::take, reader)
                        .whenComplete((json, failure) -> uploads.release())
                : CompletableFuture.failedFuture(
                        new ProblemDetail(429, MAX_UPLOADS + " forecasts are already on their way"));
        return answer.whenComplete((json, failure) -> {
            if (failure != null) {
                inbox.refused(Inbox.Transport.HTTP, origin, ProblemDetail.reasonOf(failure));
            }
        });
    }

    private JsonNode take(byte[] content) {
        Snapshot before = live.now();
        try {
            inbox.forecast(content, "the upload");
        } catch (BadInput e) {
            // Or the next upload would take this refusal for its own answer.
            outcomeAfter(before);
            throw e;
        }
        Snapshot.LastForecast outcome = outcomeAfter(before);
        if (outcome == null) {
            throw new ProblemDetail(503, "the control loop did not answer in time; the forecast may still be taken");
        }
        if (!outcome.accepted()) {
            throw new ProblemDetail(400, outcome.message());
        }
        // Each plan has its own solving time, which tells a new one from the old.
        live.await(snapshot -> snapshot.plan().solveMs() != before.plan().solveMs(), PLANNED_WITHIN_MS)
                .join();
        return StatePayloads.forecast(outcome);
    }

    @SuppressWarnings("ReferenceEquality") // The same forecast twice has an equal outcome while the clock stands.
    private Snapshot.@Nullable LastForecast outcomeAfter(Snapshot before) {
        Snapshot after = live.await(snapshot -> snapshot.lastForecast() != before.lastForecast(), TAKEN_WITHIN_MS)
                .join();
        return after.lastForecast() == before.lastForecast() ? null : after.lastForecast();
    }
}
