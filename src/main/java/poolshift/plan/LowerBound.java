package poolshift.plan;

import poolshift.model.Schedule;

/** How close to its target a problem's load could possibly come. */
public final class LowerBound {
    private LowerBound() {}

    /**
     * A mismatch that no valid schedule can beat. It ignores motor limits. With equal powers it is the optimum
     * without them, and with mixed powers that of the linear programme in which a pump may run at part of its power.
     *
     * @param near any schedule for the problem; a good one only makes the answer come sooner
     */
    public static long wattSlots(Problem problem, Schedule near) {
        int powerW = Tasks.commonPowerW(problem.tasks());
        if (powerW == 0) {
            return Bottlenecks.of(problem, near).wattSlots();
        }
        Schedule optimum = FirstDraft.of(new Problem(problem.tasks(), problem.target(), near));
        return Leveller.level(problem, optimum, powerW).mismatchWattSlots(problem.target());
    }
}
