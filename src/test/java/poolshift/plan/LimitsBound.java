package poolshift.plan;

import java.util.Arrays;
import poolshift.model.Schedule;
import poolshift.model.Task;
import poolshift.plan.rows.CheapestRow;
import poolshift.plan.rows.Rows;

/**
 * A lower bound on mismatch that knows the motor limits, to tell what they cost from what the search leaves. For any
 * slot penalties y from -1 to 1, the mismatch is at least y·(load - target), and each pump's cheapest row gives the least
 * of that. Subgradient steps look for good penalties.
 */
public final class LimitsBound {
    private static final double PENALTY_UNITS = 1e6;

    private LimitsBound() {}

    public static double wattSlots(Problem problem, int steps) {
        double[] penalties = new double[problem.slots()];
        double[] direction = new double[problem.slots()];
        CheapestRow cheapest = new CheapestRow(problem.slots());
        Schedule schedule = new Schedule(problem.tasks().size(), problem.slots());
        double best = 0;
        for (int step = 0; step < steps; step++) {
            long[] whole = Arrays.stream(penalties)
                    .mapToLong(penalty -> Math.round(penalty * PENALTY_UNITS))
                    .toArray();
            for (int row = 0; row < schedule.tasks(); row++) {
                Task task = problem.tasks().get(row);
                cheapest.find(task, whole, 0);
                cheapest.writeTo(schedule, row, task);
            }
            long[] residualW = Rows.residualWatts(problem.tasks(), schedule, problem.target());
            double bound = 0;
            for (int slot = 0; slot < penalties.length; slot++) {
                bound += whole[slot] / PENALTY_UNITS * residualW[slot];
                direction[slot] = 0.8 * direction[slot] + 0.2 * residualW[slot];
            }
            best = Math.max(best, bound);
            double norm = Math.sqrt(
                    1 + Arrays.stream(direction).map(each -> each * each).sum());
            double length = 0.5 * Math.exp(-4.0 * step / steps) / norm;
            Arrays.setAll(penalties, slot -> Math.max(-1, Math.min(1, penalties[slot] + length * direction[slot])));
        }
        return best;
    }
}
