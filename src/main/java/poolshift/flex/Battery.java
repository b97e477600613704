package poolshift.flex;

import java.util.Arrays;
import java.util.List;
import poolshift.model.Horizon;
import poolshift.model.Task;
import poolshift.plan.Tasks;

/**
 * The generalized battery of the paper's Theorem 1: the most power that a fleet can draw in each slot, and the least
 * and most energy that it can have drawn by each slot boundary. Every load that the fleet can follow stays within
 * these limits, but not every load within them can be followed.
 */
public final class Battery {
    private final Horizon horizon;
    private final long[] maxWatts;
    private final long[] minWattSlots;
    private final long[] maxWattSlots;

    private Battery(List<Task> tasks, Horizon horizon) {
        this.horizon = horizon;
        maxWatts = Tasks.availableWatts(tasks, horizon.slots());
        long[] latestSteps = new long[horizon.slots() + 1];
        long[] earliestSteps = new long[horizon.slots() + 1];
        for (Task task : tasks) {
            latestSteps[task.untilSlot() - task.minSlots()] += task.powerW();
            latestSteps[task.untilSlot()] -= task.powerW();
            earliestSteps[task.fromSlot()] += task.powerW();
            earliestSteps[task.fromSlot() + task.maxSlots()] -= task.powerW();
        }
        minWattSlots = energyOf(latestSteps);
        maxWattSlots = energyOf(earliestSteps);
    }

    public static Battery of(List<Task> tasks, Horizon horizon) {
        return new Battery(tasks, horizon);
    }

    /** The energy drawn by each boundary, from the steps in power at each. */
    private static long[] energyOf(long[] stepsW) {
        long[] wattSlots = new long[stepsW.length];
        long watts = 0;
        for (int boundary = 1; boundary < stepsW.length; boundary++) {
            watts += stepsW[boundary - 1];
            wattSlots[boundary] = wattSlots[boundary - 1] + watts;
        }
        return wattSlots;
    }

    /** Equation (1), for each slot. */
    public double[] maxKw() {
        return Arrays.stream(maxWatts).mapToDouble(watts -> watts / 1000.0).toArray();
    }

    /** Equation (2), for each boundary: every pump runs its least hours, as late as it can. */
    public double[] minKwh() {
        return Arrays.stream(minWattSlots).mapToDouble(horizon::kwh).toArray();
    }

    /** Equation (3), for each boundary: every pump runs its most hours, as early as it can. */
    public double[] maxKwh() {
        return Arrays.stream(maxWattSlots).mapToDouble(horizon::kwh).toArray();
    }

    long maxWattsAt(int slot) {
        return maxWatts[slot];
    }

    long minWattSlotsBy(int boundary) {
        return minWattSlots[boundary];
    }

    long maxWattSlotsBy(int boundary) {
        return maxWattSlots[boundary];
    }
}
