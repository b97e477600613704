package poolshift.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.Map;
import poolshift.control.api.Alert;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.EventRecord;
import poolshift.control.api.GroupView;
import poolshift.control.api.PumpView;
import poolshift.control.api.Snapshot;
import poolshift.model.Group;
import poolshift.wire.EventPayloads;
import poolshift.wire.Json;
import poolshift.wire.StatePayloads;
import poolshift.wire.StateSource;

/** The routes that show the fleet as it is now. */
@Path("/api")
@Produces(MediaType.APPLICATION_JSON)
public final class StateResource {
    /** The most pressing come first, and a broker's outage can open thousands. */
    private static final int OVERVIEW_ALERTS = 50;

    private static final int OVERVIEW_EVENTS = 50;

    private final StateSource state;
    private final ControlSettings settings;

    StateResource(StateSource state, ControlSettings settings) {
        this.state = state;
        this.settings = settings;
    }

    @GET
    @Path("/fleet")
    public JsonNode fleet() {
        return StatePayloads.fleet(LiveState.now(state));
    }

    @GET
    @Path("/pumps")
    public JsonNode pumps(HttpServerRequest request) {
        return Paging.of(request).json("pumps", PumpSearch.find(LiveState.now(state), request), StatePayloads::pump);
    }

    @GET
    @Path("/pumps/{id}")
    public JsonNode pump(@PathParam("id") String id) {
        return StatePayloads.pump(known(LiveState.now(state), id));
    }

    @GET
    @Path("/pumps/{id}/schedule")
    public JsonNode pumpSchedule(@PathParam("id") String id) {
        Snapshot snapshot = LiveState.now(state);
        return DayPayloads.schedule(known(snapshot, id), snapshot);
    }

    private static PumpView known(Snapshot snapshot, String id) {
        return LiveState.pump(snapshot, id)
                .orElseThrow(() -> new ProblemDetail(404, "there is no pump " + Json.quoted(id)));
    }

    @GET
    @Path("/groups")
    public JsonNode groups(HttpServerRequest request) {
        Snapshot snapshot = LiveState.now(state);
        Group top = LiveState.group(snapshot, request);
        List<GroupView> groups = snapshot.groups().stream()
                .filter(view -> top.contains(view.group()))
                .toList();
        return Paging.of(request).json("groups", groups, StatePayloads::group);
    }

    @GET
    @Path("/plan")
    public JsonNode plan() {
        return StatePayloads.plan(LiveState.now(state).plan());
    }

    @GET
    @Path("/flex")
    public JsonNode flex() {
        return StatePayloads.flex(LiveState.now(state).flex());
    }

    @GET
    @Path("/alerts")
    public JsonNode alerts() {
        return StatePayloads.alerts(LiveState.now(state));
    }

    @GET
    @Path("/schedule")
    public JsonNode schedule(HttpServerRequest request) {
        Snapshot snapshot = LiveState.now(state);
        return Paging.of(request)
                .json("pumps", PumpSearch.find(snapshot, request), view -> DayPayloads.schedule(view, snapshot));
    }

    /** The top of the page from one snapshot, in a size that does not grow with the fleet. */
    @GET
    @Path("/overview")
    public JsonNode overview(RoutingContext context) {
        Snapshot snapshot = LiveState.now(state);
        int largestPumpW = snapshot.pumps().stream()
                .mapToInt(view -> view.pump().powerW())
                .max()
                .orElse(0);
        ObjectNode json = Json.newObject()
                .put("zone", settings.zone().getId())
                .put("speed", settings.pace().speed())
                .put("may_steer", context.get(Guard.RIGHT) == Access.Right.STEER)
                .put("largest_pump_kw", largestPumpW / 1000.0)
                .put("groups", snapshot.groups().size());
        json.set("fleet", StatePayloads.fleet(snapshot));
        json.set("intervals", DayPayloads.today(snapshot));
        json.set("flex", StatePayloads.flex(snapshot.flex()));
        json.set("alerts", firstAlerts(snapshot));
        List<EventRecord> firstEvents =
                EventPayloads.open(snapshot).stream().limit(OVERVIEW_EVENTS).toList();
        json.set("events", EventPayloads.events(firstEvents, settings.zone()));
        Snapshot.LastForecast forecast = snapshot.lastForecast();
        return json.set("forecast", forecast == null ? null : StatePayloads.forecast(forecast));
    }

    /** Each with its pump's name, which is what an operator knows a pool by. */
    private static JsonNode firstAlerts(Snapshot all) {
        List<Alert> first = all.alerts().stream().limit(OVERVIEW_ALERTS).toList();
        Map<String, String> names = first.isEmpty() ? Map.of() : LiveState.names(all);
        JsonNode alerts = StatePayloads.alerts(first, all);
        alerts.forEach(alert ->
                ((ObjectNode) alert).put("name", names.get(alert.path("pump").asText(""))));
        return alerts;
    }
}
