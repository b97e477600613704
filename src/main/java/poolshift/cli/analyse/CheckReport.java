package poolshift.cli.analyse;

import static poolshift.model.Figures.plain;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import poolshift.cli.output.DayHeading;
import poolshift.cli.output.JsonFields;
import poolshift.cli.output.TerminalChart;
import poolshift.flex.Adequacy;
import poolshift.flex.Certificate;
import poolshift.flex.Condition;
import poolshift.flex.Verdict;
import poolshift.model.FleetDay;
import poolshift.model.Profile;
import poolshift.plan.Tasks;

/** What {@code check} prints, for people and as JSON. */
record CheckReport(FleetDay day, Profile target, Adequacy adequacy) {

    void print(PrintWriter out, @Nullable Path nearestFile) {
        out.println("Check of " + DayHeading.of(day.tasks().size(), day.horizon()));
        out.println();
        out.println(verdict());
        out.println();
        out.println("Theorem 1, the battery model (necessary, but not enough):");
        for (Condition condition : adequacy.conditions()) {
            out.printf(
                    "  (%d) %-30s%s%n", condition.number(), condition.name(), condition.holds() ? "holds" : "BREAKS");
            if (!condition.holds()) {
                out.println("      " + condition.breach());
            }
        }
        out.println("Theorem 2, majorization: " + majorization());
        out.println();
        if (adequacy.verdict() != Verdict.ADEQUATE) {
            out.println(TerminalChart.of(day.horizon(), target, adequacy.nearest()));
            out.println(nearest());
            out.println(
                    nearestFile == null
                            ? "Save it as a forecast with --nearest FILE."
                            : "It is saved as a forecast in " + nearestFile + ".");
        }
        out.println(motorLimits());
    }

    private String verdict() {
        Certificate certificate = adequacy.certificate();
        if (certificate != null) {
            return "Not adequate. " + certificate.sentence(day.horizon());
        }
        return adequacy.verdict() == Verdict.ADEQUATE
                ? "Adequate. A schedule gives every pump its hours with no surplus or deficit."
                : "Undecided. With these mixed powers, neither an exact schedule nor a proof that there is none was found.";
    }

    private String majorization() {
        Boolean holds = adequacy.majorization();
        if (holds == null) {
            return "does not apply; it needs pumps of one power and one window";
        }
        return holds ? "holds" : "BREAKS";
    }

    private String nearest() {
        long mismatch = adequacy.nearest().mismatchWattSlots(target);
        Certificate certificate = adequacy.certificate();
        if (certificate != null && certificate.kind() == Certificate.Kind.LIMITS) {
            return "The nearest profile found within the limits is " + shown(mismatch)
                    + " away, and leaves pools short; plan names them.";
        }
        return mismatch == adequacy.lowerBoundWattSlots()
                ? "The nearest profile that the fleet can follow is " + shown(mismatch) + " away."
                : "The nearest profile found is " + shown(mismatch) + " away; none is nearer than "
                        + shown(adequacy.lowerBoundWattSlots()) + ".";
    }

    private String motorLimits() {
        if (Tasks.unlimited(day.tasks())) {
            return "These pumps have no motor limits.";
        }
        return "The verdict ignores motor limits. With them, the best plan found is "
                + shown(adequacy.withLimits().mismatchWattSlots(target)) + " away: they cost " + shown(limitsCost())
                + ".";
    }

    private long limitsCost() {
        return adequacy.withLimits().mismatchWattSlots(target)
                - adequacy.nearest().mismatchWattSlots(target);
    }

    void writeJson(JsonGenerator json) throws IOException {
        json.writeStringField("verdict", adequacy.verdict().label());
        JsonFields.horizon(json, day.horizon());
        json.writeArrayFieldStart("broken_conditions");
        for (int number : adequacy.brokenConditions()) {
            json.writeNumber(number);
        }
        json.writeEndArray();
        json.writeObjectFieldStart("where_broken");
        for (Condition condition : adequacy.conditions()) {
            if (!condition.holds()) {
                json.writeStringField(Integer.toString(condition.number()), condition.breach());
            }
        }
        json.writeEndObject();
        json.writeObjectField("majorization", adequacy.majorization());
        writeCertificate(json);
        JsonFields.numbers(json, "target_kw", target.toKw());
        JsonFields.numbers(json, "nearest_kw", adequacy.nearest().toKw());
        JsonFields.number(json, "mismatch_kwh", kwh(adequacy.nearest().mismatchWattSlots(target)));
        JsonFields.number(json, "lower_bound_kwh", kwh(adequacy.lowerBoundWattSlots()));
        JsonFields.number(json, "motor_limits_cost_kwh", kwh(limitsCost()));
    }

    private void writeCertificate(JsonGenerator json) throws IOException {
        Certificate certificate = adequacy.certificate();
        if (certificate == null) {
            json.writeNullField("certificate");
            return;
        }
        int[] slots = certificate.slots().stream().toArray();
        json.writeObjectFieldStart("certificate");
        json.writeStringField("kind", certificate.kind().label());
        json.writeFieldName("slots");
        json.writeArray(slots, 0, slots.length);
        JsonFields.number(json, "offered_kwh", kwh(certificate.offeredWattSlots()));
        JsonFields.number(json, "limit_kwh", kwh(certificate.limitWattSlots()));
        json.writeStringField("sentence", certificate.sentence(day.horizon()));
        json.writeEndObject();
    }

    private double kwh(long wattSlots) {
        return day.horizon().kwh((double) wattSlots);
    }

    private String shown(long wattSlots) {
        return plain(kwh(wattSlots), 4) + " kWh";
    }
}
