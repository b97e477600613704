package poolshift.store;

import java.time.LocalDate;

/**
 * The sum of one day's results.
 *
 * @param pumps how many have ended that day
 * @param complete how many of them got their hours
 */
public record DayTotals(LocalDate date, int pumps, int complete, double hoursDone, double hoursDue, int starts) {}
