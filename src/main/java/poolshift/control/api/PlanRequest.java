package poolshift.control.api;

import java.util.List;
import poolshift.model.Horizon;
import poolshift.model.Profile;
import poolshift.model.Schedule;
import poolshift.model.Task;
import poolshift.plan.LowerBound;
import poolshift.plan.Policy;
import poolshift.plan.Problem;
import poolshift.plan.ScheduleChecker;

/**
 * A plan to be made. It shares nothing with the controller, so a slow one holds up no status and no lease.
 *
 * @param problem its target is the supply, less the held load
 * @param held the load of pumps that run whatever the plan says
 * @param room the most that the planned pumps may draw in each slot, under the fleet's limit
 * @param epoch how often the clock had jumped, since a plan from before a jump is of no use
 */
public record PlanRequest(
        long number,
        Policy policy,
        Horizon horizon,
        Problem problem,
        Profile supply,
        Profile held,
        Profile room,
        int epoch) {

    private static final int PUSHES_UNDER_LIMIT = 4;

    /** A schedule that has passed the checker. */
    public record Solution(Schedule schedule, long lowerBoundWattSlots, double solveMs) {
        public Solution withSolveMs(double measuredMs) {
            return new Solution(schedule, lowerBoundWattSlots, measuredMs);
        }
    }

    /** Plans and checks, and gives the input that answers this request. */
    public Input solve() {
        List<Task> tasks = problem.tasks();
        Schedule schedule = pushedUnderLimit(policy.plan(problem));
        var violations = ScheduleChecker.violations(tasks, schedule, policy.keepsMotorLimits());
        if (!violations.isEmpty()) {
            return new Input.PlanFailed(this, violations.get(0).toString());
        }
        return new Input.Planned(this, new Solution(schedule, LowerBound.wattSlots(problem, schedule), 0));
    }

    /**
     * Planners know no cap, so each limited slot gets a penalty: it rises with the load above the room, and falls again
     * where room is left. Where the hours do not fit under the limit at all, the excess ends up evenly spread, and the
     * limiter chooses who waits.
     */
    private Schedule pushedUnderLimit(Schedule first) {
        Schedule schedule = first;
        long[] penaltyW = new long[horizon.slots()];
        for (int push = 0; push < PUSHES_UNDER_LIMIT; push++) {
            Profile load = schedule.load(problem.tasks());
            long[] targetW = problem.target().toWatts();
            boolean over = false;
            for (int slot = 0; slot < targetW.length; slot++) {
                long excessW = load.wattsAt(slot) - room.wattsAt(slot);
                over |= excessW > 0;
                penaltyW[slot] = Math.max(0, penaltyW[slot] + excessW);
                targetW[slot] -= penaltyW[slot];
            }
            if (!over) {
                break;
            }
            schedule = policy.plan(new Problem(problem.tasks(), Profile.ofWatts(targetW), schedule));
        }
        return schedule;
    }
}
