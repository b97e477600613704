package poolshift.sim.report;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import poolshift.model.Figures;
import poolshift.sim.pump.Run;
import poolshift.sim.utility.IssuedLimit;

/** A {@link FleetReport} for people and for scripts. */
public final class ReportPrinter {
    private static final double HOUR_MS = 3_600_000;
    private static final int MAX_ROWS = 200;
    private static final int MAX_RUNS_IN_A_ROW = 6;
    private static final DateTimeFormatter MINUTE = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm", Locale.ROOT);
    private static final DateTimeFormatter CLOCK = DateTimeFormatter.ofPattern("HH:mm", Locale.ROOT);

    private final FleetReport report;
    private final ZoneId zone;

    public ReportPrinter(FleetReport report, ZoneId zone) {
        this.report = report;
        this.zone = zone;
    }

    /** To the second, with its offset. */
    static String stamp(long epochMs, ZoneId zone) {
        return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(
                Instant.ofEpochMilli(epochMs).truncatedTo(ChronoUnit.SECONDS).atZone(zone));
    }

    public void print(PrintWriter out) {
        int width = report.pumps().stream().mapToInt(pump -> pump.id().length()).reduce("pump".length(), Math::max);
        String row = "%-" + width + "s %7s %7s %-5s %7s %6s %8s %8s  %s%n";
        out.printf(row, "", "hours", "", "", "outside", "", "shortest", "shortest", "");
        out.printf(row, "pump", "done", "due", "", "window", "starts", "run", "pause", "runs");
        boolean all = report.pumps().size() <= MAX_ROWS;
        report.pumps().stream()
                .filter(pump -> all || !pump.complete())
                .limit(MAX_ROWS)
                .forEach(pump -> out.printf(
                        row,
                        pump.id(),
                        hours(pump.doneMs()),
                        hours(pump.dueMs()),
                        pump.complete() ? "" : "SHORT",
                        hours(pump.outsideMs()),
                        pump.runs().size(),
                        minutes(pump.shortestRunMs()),
                        minutes(pump.shortestPauseMs()),
                        runs(pump)));
        if (!all) {
            out.println("Only short pumps are listed, and at most " + MAX_ROWS + "; --json has them all.");
        }
        out.printf(
                "%nFrom %s to %s, %s of %s got their hours, with %s kWh.%n",
                MINUTE.format(report.from()),
                MINUTE.format(report.until()),
                report.completed(),
                Figures.count(report.pumps().size(), "pump"),
                Figures.plain(report.energyKwh(), 1));
        report.limits().forEach(limit -> out.println(sentence(limit)));
    }

    private String sentence(LimitReport judged) {
        IssuedLimit limit = judged.limit();
        String subject = "Limit %s, %s kW on %s"
                .formatted(
                        limit.id(), Figures.plain(limit.kw(), 3), limit.group().label());
        LocalDate day = report.from().toLocalDate();
        String figures = " Peak %s kW, %s kWh; %s kW at most in the hour after.%s"
                .formatted(
                        Figures.plain(judged.peakKw()),
                        Figures.plain(judged.energyKwh()),
                        Figures.plain(judged.peakAfterKw()),
                        limit.answered() ? "" : " The gateway never answered it.");
        String timed = subject + " from " + clock(limit.fromMs(), day) + " to " + clock(judged.untilMs(), day);
        return switch (judged.verdict()) {
            case REFUSED -> subject + ", was refused: " + limit.refusal();
            case NOT_BEGUN -> subject + ", never began.";
            case HELD -> timed + ", held throughout." + figures;
            case HELD_LATE ->
                timed + ", came with no notice and held after " + seconds(judged.lastOverMs() - limit.fromMs()) + "."
                        + figures;
            case BROKEN ->
                timed + ", was BROKEN for " + seconds(judged.overMs()) + ", last at " + clock(judged.lastOverMs(), day)
                        + "." + figures;
        };
    }

    private static String seconds(long ms) {
        return Figures.plain(ms / 1000.0, ms < 10_000 ? 3 : 0) + " s";
    }

    private String runs(PumpReport pump) {
        LocalDate day = pump.days().get(0).date();
        int more = pump.runs().size() - MAX_RUNS_IN_A_ROW;
        return pump.runs().stream()
                        .limit(MAX_RUNS_IN_A_ROW)
                        .map(run -> clock(run.fromMs(), day) + "-"
                                + (run.stoppedBy() == null ? "" : clock(run.untilMs(), day)))
                        .collect(Collectors.joining(" "))
                + (more > 0 ? " and " + more + " more" : "");
    }

