package poolshift.plan;

import poolshift.model.Profile;
import poolshift.model.Schedule;
import poolshift.model.Task;

/** How close to its target a problem's load could possibly come, and how little its pools could lack. */
public final class LowerBound {
    private LowerBound() {}

    /**
     * A mismatch that no valid schedule can beat. It ignores motor limits. With equal powers it is the optimum
     * without them, and with mixed powers that of the linear programme in which a pump may run at part of its power.
     *
     * <p>Going short can lower a mismatch. So under limits it holds for the schedules that keep them and lack no more
     * energy than {@code near}'s {@link Shortfall}s, or than {@link #shortWattSlots} if that is more.
     *
     * @param near any schedule for the problem; a good one makes the answer come sooner
     */
    public static long wattSlots(Problem problem, Schedule near) {
        long nearShort = Shortfall.wattSlots(problem, near);
        int powerW = Tasks.commonPowerW(problem.tasks());
        if (powerW == 0) {
            Bottlenecks worst = Bottlenecks.of(problem, near);
            long forgone = Math.max(nearShort, shortWattSlots(problem, near));
            return worst.surplusWattSlots() + Math.max(0, worst.deficitWattSlots() - forgone);
        }
        LimitTree tree = new LimitTree(problem);
        Schedule optimum = FirstDraft.of(new Problem(problem.tasks(), problem.target(), problem.limits(), near), tree);
        long least = Leveller.level(problem, tree, optimum, powerW).mismatchWattSlots(problem.target());
        return Math.max(0, least - Math.max(0, nearShort - Shortfall.wattSlots(problem, optimum)));
    }

    /**
     * The energy that every schedule within the limits leaves short. It ignores motor limits, and is exact for equal
     * powers without them.
     *
     * @param near any schedule for the problem; a good one only makes the answer come sooner
     */
    public static long shortWattSlots(Problem problem, Schedule near) {
        LimitTree tree = new LimitTree(problem);
        if (tree.isFlat()) {
            return 0;
        }
        Profile enough = Profile.ofWatts(Tasks.availableWatts(problem.tasks(), problem.slots()));
        return PumpFlow.maximum(problem.tasks(), tree, enough, near, Task::minSlots)
                .demandLeft();
    }
}
