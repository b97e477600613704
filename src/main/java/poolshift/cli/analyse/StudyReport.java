package poolshift.cli.analyse;

import static poolshift.model.Figures.count;
import static poolshift.model.Figures.plain;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Year;
import java.util.List;
import java.util.function.Predicate;
import poolshift.cli.output.JsonFields;
import poolshift.plan.Policy;
import poolshift.study.Score;
import poolshift.study.Study;
import poolshift.study.StudyDay;

/** What {@code study} prints, for people and as JSON. */
record StudyReport(Study study, String column, Year year, List<StudyDay> days) {

    String title() {
        return "The paper's experiment on " + column + " in " + year + ": " + count(study.pumps(), "pump") + ", "
                + study.slot().toMinutes() + "-minute slots, seed " + study.seed();
    }

    void print(PrintWriter out) {
        String line = "%-8s%12s%18s%16s%15s%n";
        out.println(title());
        out.println();
        out.println("Of " + count(days.size(), "day") + ", " + daysWhere(StudyDay::passesBattery)
                + " pass Theorem 1 and " + daysWhere(StudyDay::adequate) + " are exactly adequate. On those:");
        out.println();
        out.printf(line, "Policy", "Exact days", "Unfinished pumps", "Mean shortfall", "Starts a pump");
        for (Policy policy : Study.POLICIES) {
            Score score = Score.overAdequateDays(days, policy);
            out.printf(
                    line,
                    policy.label(),
                    score.exactDays(),
                    score.leavesUnfinished() ? plain(100 * score.unfinishedShare(), 2) + "%" : "none",
                    score.leavesUnfinished() ? plain(100 * score.meanShortfall(), 1) + "%" : "-",
                    plain(score.startsPerPump()));
        }
    }

    void writeJson(JsonGenerator json) throws IOException {
        json.writeNumberField("year", year.getValue());
        json.writeNumberField("seed", study.seed());
        json.writeNumberField("days", days.size());
        json.writeNumberField("battery_days", daysWhere(StudyDay::passesBattery));
        json.writeNumberField("adequate_days", daysWhere(StudyDay::adequate));
        json.writeObjectFieldStart("policies");
        for (Policy policy : Study.POLICIES) {
            Score score = Score.overAdequateDays(days, policy);
            json.writeObjectFieldStart(policy.label());
            json.writeNumberField("exact_days", score.exactDays());
            JsonFields.number(json, "unfinished_share", score.unfinishedShare());
            JsonFields.number(json, "mean_shortfall", score.meanShortfall());
            JsonFields.number(json, "starts_per_pump", score.startsPerPump());
            json.writeEndObject();
        }
        json.writeEndObject();
    }

    private long daysWhere(Predicate<StudyDay> test) {
        return days.stream().filter(test).count();
    }
}
