package poolshift.plan;

import java.util.BitSet;
import poolshift.model.Schedule;
import poolshift.model.Task;

/**
 * The two sets of slots where a target is furthest from what the pumps could do even if they could be throttled. The
 * pumps keep the problem's limits, and the deficit includes any energy that those leave short.
 *
 * @param surplusSlots the smallest set whose supply most exceeds what the pumps can take in it
 * @param deficitSlots the smallest set whose supply falls shortest of what the pumps must take in it
 */
public record Bottlenecks(BitSet surplusSlots, long surplusWattSlots, BitSet deficitSlots, long deficitWattSlots) {

    /** Finds both as minimum cuts, starting from any schedule for the problem. */
    public static Bottlenecks of(Problem problem, Schedule near) {
        LimitTree tree = new LimitTree(problem);
        PumpFlow most = PumpFlow.maximum(problem.tasks(), tree, problem.target(), near, Task::maxSlots);
        boolean fixedHours = problem.tasks().stream().allMatch(task -> task.minSlots() == task.maxSlots());
        PumpFlow least =
                fixedHours ? most : PumpFlow.maximum(problem.tasks(), tree, problem.target(), near, Task::minSlots);
        return new Bottlenecks(most.surplusSlots(), most.supplyLeft(), least.deficitSlots(), least.demandLeft());
    }

    /** The least mismatch of the linear programme, if the limits leave room for all hours. */
    public long wattSlots() {
        return surplusWattSlots + deficitWattSlots;
    }
}
