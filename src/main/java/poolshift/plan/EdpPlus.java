package poolshift.plan;

import java.util.List;
import poolshift.model.Schedule;
import poolshift.model.Task;

/** Starts from the EDP plan, and puts each pump back where it fits best within its motor's limits. */
final class EdpPlus {
    private EdpPlus() {}

    static Schedule plan(Problem problem) {
        List<Task> tasks = problem.tasks();
        Schedule schedule = Edp.plan(problem);
        long[] residualW = schedule.load(tasks).toWatts();
        for (int slot = 0; slot < residualW.length; slot++) {
            residualW[slot] -= problem.target().wattsAt(slot);
        }
        CheapestRow cheapest = new CheapestRow(problem.slots());
        long[] prices = new long[problem.slots()];
        for (int turn = 0; turn < 3 * tasks.size(); turn++) {
            int row = turn % tasks.size();
            Task task = tasks.get(row);
            for (int slot = task.fromSlot(); slot < task.untilSlot(); slot++) {
                residualW[slot] -= schedule.isOn(row, slot) ? task.powerW() : 0;
                prices[slot] = 2 * residualW[slot] + task.powerW();
            }
            cheapest.find(task, prices, task.powerW() / 4);
            cheapest.writeTo(schedule, row, task);
            for (int slot = task.fromSlot(); slot < task.untilSlot(); slot++) {
                residualW[slot] += schedule.isOn(row, slot) ? task.powerW() : 0;
            }
        }
        return schedule;
    }
}
