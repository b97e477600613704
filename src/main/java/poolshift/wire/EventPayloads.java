package poolshift.wire;

import static poolshift.wire.StatePayloads.rounded;
import static poolshift.wire.StatePayloads.roundedOrNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import poolshift.control.api.EventRecord;
import poolshift.control.api.Preview;
import poolshift.control.api.Snapshot;
import poolshift.model.GridEvent;

/** Events as they are read back, with what they did or would do. */
public final class EventPayloads {
    /** Those of {@link #event}, in its order. */
    public static final List<String> FIELDS = List.of(
            "id",
            "start",
            "end",
            "group",
            "limit_kw",
            "target_kw",
            "emergency",
            "return_minutes",
            "state",
            "origin",
            "baseline_kwh",
            "history_baseline_kwh",
            "load_kwh",
            "peak_kw",
            "shed_kwh",
            "rebound_kw",
            "pumps_short",
            "pumps_opted_out",
            "pumps_unreached");

    private EventPayloads() {}

    /** The scheduled and active ones, by their start. */
    public static List<EventRecord> open(Snapshot snapshot) {
        return snapshot.events().stream().filter(each -> !each.state().isOver()).toList();
    }

    /** The one for a dashboard with room for one: the first to start, but a standing limit only if there is no other. */
    public static Optional<EventRecord> foremost(Snapshot snapshot) {
        List<EventRecord> open = open(snapshot);
        return open.stream()
                .filter(each -> !each.event().isOpenEnded())
                .findFirst()
                .or(() -> open.stream().reduce((earlier, later) -> later));
    }

    public static ArrayNode events(List<EventRecord> some, ZoneId zone) {
        return Json.newArray()
                .addAll(some.stream().map(each -> event(each, zone)).toList());
    }

    public static ObjectNode event(EventRecord record, ZoneId zone) {
        GridEvent event = record.event();
        EventRecord.Report report = record.report();
        Double kw = event.watts() / 1000.0;
        return Json.newObject()
                .put("id", event.id())
                .put("start", Json.time(event.startMs(), zone))
                .put("end", event.isOpenEnded() ? null : Json.time(event.endMs(), zone))
                .put("group", StatePayloads.path(event.group()))
                .put("limit_kw", event.isLimit() ? kw : null)
                .put("target_kw", event.isLimit() ? null : kw)
                .put("emergency", event.emergency())
                .put("return_minutes", rounded(event.returnMs() / 60_000.0))
                .put("state", record.state().label())
                .put("origin", record.origin())
                .put("baseline_kwh", rounded(report.baselineKwh()))
                .put("history_baseline_kwh", roundedOrNull(report.historyBaselineKwh()))
                .put("load_kwh", rounded(report.loadKwh()))
                .put("peak_kw", rounded(report.peakKw()))
                .put("shed_kwh", rounded(rounded(report.baselineKwh()) - rounded(report.loadKwh())))
                .put("rebound_kw", rounded(report.reboundKw()))
                .put("pumps_short", report.pumpsShort())
                .put("pumps_opted_out", report.pumpsOptedOut())
                .put("pumps_unreached", report.pumpsUnreached());
    }

    public static ObjectNode withIntervals(EventRecord record, ZoneId zone) {
        ObjectNode json = event(record, zone);
        ArrayNode intervals = json.putArray("intervals");
        for (EventRecord.Slot slot : record.slots()) {
            Long loadW = slot.loadW();
            intervals
                    .addObject()
                    .put("start", Json.time(slot.startMs(), zone))
                    .put("end", Json.time(slot.endMs(), zone))
                    .put("baseline_kw", slot.baselineW() / 1000.0)
                    .put("load_kw", loadW == null ? null : (Double) (loadW / 1000.0));
        }
        return json;
    }

    public static ObjectNode preview(Preview.Result result) {
        return Json.newObject()
                .put("shed_kwh", rounded(result.shedKwh()))
                .put("pumps_short", result.pumpsShort())
                .put("short_kwh", rounded(result.shortKwh()))
                .put("least_limit_kw", roundedOrNull(result.leastLimitKw()));
    }
}
