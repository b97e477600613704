package poolshift.cli.analyse;

import static poolshift.model.Figures.count;
import static poolshift.model.Figures.plain;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import poolshift.cli.output.DayHeading;
import poolshift.cli.output.EventWords;
import poolshift.cli.output.JsonFields;
import poolshift.cli.output.TerminalChart;
import poolshift.model.Horizon;
import poolshift.model.Task;
import poolshift.plan.Outcome;
import poolshift.plan.Policy;
import poolshift.plan.Shortfall;
import poolshift.plan.Violation;

/** What {@code plan} prints, for people and as JSON. */
record PlanReport(
        Policy policy,
        Horizon horizon,
        Outcome outcome,
        List<LimitUse> limits,
        long lowerBoundWattSlots,
        double solveMs) {
    private static final int MAX_PUMPS_NAMED = 12;
    private static final int MAX_LIMITS_NAMED = 8;

    String title() {
        return "Plan by " + policy.label() + " for "
                + DayHeading.of(outcome.schedule().tasks(), horizon);
    }

    void print(PrintWriter out) {
        long loadWattSlots = outcome.load().totalWattSlots();
        String share = loadWattSlots == 0
                ? ""
                : " (" + plain(100.0 * outcome.mismatchWattSlots() / loadWattSlots) + "% of the load)";
        out.println(title());
        out.println();
        out.print(TerminalChart.of(horizon, outcome.problem().target(), outcome.load()));
        limits.stream()
                .limit(MAX_LIMITS_NAMED)
                .map(LimitUse::limit)
                .forEach(limit ->
                        out.print(TerminalChart.span(horizon, limit.fromSlot(), limit.untilSlot(), limit.eventId())));
        out.println();
        out.println("Target     " + kwh(outcome.problem().target().totalWattSlots()));
        out.println("Load       " + kwh(loadWattSlots));
        out.println("Mismatch   " + kwh(outcome.mismatchWattSlots()) + share + bound());
        out.println("Starts     " + plain(outcome.startsPerPump()) + " a pump, " + outcome.mostStarts() + " at most");
        out.println("Motors     " + motors());
        printLimits(out);
        printHours(out);
        out.println("Solved in  " + plain(solveMs, 1) + " ms");
    }

    private String bound() {
        if (!outcome.shortfalls().isEmpty()) {
            return "; no plan that leaves pools as little short has less than " + kwh(lowerBoundWattSlots);
        }
        if (!outcome.unfinished().isEmpty()) {
            return "; with every pump finished, at least " + kwh(lowerBoundWattSlots);
        }
        return outcome.mismatchWattSlots() == lowerBoundWattSlots
                ? ", the least possible"
                : "; no plan has less than " + kwh(lowerBoundWattSlots);
    }

    private String motors() {
        if (outcome.brokenLimits().isEmpty()) {
            return "every limit is kept";
        }
        String cause = policy.keepsMotorLimits()
                ? "their hours do not fit them on this day"
                : policy.label() + " ignores them, and edp+ keeps them";
        return "limits are broken for " + count(pumpsWithBrokenLimits(), "pump") + ": " + cause;
    }

    private long pumpsWithBrokenLimits() {
        return outcome.brokenLimits().stream()
                .mapToInt(Violation::task)
                .distinct()
                .count();
    }

    private void printLimits(PrintWriter out) {
        String heading = "Limits     ";
        for (LimitUse use : limits.subList(0, Math.min(limits.size(), MAX_LIMITS_NAMED))) {
            out.println(heading + EventWords.of(use.event(), horizon) + ": peak " + plain(use.peakKw()) + " kW"
                    + (use.pumpsShort() == 0
                            ? ""
                            : "; leaves " + count(use.pumpsShort(), "pool") + " short by "
                                    + kwh(use.shortWattSlots())));
            heading = " ".repeat(heading.length());
        }
        if (limits.size() > MAX_LIMITS_NAMED) {
            out.println(heading + "and " + (limits.size() - MAX_LIMITS_NAMED) + " more; --json lists them all");
        }
    }

    /** By row, the event whose limit left it short. */
    private Map<Integer, String> causes() {
        return outcome.shortfalls().stream()
                .collect(Collectors.toMap(Shortfall::task, each -> each.limit().eventId()));
    }

    private void printHours(PrintWriter out) {
        List<Violation> unfinished = outcome.unfinished();
        if (unfinished.isEmpty()) {
            out.println("Hours      every pump gets its hours inside its window");
            return;
        }
        out.println("Hours      " + count(unfinished.size(), "pump") + " unfinished, short by "
                + plain(100 * outcome.meanShortfall(), 0) + "% on average");
        Map<Integer, String> causes = causes();
        unfinished.stream()
                .limit(MAX_PUMPS_NAMED)
                .forEach(pump -> out.println("             " + pump.pumpId() + " gets " + plain(hours(pump.found()))
                        + " of " + plain(hours(pump.limit())) + " h"
                        + (causes.containsKey(pump.task()) ? ", because of " + causes.get(pump.task()) : "")));
        if (unfinished.size() > MAX_PUMPS_NAMED) {
            out.println("             and " + (unfinished.size() - MAX_PUMPS_NAMED) + " more; --json lists them all");
        }
    }

    void writeJson(JsonGenerator json) throws IOException {
        json.writeStringField("policy", policy.label());
        JsonFields.horizon(json, horizon);
        JsonFields.numbers(json, "target_kw", outcome.problem().target().toKw());
        JsonFields.numbers(json, "load_kw", outcome.load().toKw());
        JsonFields.number(json, "mismatch_kwh", horizon.kwh((double) outcome.mismatchWattSlots()));
        JsonFields.number(json, "lower_bound_kwh", horizon.kwh((double) lowerBoundWattSlots));
        JsonFields.number(json, "solve_ms", solveMs);
        JsonFields.number(json, "starts_per_pump", outcome.startsPerPump());
        json.writeNumberField("pumps_past_motor_limits", pumpsWithBrokenLimits());
        JsonFields.number(json, "short_kwh", horizon.kwh((double) outcome.shortWattSlots()));
        writeLimits(json);
        Map<Integer, String> causes = causes();
        json.writeArrayFieldStart("unfinished");
        for (Violation pump : outcome.unfinished()) {
            json.writeStartObject();
            json.writeStringField("id", pump.pumpId());
            JsonFields.number(json, "hours", hours(pump.found()));
            JsonFields.number(json, "hours_due", hours(pump.limit()));
            json.writeStringField("event", causes.get(pump.task()));
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeArrayFieldStart("pumps");
        List<Task> tasks = outcome.problem().tasks();
        for (int row = 0; row < tasks.size(); row++) {
            json.writeStartObject();
            json.writeStringField("id", tasks.get(row).pumpId());
            json.writeStringField("on", outcome.schedule().row(row));
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private void writeLimits(JsonGenerator json) throws IOException {
        json.writeArrayFieldStart("limits");
        for (LimitUse use : limits) {
            json.writeStartObject();
            json.writeStringField("id", use.event().id());
            json.writeStringField("group", use.event().group().path());
            JsonFields.number(json, "limit_kw", use.limit().watts() / 1000.0);
            JsonFields.number(json, "peak_kw", use.peakKw());
            json.writeNumberField("pumps_short", use.pumpsShort());
            JsonFields.number(json, "short_kwh", horizon.kwh((double) use.shortWattSlots()));
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private double hours(int slots) {
        return slots * horizon.slotHours();
    }

    private String kwh(long wattSlots) {
        return plain(horizon.kwh((double) wattSlots)) + " kWh";
    }
}
