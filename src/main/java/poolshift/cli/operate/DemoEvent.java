package poolshift.cli.operate;

import static poolshift.model.Figures.plain;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import poolshift.cli.output.EventWords;
import poolshift.cli.output.JsonFields;
import poolshift.cli.output.TerminalChart;
import poolshift.control.api.EventRecord;
import poolshift.control.api.Input;
import poolshift.gateway.Gateway;
import poolshift.model.EventTerms;
import poolshift.model.Figures;
import poolshift.model.FleetDay;
import poolshift.model.Group;
import poolshift.model.Horizon;
import poolshift.model.Profile;
import poolshift.model.Task;

/** The demo's evening shed. It is announced as the day begins, so the plan moves hours around it. */
final class DemoEvent {
    private static final String ID = "evening-peak";

    /** Two hours fit into the slack of every example pump's window. */
    private static final LocalTime START = LocalTime.of(17, 0);

    private static final Duration LENGTH = Duration.ofHours(2);

    /** Of the target in that time, so that it bites whatever the fleet and the sky. */
    private static final double LIMIT_SHARE = 0.3;

    private final Gateway gateway;
    private final Instant start;
    private final double limitKw;
    private @Nullable EventRecord latest;

    DemoEvent(Gateway gateway, FleetDay day, Profile target) {
        Horizon horizon = day.horizon();
        this.gateway = gateway;
        start = day.date().atTime(START).atZone(horizon.zone()).toInstant();
        double targetW = IntStream.range(horizon.slotAt(start.toEpochMilli()), horizon.slotFrom(endMs()))
                .mapToLong(target::wattsAt)
                .average()
                .orElse(0);
        double fleetW = day.tasks().stream().mapToLong(Task::powerW).sum();
        limitKw = Math.floor(LIMIT_SHARE * Math.min(targetW, fleetW) / 1000);
    }

    private long endMs() {
        return start.plus(LENGTH).toEpochMilli();
    }

    void announce() {
        gateway.order(new Input.SetEvent(
                "demo", new EventTerms(ID, start, null, LENGTH, Group.FLEET, limitKw, null, false, null)));
    }

    /** To be called now and then, since the gateway shows an event only until its report is complete. */
    void follow() {
        for (EventRecord shown : gateway.events()) {
            if (shown.event().id().equals(ID) && shown.event().startMs() == start.toEpochMilli()) {
                latest = shown;
            }
        }
    }

    /** What a progress line adds. */
    String mark(long timeMs) {
        return latest != null && latest.event().holds(timeMs)
                ? "  limit " + plain(latest.event().watts() / 1000.0) + " kW"
                : "";
    }

    /** The line under the day's chart. */
    String span(Horizon horizon) {
        return latest == null || !latest.hasBegun()
                ? ""
                : TerminalChart.span(
                        horizon,
                        horizon.slotAt(start.toEpochMilli()),
                        horizon.slotFrom(Math.min(endMs(), latest.event().endMs())),
                        ID);
    }

    void print(PrintWriter out, Horizon horizon) {
        if (latest == null || !latest.hasBegun()) {
            return;
        }
        EventRecord.Report report = latest.report();
        out.printf("Event      %s, by the gateway:%n", EventWords.of(latest.event(), horizon));
        out.printf(
                "           shed %s of %s kWh, peak %s kW, rebound %s kW, %s short%n",
                plain(report.shedKwh(), 1),
                plain(report.baselineKwh(), 1),
                plain(report.peakKw(), 1),
                plain(report.reboundKw(), 1),
                Figures.count(report.pumpsShort(), "pool"));
    }

    void writeJson(JsonGenerator json) throws IOException {
        if (latest == null) {
            json.writeNullField("event");
            return;
        }
        EventRecord.Report report = latest.report();
        json.writeObjectFieldStart("event");
        json.writeStringField("id", ID);
        json.writeStringField("state", latest.state().label());
        JsonFields.number(json, "limit_kw", latest.event().watts() / 1000.0);
        JsonFields.number(json, "baseline_kwh", report.baselineKwh());
        JsonFields.number(json, "load_kwh", report.loadKwh());
        JsonFields.number(json, "shed_kwh", report.shedKwh());
        JsonFields.number(json, "peak_kw", report.peakKw());
        JsonFields.number(json, "rebound_kw", report.reboundKw());
        json.writeNumberField("pumps_short", report.pumpsShort());
        json.writeEndObject();
    }
}