    /** {@code 02:00+1} is on the day after the first that is judged. */
    private String clock(long epochMs, LocalDate day) {
        Instant time = Instant.ofEpochMilli(epochMs);
        long days = ChronoUnit.DAYS.between(day, LocalDate.ofInstant(time, zone));
        return CLOCK.format(time.atZone(zone)) + (days == 0 ? "" : String.format(Locale.ROOT, "%+d", days));
    }

    private static String hours(long ms) {
        return String.format(Locale.ROOT, "%.2f", ms / HOUR_MS);
    }

    private static String minutes(OptionalLong ms) {
        return ms.isPresent() ? Math.round(ms.getAsLong() / 60_000.0) + " min" : "-";
    }

    public void writeFields(JsonGenerator json) throws IOException {
        json.writeStringField("from", stamp(report.from().toInstant().toEpochMilli(), zone));
        json.writeStringField("until", stamp(report.until().toInstant().toEpochMilli(), zone));
        json.writeBooleanField("time_known", report.timeKnown());
        json.writeNumberField("completed", report.completed());
        writeRounded(json, "energy_kwh", report.energyKwh());
        json.writeArrayFieldStart("limits");
        for (LimitReport limit : report.limits()) {
            json.writeStartObject();
            writeLimit(json, limit);
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeArrayFieldStart("pumps");
        for (PumpReport pump : report.pumps()) {
            json.writeStartObject();
            writePump(json, pump);
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private void writeLimit(JsonGenerator json, LimitReport judged) throws IOException {
        IssuedLimit limit = judged.limit();
        json.writeStringField("id", limit.id());
        json.writeStringField("group", limit.group().path());
        writeRounded(json, "limit_kw", limit.kw());
        json.writeStringField("sent", stamp(limit.sentMs(), zone));
        json.writeStringField("from", stamp(limit.fromMs(), zone));
        json.writeStringField("until", stamp(judged.untilMs(), zone));
        json.writeStringField("verdict", judged.verdict().label());
        json.writeBooleanField("answered", limit.answered());
        json.writeStringField("error", limit.refusal());
        writeRounded(json, "peak_kw", judged.peakKw());
        writeRounded(json, "energy_kwh", judged.energyKwh());
        writeRounded(json, "seconds_over", judged.overMs() / 1000.0);
        writeRounded(json, "peak_after_kw", judged.peakAfterKw());
    }

    private void writePump(JsonGenerator json, PumpReport pump) throws IOException {
        json.writeStringField("id", pump.id());
        writeHours(
                json, pump.complete(), pump.doneMs(), pump.dueMs(), pump.runs().size());
        writeRounded(json, "hours_outside_window", pump.outsideMs() / HOUR_MS);
        writeRounded(json, "hours_dry", pump.dryMs() / HOUR_MS);
        writeRounded(json, "energy_kwh", pump.energyKwh());
        writeMinutes(json, "shortest_run_minutes", pump.shortestRunMs());
        writeMinutes(json, "shortest_pause_minutes", pump.shortestPauseMs());
        json.writeArrayFieldStart("days");
        for (PumpReport.Day day : pump.days()) {
            json.writeStartObject();
            json.writeStringField("date", day.date().toString());
            writeHours(json, day.complete(), day.doneMs(), day.dueMs(), day.starts());
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeArrayFieldStart("runs");
        for (Run run : pump.runs()) {
            json.writeStartObject();
            json.writeStringField("from", stamp(run.fromMs(), zone));
            json.writeStringField("until", stamp(run.untilMs(), zone));
            json.writeStringField("started_by", run.startedBy().label());
            json.writeStringField(
                    "stopped_by",
                    run.stoppedBy() == null ? null : run.stoppedBy().label());
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private static void writeHours(JsonGenerator json, boolean complete, long doneMs, long dueMs, int starts)
            throws IOException {
        json.writeBooleanField("complete", complete);
        writeRounded(json, "hours_done", doneMs / HOUR_MS);
        writeRounded(json, "hours_due", dueMs / HOUR_MS);
        json.writeNumberField("starts", starts);
    }

    private static void writeMinutes(JsonGenerator json, String field, OptionalLong ms) throws IOException {
        if (ms.isPresent()) {
            writeRounded(json, field, ms.getAsLong() / 60_000.0);
        } else {
            json.writeNullField(field);
        }
    }

    private static void writeRounded(JsonGenerator json, String field, double value) throws IOException {
        json.writeFieldName(field);
        json.writeNumber(Figures.plain(value, 3));
    }
}
