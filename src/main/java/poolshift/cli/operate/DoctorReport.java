package poolshift.cli.operate;

import static poolshift.model.Figures.count;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import poolshift.cli.output.ExitStatus;
import poolshift.commission.Finding;
import poolshift.commission.Finding.Level;
import poolshift.table.Names;

/** What {@code doctor} found, for a person or a script. */
record DoctorReport(List<Finding> findings) {
    private static final int MAX_NAMED = 8;
    /** In a larger fleet, the pumps that are well get one line between them. */
    private static final int MAX_LISTED = 20;

    int exitStatus() {
        return number(Level.INVALID) > 0
                ? ExitStatus.BAD_INPUT
                : number(Level.FAULT) > 0 ? ExitStatus.FAILED : ExitStatus.DONE;
    }

    void print(PrintWriter out) {
        pumpsByFinding().forEach((finding, ids) -> {
            out.printf("%-8s %-9s %s%s%n", finding.level().label(), finding.subject(), names(ids), finding.message());
            if (finding.mend() != null) {
                out.printf("%-18s -> %s%n", "", finding.mend());
            }
        });
        long faults = number(Level.FAULT) + number(Level.INVALID);
        out.printf(
                "%n%s, %s. Nothing was switched.%n",
                faults == 0 ? "Sound: no faults" : "Not sound: " + count(faults, "fault"),
                count(number(Level.WARNING), "warning"));
    }

    /** Pumps with the same trouble share a line. */
    private Map<Finding, List<String>> pumpsByFinding() {
        boolean many = findings.stream().filter(DoctorReport::isWellPump).count() > MAX_LISTED;
        Map<Finding, List<String>> groups = new LinkedHashMap<>();
        for (Finding finding : findings) {
            String message = many && isWellPump(finding) ? "Online." : finding.message();
            List<String> ids = groups.computeIfAbsent(
                    new Finding(finding.level(), finding.subject(), null, message, finding.mend()),
                    any -> new ArrayList<>());
            if (finding.pumpId() != null) {
                ids.add(finding.pumpId());
            }
        }
        return groups;
    }

    private static boolean isWellPump(Finding finding) {
        return finding.level() == Level.OK && finding.subject().equals("pump") && finding.mend() == null;
    }

    private static String names(List<String> ids) {
        return ids.isEmpty() ? "" : Names.joined(ids, MAX_NAMED) + ": ";
    }

    void writeJson(JsonGenerator json) throws IOException {
        json.writeBooleanField("sound", exitStatus() == ExitStatus.DONE);
        json.writeArrayFieldStart("findings");
        for (Finding finding : findings) {
            json.writeStartObject();
            json.writeStringField("level", finding.level().label());
            json.writeStringField("subject", finding.subject());
            json.writeStringField("pump", finding.pumpId());
            json.writeStringField("message", finding.message());
            json.writeStringField("mend", finding.mend());
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private long number(Level level) {
        return findings.stream().filter(finding -> finding.level() == level).count();
    }
}
