package poolshift.sim.report;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import poolshift.model.Failure;
import poolshift.model.Figures;
import poolshift.sim.clock.SimClock;
import poolshift.sim.pump.Run;
import poolshift.sim.pump.SimPump;

/** The record as CSV, a line for each start and stop, written as it goes so that it outlives a kill. */
public final class RecordFile implements AutoCloseable {
    private record Change(SimPump pump, Run run) {}

    private final Path file;
    private final ZoneId zone;
    private final SimClock clock;
    private final Consumer<String> warn;
    private final PrintWriter out;
    private final List<Change> unwritten = new ArrayList<>();

    public RecordFile(Path file, ZoneId zone, SimClock clock, List<SimPump> pumps, Consumer<String> warn) {
        this.file = file;
        this.zone = zone;
        this.clock = clock;
        this.warn = warn;
        try {
            out = new PrintWriter(Files.newBufferedWriter(file));
        } catch (IOException e) {
            throw new Failure(
                    "The record cannot be written to " + file + ": check its folder and your rights there.", e);
        }
        out.print("time,pump,on,cause,run_minutes,run_kwh\n");
        out.flush();
        pumps.forEach(pump -> pump.listen(run -> unwritten.add(new Change(pump, run))));
    }

    /** Writes what has happened since the last call, at the calendar's present reckoning. */
    public void flush() {
        if (unwritten.isEmpty()) {
            return;
        }
        unwritten.forEach(change -> out.print(line(change.pump(), change.run())));
        unwritten.clear();
        if (out.checkError()) {
            warn.accept("the record in " + file + " is not complete: writing to it failed");
        }
    }

    private String line(SimPump pump, Run run) {
        // A spreadsheet would take an id that opens with a minus for a formula.
        String id = pump.id().startsWith("-") ? "'" + pump.id() : pump.id();
        String start = ReportPrinter.stamp(clock.toEpochMs(run.untilMs()), zone) + "," + id;
        if (run.stoppedBy() == null) {
            return start + ",true," + run.startedBy().label() + ",,\n";
        }
        return start + ",false," + run.stoppedBy().label() + "," + Figures.plain(run.lengthMs() / 60_000.0) + ","
                + Figures.plain(pump.wattHours(run, run.fromMs(), run.untilMs()) / 1000, 3) + "\n";
    }

    @Override
    public void close() {
        flush();
        out.close();
    }
}
