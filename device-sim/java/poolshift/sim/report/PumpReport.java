package poolshift.sim.report;

import java.time.LocalDate;
import java.util.List;
import java.util.OptionalLong;
import poolshift.sim.pump.Run;

/**
 * One pump's whole record, in milliseconds of the calendar.
 *
 * @param days the windows that the simulation saw whole, or else the one of which it saw most
 */
public record PumpReport(
        String id,
        List<Day> days,
        long outsideMs,
        long dryMs,
        double energyKwh,
        OptionalLong shortestRunMs,
        OptionalLong shortestPauseMs,
        List<Run> runs) {

    /** One window, and the run time inside it. */
    public record Day(LocalDate date, long doneMs, long dueMs, int starts, boolean complete) {}

    public long doneMs() {
        return days.stream().mapToLong(Day::doneMs).sum();
    }

    public long dueMs() {
        return days.stream().mapToLong(Day::dueMs).sum();
    }

    public boolean complete() {
        return days.stream().allMatch(Day::complete);
    }
}
