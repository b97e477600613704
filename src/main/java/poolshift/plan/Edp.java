package poolshift.plan;

import java.util.List;
import poolshift.model.Schedule;
import poolshift.model.Task;

/**
 * Earliest Deadline Priority, from section IV-A of Hao and Chen's paper.
 *
 * <p>Pumps are placed by earliest deadline. Each takes the slots of its window with the least slack: the power of
 * the pumps not yet placed that could run there, less the supply left. One clause is missing from the paper, and
 * its results need it: a slot with too little supply left for the pump comes last.
 */
final class Edp {
    private Edp() {}

    static Schedule plan(Problem problem) {
        List<Task> tasks = problem.tasks();
        Schedule schedule = new Schedule(tasks.size(), problem.slots());
        long[] supplyW = problem.target().toWatts();
        SlotsBySlack slots = new SlotsBySlack(Tasks.availableWatts(tasks, problem.slots()), supplyW);
        int[] byDeadline = Tasks.byDeadline(tasks, problem.slots());

        for (int row : byDeadline) {
            Task task = tasks.get(row);
            int needed = task.minSlots();
            for (int rank = 0; rank < slots.count() && needed > 0; rank++) {
                int slot = slots.ranked(rank);
                if (task.allows(slot) && supplyW[slot] >= task.powerW()) {
                    schedule.set(row, slot, true);
                    supplyW[slot] -= task.powerW();
                    needed--;
                }
            }
            // The pump's hours come first, from spent slots if they must.
            for (int rank = 0; needed > 0; rank++) {
                int slot = slots.ranked(rank);
                if (task.allows(slot) && !schedule.isOn(row, slot)) {
                    schedule.set(row, slot, true);
                    supplyW[slot] -= task.powerW();
                    needed--;
                }
            }
            slots.placed(task, schedule, row);
        }

        for (int row : byDeadline) {
            absorbSurplus(tasks.get(row), row, schedule, supplyW);
        }
        return schedule;
    }

    private static void absorbSurplus(Task task, int row, Schedule schedule, long[] supplyW) {
        int spare = task.maxSlots() - task.minSlots();
        for (int slot = task.fromSlot(); slot < task.untilSlot() && spare > 0; slot++) {
            if (supplyW[slot] >= task.powerW() && !schedule.isOn(row, slot)) {
                schedule.set(row, slot, true);
                supplyW[slot] -= task.powerW();
                spare--;
            }
        }
    }
}
