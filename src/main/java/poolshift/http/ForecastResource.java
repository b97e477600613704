package poolshift.http;

import com.fasterxml.jackson.databind.JsonNode;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Reply;
import poolshift.control.api.Snapshot;
import poolshift.model.BadInput;
import poolshift.model.Forecast;
import poolshift.wire.Inbox;
import poolshift.wire.Json;
import poolshift.wire.StatePayloads;
import poolshift.wire.StateSource;

/** Takes forecasts: a few at a time into memory, and one at a time into the controller. */
@Path("/api/forecast")
@Produces(MediaType.APPLICATION_JSON)
public final class ForecastResource {
    private static final int MAX_UPLOADS = 4;
    private static final long SHOWN_WITHIN_MS = 10_000;
    /** A plan may be slow or fail, and the forecast is taken all the same. */
    private static final long PLANNED_WITHIN_MS = 2000;

    private final StateSource state;
    private final Inbox inbox;
    private final Semaphore uploads = new Semaphore(MAX_UPLOADS);

    ForecastResource(StateSource state, Inbox inbox) {
        this.state = state;
        this.inbox = inbox;
    }

    @PUT
    public CompletionStage<JsonNode> upload(RoutingContext context) {
        return receive(null, context);
    }

    @PUT
    @Path("{source}")
    public CompletionStage<JsonNode> upload(@PathParam("source") String source, RoutingContext context) {
        return receive(source, context);
    }

    @DELETE
    public CompletionStage<JsonNode> end(RoutingContext context) {
        return remove(null, context);
    }

    @DELETE
    @Path("{source}")
    public CompletionStage<JsonNode> end(@PathParam("source") String source, RoutingContext context) {
        return remove(source, context);
    }

    private CompletionStage<JsonNode> receive(@Nullable String source, RoutingContext context) {
        String origin = source == null ? "the upload" : "the upload for " + Json.quoted(source);
        return inTurn(context, 400, () -> Bodies.read(context, Forecast.MAX_MESSAGE_BYTES)
                .thenCompose(content -> inbox.forecast(source, content, origin)));
    }

    private CompletionStage<JsonNode> remove(@Nullable String source, RoutingContext context) {
        return inTurn(context, 404, () -> inbox.endForecast(source, "the request"));
    }

    private CompletionStage<JsonNode> inTurn(
            RoutingContext context, int refusedStatus, Supplier<CompletableFuture<Inbox.Upload>> request) {
        LiveState.now(state);
        String origin = "a forecast from " + Guard.clientOf(context.request());
        CompletableFuture<JsonNode> answer = uploads.tryAcquire()
                ? request.get()
                        .thenCompose(upload -> answer(upload, refusedStatus))
                        .whenComplete((json, failure) -> uploads.release())
                : CompletableFuture.failedFuture(
                        new ProblemDetail(429, MAX_UPLOADS + " forecasts are already on their way"));
        return answer.whenComplete((json, failure) -> {
            if (failure != null) {
                inbox.refused(Inbox.Transport.HTTP, origin, ProblemDetail.reasonOf(failure));
            }
        });
    }

    /** Answers once the next GET would show the forecast's fate, and the plan that follows from it. */
    private CompletableFuture<JsonNode> answer(Inbox.Upload upload, int refusedStatus) {
        return upload.reply()
                .thenCompose(reply -> state.await(snapshot -> snapshot.step() >= reply.step(), SHOWN_WITHIN_MS)
                        .thenApply(shown -> reply))
                .handle((reply, late) -> accepted(upload, reply, refusedStatus))
                .thenCompose(
                        reply -> state.await(snapshot -> snapshot.plan().number() >= reply.plan(), PLANNED_WITHIN_MS)
                                .thenApply(planned -> StatePayloads.forecast(
                                        new Snapshot.LastForecast(reply.time(), true, reply.message()))));
    }

    private static Reply accepted(Inbox.Upload upload, @Nullable Reply reply, int refusedStatus) {
        if (!upload.faults().isEmpty()) {
            throw new BadInput(upload.faults());
        }
        if (reply == null) {
            throw new ProblemDetail(503, "the control loop did not answer in time; the forecast may still be taken");
        }
        if (!reply.accepted()) {
            throw new ProblemDetail(refusedStatus, reply.message());
        }
        return reply;
    }
}
