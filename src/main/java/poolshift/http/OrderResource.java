package poolshift.http;

import com.fasterxml.jackson.databind.JsonNode;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import poolshift.control.api.Input;
import poolshift.control.api.Reply;
import poolshift.control.api.Snapshot;
import poolshift.wire.Inbox;
import poolshift.wire.Json;
import poolshift.wire.OrderPayloads;

/** The routes that steer. Each answers once its order is stored, carried out, and there for the next GET to see. */
@Path("/api")
@Produces(MediaType.APPLICATION_JSON)
public final class OrderResource {
    private static final long SHOWN_WITHIN_MS = 10_000;

    private final LiveState live;
    private final Inbox inbox;

    OrderResource(LiveState live, Inbox inbox) {
        this.live = live;
        this.inbox = inbox;
    }

    @PUT
    @Path("/pumps/{id}/mode")
    public CompletionStage<JsonNode> mode(@PathParam("id") String id, RoutingContext context) {
        // An order for an unknown pump goes in like any other, so that the audit log has it.
        int refusal = LiveState.pump(live.now(), id).isPresent() ? 400 : 404;
        return order(context, refusal, (origin, body) -> OrderPayloads.mode(origin, id, body));
    }

    @PUT
    @Path("/limit")
    public CompletionStage<JsonNode> limit(RoutingContext context) {
        return order(context, 400, OrderPayloads::limit);
    }

    private CompletionStage<JsonNode> order(
            RoutingContext context, int refusal, BiFunction<String, byte[], Input.Order> reader) {
        Snapshot before = live.now();
        String origin = context.request().path() + " from " + Guard.clientOf(context.request());
        return Bodies.read(context, Json.MAX_BYTES)
                .whenComplete((body, failure) -> {
                    if (failure != null) {
                        inbox.refused(Inbox.Transport.HTTP, origin, ProblemDetail.reasonOf(failure));
                    }
                })
                .thenCompose(body -> inbox.order(reader.apply(origin, body)))
                .thenCompose(reply -> {
                    if (!reply.accepted()) {
                        throw new ProblemDetail(refusal, reply.message());
                    }
                    return live.await(snapshot -> shows(snapshot, before, reply), SHOWN_WITHIN_MS)
                            .thenApply(snapshot -> OrderPayloads.result(reply));
                });
    }

    /** Snapshots are dated to the second, so one of the order's own second must prove that it came after it. */
    @SuppressWarnings("ReferenceEquality") // It asks whether a snapshot is new, not whether it differs.
    private static boolean shows(Snapshot snapshot, Snapshot before, Reply reply) {
        Instant taken = snapshot.time().toInstant();
        Instant ordered = reply.time().truncatedTo(ChronoUnit.SECONDS);
        if (!taken.equals(ordered)) {
            return taken.isAfter(ordered);
        }
        return snapshot != before && agrees(snapshot, reply.order());
    }

    private static boolean agrees(Snapshot snapshot, Input.Order order) {
        if (order instanceof Input.SetMode set) {
            return LiveState.pump(snapshot, set.pumpId())
                    .filter(view -> view.mode() == set.mode())
                    .isPresent();
        }
        Double limitKw = snapshot.fleet().limitKw();
        return order instanceof Input.SetLimit set
                ? limitKw != null && Math.abs(limitKw - set.kw()) < 0.001
                : limitKw == null;
    }
}
