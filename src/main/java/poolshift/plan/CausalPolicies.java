package poolshift.plan;

import java.util.Arrays;
import java.util.List;
import poolshift.model.Schedule;
import poolshift.model.Task;

/**
 * The paper's two yardsticks. They hand out each slot's supply without looking ahead and never exceed it or a
 * limit, so they can leave pumps unfinished. Supply that nobody needs goes to pumps below their most run time.
 */
final class CausalPolicies {
    /** Lower goes first, and the order of the tasks breaks a tie. */
    private interface Priority {
        int of(Task task, int slotsNeeded);
    }

    private CausalPolicies() {}

    static Schedule earliestDeadlineFirst(Problem problem) {
        return plan(problem, (task, slotsNeeded) -> task.untilSlot());
    }

    /** Laxity also subtracts the present slot, which is the same for every pump. */
    static Schedule leastLaxityFirst(Problem problem) {
        return plan(problem, (task, slotsNeeded) -> task.untilSlot() - slotsNeeded);
    }

    private static Schedule plan(Problem problem, Priority priority) {
        List<Task> tasks = problem.tasks();
        Schedule schedule = new Schedule(tasks.size(), problem.slots());
        Room room = new Room(problem);
        int[] slotsRun = new int[tasks.size()];
        long[] queue = new long[tasks.size()];
        for (int slot = 0; slot < problem.slots(); slot++) {
            int waiting = 0;
            for (int row = 0; row < tasks.size(); row++) {
                Task task = tasks.get(row);
                if (task.allows(slot) && slotsRun[row] < task.maxSlots()) {
                    int needed = task.minSlots() - slotsRun[row];
                    long place = needed > 0 ? priority.of(task, needed) : problem.slots() + task.untilSlot();
                    queue[waiting++] = place << Integer.SIZE | row;
                }
            }
            Arrays.sort(queue, 0, waiting);
            long supplyW = problem.target().wattsAt(slot);
            for (int place = 0; place < waiting; place++) {
                int row = (int) queue[place];
                int powerW = tasks.get(row).powerW();
                if (powerW <= supplyW && room.fits(row, slot, powerW)) {
                    supplyW -= powerW;
                    room.take(row, slot, powerW);
                    schedule.set(row, slot, true);
                    slotsRun[row]++;
                }
            }
        }
        return schedule;
    }
}
