package poolshift.http;

import com.fasterxml.jackson.databind.JsonNode;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import poolshift.control.api.Input;
import poolshift.control.api.Reply;
import poolshift.wire.Inbox;
import poolshift.wire.Json;
import poolshift.wire.OrderPayloads;
import poolshift.wire.StateSource;

/** The routes that steer. Each answers once its order is carried out, stored if it can be, and there for the next GET to see. */
@Path("/api")
@Produces(MediaType.APPLICATION_JSON)
public final class OrderResource {
    private static final long SHOWN_WITHIN_MS = 10_000;

    private final StateSource state;
    private final Inbox inbox;

    OrderResource(StateSource state, Inbox inbox) {
        this.state = state;
        this.inbox = inbox;
    }

    @PUT
    @Path("/pumps/{id}/mode")
    public CompletionStage<JsonNode> mode(@PathParam("id") String id, RoutingContext context) {
        // An order for an unknown pump goes in like any other, so that the audit log has it.
        int refusal = LiveState.pump(LiveState.now(state), id).isPresent() ? 400 : 404;
        return order(context, refusal, (origin, body) -> OrderPayloads.mode(origin, id, body));
    }

    @PUT
    @Path("/limit")
    public CompletionStage<JsonNode> limit(RoutingContext context) {
        LiveState.now(state);
        return order(context, 400, OrderPayloads::limit);
    }

    private CompletionStage<JsonNode> order(
            RoutingContext context, int refusal, BiFunction<String, byte[], Input.Order> reader) {
        String origin = context.request().path() + " from " + Guard.clientOf(context.request());
        return Bodies.read(context, Json.MAX_BYTES)
                .whenComplete((body, failure) -> {
                    if (failure != null) {
                        inbox.refused(Inbox.Transport.HTTP, origin, ProblemDetail.reasonOf(failure));
                    }
                })
                .thenCompose(body -> inbox.ask(reader.apply(origin, body)))
                .thenCompose(reply -> {
                    if (!reply.accepted()) {
                        throw new ProblemDetail(reply.step() == Reply.NO_STEP ? 503 : refusal, reply.message());
                    }
                    return state.await(snapshot -> snapshot.step() >= reply.step(), SHOWN_WITHIN_MS)
                            .thenApply(shown -> OrderPayloads.result(reply));
                });
    }
}
