package poolshift.http;

import com.fasterxml.jackson.databind.JsonNode;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import java.util.function.ToIntFunction;
import poolshift.control.api.Input;
import poolshift.control.api.Reply;
import poolshift.wire.Inbox;
import poolshift.wire.Json;
import poolshift.wire.OrderPayloads;
import poolshift.wire.StateSource;

/** Hands an order in, and answers once it is carried out, stored if it can be, and there for the next GET to see. */
@Singleton
final class Orders {
    private static final long SHOWN_WITHIN_MS = 10_000;

    private final StateSource state;
    private final Inbox inbox;

    Orders(StateSource state, Inbox inbox) {
        this.state = state;
        this.inbox = inbox;
    }

    /**
     * @param reader makes the order of its origin and the request's body
     * @param refusal the status with which the controller's refusal of that order is passed on
     */
    CompletionStage<JsonNode> give(
            RoutingContext context,
            BiFunction<String, byte[], Input.Order> reader,
            ToIntFunction<Input.Request> refusal) {
        return body(context)
                .thenCompose(body -> inbox.ask(reader.apply(originOf(context), body)))
                .thenApply(reply -> accepted(reply, refusal.applyAsInt(reply.request())))
                .thenCompose(reply -> state.await(snapshot -> snapshot.step() >= reply.step(), SHOWN_WITHIN_MS)
                        .thenApply(shown -> OrderPayloads.result(reply)));
    }

    CompletableFuture<byte[]> body(RoutingContext context) {
        LiveState.now(state);
        return Bodies.read(context, Json.MAX_BYTES).whenComplete((body, failure) -> {
            if (failure != null) {
                inbox.refused(Inbox.Transport.HTTP, originOf(context), ProblemDetail.reasonOf(failure));
            }
        });
    }

    static String originOf(RoutingContext context) {
        return context.request().path() + " from " + Guard.clientOf(context.request());
    }

    static Reply accepted(Reply reply, int refusal) {
        if (!reply.accepted()) {
            throw new ProblemDetail(reply.step() == Reply.NO_STEP ? 503 : refusal, reply.message());
        }
        return reply;
    }
}
