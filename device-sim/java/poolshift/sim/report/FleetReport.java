package poolshift.sim.report;

import java.time.OffsetDateTime;
import java.util.List;

/**
 * The whole record of a simulation.
 *
 * @param timeKnown false if the gateway never told the time, so that the calendar is a guess
 */
public record FleetReport(
        OffsetDateTime from,
        OffsetDateTime until,
        boolean timeKnown,
        List<PumpReport> pumps,
        List<LimitReport> limits) {

    public long completed() {
        return pumps.stream().filter(PumpReport::complete).count();
    }

    public double energyKwh() {
        return pumps.stream().mapToDouble(PumpReport::energyKwh).sum();
    }
}
