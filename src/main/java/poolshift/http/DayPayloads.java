package poolshift.http;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import poolshift.control.api.Interval;
import poolshift.control.api.PumpView;
import poolshift.control.api.Snapshot;
import poolshift.model.Horizon;
import poolshift.wire.Json;
import poolshift.wire.StatePayloads;

/** A day laid out in time: its intervals, and each pump's runs. No topic carries these. */
final class DayPayloads {
    private DayPayloads() {}

    /** Every interval of today: those that have ended as they went, and the others as they are planned. */
    static ArrayNode today(Snapshot snapshot) {
        Snapshot.Plan plan = snapshot.plan();
        Horizon day = snapshot.flex().horizon();
        Map<Long, Interval> measured =
                plan.measured().stream().collect(Collectors.toMap(Interval::startMs, interval -> interval));
        ArrayNode json = Json.newArray();
        for (int slot = 0; slot < day.slots(); slot++) {
            Interval past = measured.get(day.startMsOf(slot));
            json.add(
                    past != null
                            ? interval(past, day.zone())
                            : planned(
                                    day.startMsOf(slot),
                                    day.startMsOf(slot + 1),
                                    plan.targetKw().get(slot),
                                    plan.plannedKw().get(slot),
                                    day.zone()));
        }
        return json;
    }

    /** Generation is given on the fleet's scale, like the target. */
    static ObjectNode interval(Interval past, ZoneId zone) {
        ObjectNode json = planned(past.startMs(), past.endMs(), past.targetKw(), past.plannedKw(), zone)
                .put("load_kw", StatePayloads.rounded(past.loadKw()));
        Double generationKw = past.generationKw();
        return generationKw == null
                ? json
                : json.put("generation_kw", StatePayloads.rounded(generationKw * past.scale()));
    }

    private static ObjectNode planned(long startMs, long endMs, double targetKw, double plannedKw, ZoneId zone) {
        return Json.newObject()
                .put("start", Json.time(startMs, zone))
                .put("end", Json.time(endMs, zone))
                .put("target_kw", StatePayloads.rounded(targetKw))
                .put("planned_kw", StatePayloads.rounded(plannedKw))
                .putNull("load_kw")
                .putNull("generation_kw");
    }

    static ObjectNode schedule(PumpView view, Snapshot snapshot) {
        Horizon day = snapshot.flex().horizon();
        long nowMs = snapshot.time().toInstant().toEpochMilli();
        ObjectNode json = Json.newObject()
                .put("id", view.pump().id())
                .put("name", view.pump().name())
                .put("at_risk", view.atRisk());
        json.set("planned", runs(view.plannedEdgesMs(), day, nowMs));
        json.set("ran", runs(view.ranEdgesMs(), day, nowMs));
        return json;
    }

    /** Cut to the day. A run without an end lasts until now. */
    private static ArrayNode runs(List<Long> edgesMs, Horizon day, long nowMs) {
        ArrayNode json = Json.newArray();
        for (int i = 0; i < edgesMs.size(); i += 2) {
            long startMs = Math.max(edgesMs.get(i), day.startMsOf(0));
            long endMs = Math.min(i + 1 < edgesMs.size() ? edgesMs.get(i + 1) : nowMs, day.startMsOf(day.slots()));
            if (startMs < endMs) {
                json.addObject().put("start", Json.time(startMs, day.zone())).put("end", Json.time(endMs, day.zone()));
            }
        }
        return json;
    }
}
