package poolshift.http;

import com.fasterxml.jackson.databind.JsonNode;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.ZoneId;
import java.util.concurrent.CompletionStage;
import poolshift.control.api.ControlSettings;
import poolshift.wire.OrderPayloads;
import poolshift.wire.StateSource;

/** The routes that steer a pump, or limit the fleet. */
@Path("/api")
@Produces(MediaType.APPLICATION_JSON)
public final class OrderResource {
    private final StateSource state;
    private final Orders orders;
    private final ZoneId zone;

    OrderResource(StateSource state, Orders orders, ControlSettings settings) {
        this.state = state;
        this.orders = orders;
        this.zone = settings.zone();
    }

    @PUT
    @Path("/pumps/{id}/mode")
    public CompletionStage<JsonNode> mode(@PathParam("id") String id, RoutingContext context) {
        // An order for an unknown pump goes in like any other, so that the audit log has it.
        int refusal = LiveState.pump(LiveState.now(state), id).isPresent() ? 400 : 404;
        return orders.give(context, (origin, body) -> OrderPayloads.mode(origin, id, body, zone), order -> refusal);
    }

    @PUT
    @Path("/limit")
    public CompletionStage<JsonNode> limit(RoutingContext context) {
        return orders.give(context, OrderPayloads::limit, order -> 400);
    }
}
