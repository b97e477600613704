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
import java.util.Map;
import poolshift.control.api.PumpView;
import poolshift.control.api.Snapshot;
import poolshift.gateway.GatewaySettings;
import poolshift.wire.Json;
import poolshift.wire.StatePayloads;

/** The routes that show the fleet as it is now. */
@Path("/api")
@Produces(MediaType.APPLICATION_JSON)
public final class StateResource {
    /** The most pressing come first, and a broker's outage can open thousands. */
    private static final int OVERVIEW_ALERTS = 50;

    private final LiveState live;
    private final GatewaySettings settings;

    StateResource(LiveState live, GatewaySettings settings) {
        this.live = live;
        this.settings = settings;
    }

    @GET
    @Path("/fleet")
    public JsonNode fleet() {
        return StatePayloads.fleet(live.now());
    }

    @GET
    @Path("/pumps")
    public JsonNode pumps(HttpServerRequest request) {
        return Paging.of(request).json("pumps", PumpSearch.find(live.now(), request), StatePayloads::pump);
    }

    @GET
    @Path("/pumps/{id}")
    public JsonNode pump(@PathParam("id") String id) {
        return StatePayloads.pump(known(live.now(), id));
    }

    @GET
    @Path("/pumps/{id}/schedule")
    public JsonNode pumpSchedule(@PathParam("id") String id) {
        Snapshot snapshot = live.now();
        return DayPayloads.schedule(known(snapshot, id), snapshot);
    }

    private static PumpView known(Snapshot snapshot, String id) {
        return LiveState.pump(snapshot, id)
                .orElseThrow(() -> new ProblemDetail(404, "there is no pump " + Json.quoted(id)));
    }

    @GET
    @Path("/plan")
    public JsonNode plan() {
        return StatePayloads.plan(live.now().plan());
    }

    @GET
    @Path("/flex")
    public JsonNode flex() {
        return StatePayloads.flex(live.now().flex());
    }

    @GET
    @Path("/alerts")
    public JsonNode alerts() {
        return StatePayloads.alerts(live.now());
    }

    @GET
    @Path("/schedule")
    public JsonNode schedule(HttpServerRequest request) {
        Snapshot snapshot = live.now();
        return Paging.of(request)
                .json("pumps", PumpSearch.find(snapshot, request), view -> DayPayloads.schedule(view, snapshot));
    }

    /** The top of the page from one snapshot, in a size that does not grow with the fleet. */
    @GET
    @Path("/overview")
    public JsonNode overview(RoutingContext context) {
        Snapshot snapshot = live.now();
        int largestPumpW = snapshot.pumps().stream()
                .mapToInt(view -> view.pump().powerW())
                .max()
                .orElse(0);
        ObjectNode json = Json.newObject()
                .put("zone", settings.control().zone().getId())
                .put("speed", settings.control().pace().speed())
                .put("may_steer", context.get(Guard.RIGHT) == Access.Right.STEER)
                .put("largest_pump_kw", largestPumpW / 1000.0);
        json.set("fleet", StatePayloads.fleet(snapshot));
        json.set("intervals", DayPayloads.today(snapshot));
        json.set("flex", StatePayloads.flex(snapshot.flex()));
        json.set("alerts", firstAlerts(snapshot));
        Snapshot.LastForecast forecast = snapshot.lastForecast();
        return json.set("forecast", forecast == null ? null : StatePayloads.forecast(forecast));
    }

    /** Each with its pump's name, which is what an operator knows a pool by. */
    private static JsonNode firstAlerts(Snapshot all) {
        Snapshot first = new Snapshot(
                all.time(),
                all.fleet(),
                all.pumps(),
                all.plan(),
                all.flex(),
                all.alerts().stream().limit(OVERVIEW_ALERTS).toList(),
                all.lastForecast());
        Map<String, String> names = first.alerts().isEmpty() ? Map.of() : LiveState.names(all);
        JsonNode alerts = StatePayloads.alerts(first);
        alerts.forEach(alert ->
                ((ObjectNode) alert).put("name", names.get(alert.path("pump").asText(""))));
        return alerts;
    }
}
