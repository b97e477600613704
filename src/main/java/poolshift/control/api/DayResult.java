package poolshift.control.api;

import java.time.LocalDate;

/**
 * How one pump's day ended.
 *
 * @param complete whether it got its hours, within the tolerance
 */
public record DayResult(
        LocalDate date, String pumpId, double hoursDone, double hoursDue, int starts, boolean complete) {}
