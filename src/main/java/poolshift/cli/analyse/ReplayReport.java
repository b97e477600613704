package poolshift.cli.analyse;

import static poolshift.model.Figures.count;
import static poolshift.model.Figures.plain;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import poolshift.cli.output.JsonFields;
import poolshift.replay.Replay;
import poolshift.replay.ReservePrices;
import poolshift.replay.Score;
import poolshift.replay.Strategy;

/** What {@code replay} prints, for people and as JSON. */
record ReplayReport(Replay replay, Replay.Result result, @Nullable ReservePrices prices) {
    void print(PrintWriter out) {
        out.printf(
                "%s on %s from %s to %s (%s), %s-minute slots, %s%s%n%n",
                count(replay.fleet().size(), "pump"),
                count(result.days(), "day"),
                replay.from(),
                replay.to(),
                replay.zone(),
                replay.slot().toMinutes(),
                replay.policy().label(),
                replay.fit() ? ", fitted" : "");
        out.printf("%-20s", "");
        for (Strategy strategy : Strategy.values()) {
            out.printf(" %13s", strategy.label());
        }
        out.println();
        row(out, "RMS, kW", 2, Score::rmsKw);
        row(out, "Mismatch, kWh", 0, Score::mismatchKwh);
        row(out, "Reserve up, kWh", 0, Score::reserveUpKwh);
        row(out, "Reserve down, kWh", 0, Score::reserveDownKwh);
        row(out, "Peak up, kW", 1, Score::peakUpKw);
        row(out, "Peak down, kW", 1, Score::peakDownKw);
        row(
                out,
                "Starts a pump a day",
                2,
                score -> (double) score.starts() / replay.fleet().size() / result.days());
        row(out, "Short pump days", 0, score -> (double) score.shortPumpDays());
        ReservePrices given = prices;
        if (given != null) {
            row(out, "Cost of reserves", 2, score -> given.cost(score, result.days()));
        }
        out.println();
        if (!Double.isNaN(result.gapClosed())) {
            out.printf(
                    "live %s the RMS gap from day_ahead to hindsight by %s%%.%n",
                    result.gapClosed() < 0 ? "widens" : "closes", plain(100 * Math.abs(result.gapClosed()), 1));
        }
        out.println("Up is load above the generation; down is generation left over.");
        out.println("Negative values count as 0 kW. Intervals without a measurement are not scored.");
        if (given == null) {
            out.println("For the cost of reserves, give --price-up and --price-down.");
        }
    }

    private void row(PrintWriter out, String name, int decimals, ToDoubleFunction<Score> figure) {
        out.printf("%-20s", name);
        for (Strategy strategy : Strategy.values()) {
            out.printf(Locale.ROOT, " %,13." + decimals + "f", figure.applyAsDouble(result.of(strategy)));
        }
        out.println();
    }

    void writeJson(JsonGenerator json) throws IOException {
        json.writeNumberField("days", result.days());
        json.writeStringField("from", replay.from().toString());
        json.writeStringField("to", replay.to().toString());
        json.writeNumberField("slot_minutes", replay.slot().toMinutes());
        json.writeStringField("policy", replay.policy().label());
        json.writeNumberField("pumps", replay.fleet().size());
        json.writeNumberField("unmeasured_slots", result.unmeasuredSlots());
        JsonFields.number(json, "generation_kwh", result.generationKwh());
        numberOrNull(json, "gap_closed", result.gapClosed());
        json.writeObjectFieldStart("strategies");
        for (Strategy strategy : Strategy.values()) {
            Score score = result.of(strategy);
            json.writeObjectFieldStart(strategy.label());
            JsonFields.number(json, "rms_kw", score.rmsKw());
            JsonFields.number(json, "mismatch_kwh", score.mismatchKwh());
            JsonFields.number(json, "reserve_up_kwh", score.reserveUpKwh());
            JsonFields.number(json, "reserve_down_kwh", score.reserveDownKwh());
            JsonFields.number(json, "peak_up_kw", score.peakUpKw());
            JsonFields.number(json, "peak_down_kw", score.peakDownKw());
            json.writeNumberField("starts", score.starts());
            json.writeNumberField("short_pump_days", score.shortPumpDays());
            numberOrNull(json, "cost", prices == null ? Double.NaN : prices.cost(score, result.days()));
            json.writeEndObject();
        }
        json.writeEndObject();
    }

    private static void numberOrNull(JsonGenerator json, String name, double value) throws IOException {
        if (Double.isNaN(value)) {
            json.writeNullField(name);
        } else {
            JsonFields.number(json, name, value);
        }
    }
}
