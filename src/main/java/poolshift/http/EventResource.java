package poolshift.http;

import com.fasterxml.jackson.databind.JsonNode;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.EventRecord;
import poolshift.control.api.Input;
import poolshift.control.api.Preview;
import poolshift.store.History;
import poolshift.store.Page;
import poolshift.store.Store;
import poolshift.wire.EventPayloads;
import poolshift.wire.Inbox;
import poolshift.wire.Json;
import poolshift.wire.OrderPayloads;
import poolshift.wire.StateSource;

/** The routes that make, preview, cancel and read events. */
@Path("/api")
@Produces(MediaType.APPLICATION_JSON)
public final class EventResource {
    private static final Map<String, EventRecord.State> STATES = Arrays.stream(EventRecord.State.values())
            .collect(Collectors.toMap(EventRecord.State::label, state -> state));

    private final StateSource state;
    private final Inbox inbox;
    private final Orders orders;
    private final History history;
    private final ZoneId zone;
    private final Previews previews = new Previews();

    EventResource(StateSource state, Inbox inbox, Orders orders, Store store, ControlSettings settings) {
        this.state = state;
        this.inbox = inbox;
        this.orders = orders;
        this.history = store.history();
        this.zone = settings.zone();
    }

    @GET
    @Path("/events")
    public JsonNode events(HttpServerRequest request) {
        Paging paging = Paging.of(request);
        return paging.json("events", find(request, paging), event -> EventPayloads.event(event, zone));
    }

    @GET
    @Path("/events.csv")
    @Produces(Exports.CSV)
    public Response eventsCsv(HttpServerRequest request) {
        List<EventRecord> all = find(request, new Paging(0, Integer.MAX_VALUE)).items();
        return Exports.csv("events", EventPayloads.FIELDS, all, event -> EventPayloads.event(event, zone));
    }

    private Page<EventRecord> find(HttpServerRequest request, Paging paging) {
        String word = request.getParam("state");
        EventRecord.State wanted = word == null ? null : Choice.among(STATES, "state", word);
        return history.events(LiveState.now(state).events(), wanted, paging.offset(), paging.limit());
    }

    @GET
    @Path("/events/{id}")
    public JsonNode event(@PathParam("id") String id) {
        return history.event(LiveState.now(state).events(), id)
                .map(event -> EventPayloads.withIntervals(event, zone))
                .orElseThrow(() -> new ProblemDetail(404, "there is no event " + Json.quoted(id)));
    }

    @PUT
    @Path("/events/{id}")
    public CompletionStage<JsonNode> set(@PathParam("id") String id, RoutingContext context) {
        return answer(context, (origin, body) -> OrderPayloads.event(origin, id, body, zone));
    }

    @DELETE
    @Path("/events/{id}")
    public CompletionStage<JsonNode> cancel(@PathParam("id") String id, RoutingContext context) {
        return answer(context, (origin, body) -> new Input.CancelEvent(origin, id));
    }

    private CompletionStage<JsonNode> answer(RoutingContext context, BiFunction<String, byte[], Input.Order> reader) {
        if (!isPreview(context.request())) {
            return orders.give(context, reader, order -> order instanceof Input.CancelEvent ? 404 : 400);
        }
        return orders.body(context)
                .thenApply(body -> asPreview(reader.apply(Orders.originOf(context), body)))
                .thenCompose(request -> previews.solve(
                        () -> ask(request), () -> !context.response().closed()))
                .thenApply(EventPayloads::preview);
    }

    /** A misspelt request for a preview must not shed a feeder, so nothing else may be in the query. */
    private static boolean isPreview(HttpServerRequest request) {
        String query = Objects.requireNonNullElse(request.query(), "");
        return switch (query) {
            case "", "preview=false" -> false;
            case "preview=true" -> true;
            default ->
                throw new ProblemDetail(
                        400, "the query may only be preview=true or preview=false, not " + Json.quoted(query));
        };
    }

    private static Input.PreviewEvent asPreview(Input.Order order) {
        if (order instanceof Input.SetEvent set) {
            return new Input.PreviewEvent(set.origin(), set.terms());
        }
        throw new ProblemDetail(
                400, order instanceof Input.Unreadable bad ? bad.error() : "a cancellation has no preview");
    }

    private CompletableFuture<Preview> ask(Input.PreviewEvent request) {
        return inbox.ask(request)
                .thenApply(reply ->
                        Objects.requireNonNull(Orders.accepted(reply, 400).preview()));
    }
}
