package poolshift.plan;

import poolshift.model.Schedule;

/** How close to its target a problem's load could possibly come. */
public final class LowerBound {
    private LowerBound() {}

    /**
     * A mismatch that no valid schedule can beat. It ignores motor limits.
     *
     * @param near any schedule for the problem; a good one only makes the answer come sooner
     */
    public static long wattSlots(Problem problem, Schedule near) {
        return Bottlenecks.of(problem, near).wattSlots();
    }
}
