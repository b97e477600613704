package poolshift.sim.report;

import java.util.List;

/**
 * A fleet's day as its pumps lived it.
 *
 * @param completed the pumps that ran their hours inside their window
 * @param loadKw the mean power in each slot of the day's horizon
 */
public record DayReport(int pumps, int completed, double energyKwh, List<Double> loadKw, int starts) {}
