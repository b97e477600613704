package poolshift.wire;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Alert;
import poolshift.control.api.GroupView;
import poolshift.control.api.PumpView;
import poolshift.control.api.Snapshot;
import poolshift.model.Group;
import poolshift.model.Horizon;

/** The gateway's state as the {@code state/} topics, the CoAP resources and the HTTP routes give it. */
public final class StatePayloads {
    private StatePayloads() {}

    public static ObjectNode fleet(Snapshot snapshot) {
        Snapshot.Fleet fleet = snapshot.fleet();
        ObjectNode event = EventPayloads.foremost(snapshot)
                .map(each -> EventPayloads.event(each, snapshot.plan().horizon().zone()))
                .orElseGet(Json::newObject);
        return Json.newObject()
                .put("time", Json.time(snapshot.time()))
                .put("target_kw", rounded(fleet.targetKw()))
                .put("planned_kw", rounded(fleet.plannedKw()))
                .put("load_kw", rounded(fleet.loadKw()))
                .put("pumps", fleet.pumps())
                .put("pumps_on", fleet.pumpsOn())
                .put("pumps_online", fleet.pumpsOnline())
                .put("pumps_at_risk", fleet.pumpsAtRisk())
                .put("alerts", snapshot.alerts().size())
                .put("generation_kw", roundedOrNull(fleet.generationKw()))
                .put("temperature_c", roundedOrNull(fleet.temperatureC()))
                .put("frost", fleet.frost())
                .put("limit_kw", fleet.limitKw())
                .put("limit_until", Json.time(fleet.limitUntil()))
                .put("events", EventPayloads.open(snapshot).size())
                .put("event", event.path("id").textValue())
                .put("event_state", event.path("state").textValue())
                .put("event_start", event.path("start").textValue())
                .put("event_end", event.path("end").textValue());
    }

    public static ObjectNode pump(PumpView view) {
        return Json.newObject()
                .put("id", view.pump().id())
                .put("name", view.pump().name())
                .put("group", path(view.pump().group()))
                .put("on", view.on())
                .put("online", view.online())
                .put("power_w", view.powerW())
                .put("mode", view.mode().label())
                .put("mode_until", Json.time(view.modeUntil()))
                .put("reason", view.reason().label())
                .put("explanation", view.explanation())
                .put("hours_done", view.hoursDone())
                .put("hours_due", view.hoursDue())
                .put("short_hours", rounded(view.shortHours()))
                .put("starts", view.starts())
                .put("at_risk", view.atRisk())
                .put("next_change", Json.time(view.nextChange()));
    }

    public static ObjectNode group(GroupView view) {
        return Json.newObject()
                .put("group", path(view.group()))
                .put("load_kw", rounded(view.loadKw()))
                .put("planned_kw", rounded(view.plannedKw()))
                .put("limit_kw", roundedOrNull(view.limitKw()))
                .put("pumps", view.pumps())
                .put("pumps_on", view.pumpsOn());
    }

    /** Null for the whole fleet. */
    static @Nullable String path(Group group) {
        return group.isFleet() ? null : group.path();
    }

    public static ObjectNode plan(Snapshot.Plan plan) {
        ObjectNode json = horizon(Json.newObject().put("policy", plan.policy().label()), plan.horizon());
        json.set("target_kw", numbers(plan.targetKw()));
        json.set("load_kw", numbers(plan.plannedKw()));
        return json.put("mismatch_kwh", rounded(plan.mismatchKwh()))
                .put("lower_bound_kwh", rounded(plan.lowerBoundKwh()))
                .put("solve_ms", rounded(plan.solveMs()));
    }

    public static ObjectNode flex(Snapshot.Flex flex) {
        ObjectNode json = horizon(Json.newObject(), flex.horizon());
        json.set("max_kw", numbers(flex.battery().maxKw()));
        json.set("min_kwh", numbers(flex.battery().minKwh()));
        json.set("max_kwh", numbers(flex.battery().maxKwh()));
        return json;
    }

    public static ArrayNode alerts(Snapshot snapshot) {
        return alerts(snapshot.alerts(), snapshot);
    }

    public static ArrayNode alerts(List<Alert> some, Snapshot snapshot) {
        ArrayNode json = Json.newArray();
        for (Alert alert : some) {
            json.addObject()
                    .put("kind", alert.kind().label())
                    .put("pump", alert.pumpId())
                    .put(
                            "since",
                            Json.time(
                                    alert.since().toEpochMilli(),
                                    snapshot.plan().horizon().zone()))
                    .put("message", alert.message());
        }
        return json;
    }

    public static ObjectNode forecast(Snapshot.LastForecast last) {
        return Json.newObject()
                .put("accepted", last.accepted())
                .put(last.accepted() ? "message" : "error", last.message())
                .put("time", Json.time(last.time()));
    }

    private static ObjectNode horizon(ObjectNode json, Horizon horizon) {
        return json.put("start", Json.time(horizon.localStartOf(0)))
                .put("slot_minutes", horizon.slot().toMinutes());
    }

    private static ArrayNode numbers(double[] values) {
        return numbers(Arrays.stream(values).boxed().toList());
    }

    private static ArrayNode numbers(List<Double> values) {
        ArrayNode json = Json.newArray();
        values.forEach(value -> json.add(rounded(value)));
        return json;
    }

    /** To three decimals, which for kW is whole watts. */
    public static double rounded(double value) {
        return Math.round(value * 1000) / 1000.0;
    }

    static @Nullable Double roundedOrNull(@Nullable Double value) {
        return value == null ? null : (Double) rounded(value);
    }
}
