package poolshift.cli.output;

import poolshift.model.Figures;
import poolshift.model.Horizon;

/** How the reports on one day say what they are about. */
public final class DayHeading {
    private DayHeading() {}

    /** Such as {@code 100 pumps on 2013-06-21 (UTC, 15-minute slots)}. */
    public static String of(int pumps, Horizon horizon) {
        return Figures.count(pumps, "pump") + " on " + horizon.localStartOf(0).toLocalDate() + " (" + horizon.zone()
                + ", " + horizon.slot().toMinutes() + "-minute slots)";
    }
}
