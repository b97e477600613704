package poolshift.control.planning;

import java.util.BitSet;
import java.util.List;
import poolshift.model.Schedule;
import poolshift.model.Task;
import poolshift.plan.Problem;

/**
 * One run for each task, where most of the target is still unused. It stands in for a planner that fails, since the
 * rules alone would start every pump at its last moment. It makes one pass, and so may run on the control thread.
 */
final class Stopgap {
    private static final long SHUNNED_W = 1L << 45;

    private Stopgap() {}

    static Schedule schedule(Problem problem) {
        List<Task> tasks = problem.tasks();
        long[] unusedW = problem.target().toWatts();
        // The limiter will keep each limit. Runs that avoid them lose the least to it.
        BitSet limited = new BitSet();
        problem.limits().stream()
                .filter(limit -> limit.untilSlot() - limit.fromSlot() < unusedW.length)
                .forEach(limit -> limited.set(limit.fromSlot(), limit.untilSlot()));
        limited.stream().forEach(slot -> unusedW[slot] -= SHUNNED_W);
        Schedule schedule = new Schedule(tasks.size(), unusedW.length);
        for (int row = 0; row < tasks.size(); row++) {
            Task task = tasks.get(row);
            if (task.minSlots() == 0) {
                continue;
            }
            boolean running = task.motor().running();
            int earliest = task.fromSlot() + (running ? 0 : task.motor().lockedSlots());
            int slots = Math.max(task.minSlots(), running ? 0 : task.motor().minOnSlots());
            int from = running ? earliest : bestStart(unusedW, earliest, task.untilSlot(), slots);
            schedule.setRun(row, from, from + slots);
            for (int slot = from; slot < from + slots; slot++) {
                unusedW[slot] -= task.powerW();
            }
        }
        return schedule;
    }

    private static int bestStart(long[] unusedW, int fromSlot, int untilSlot, int slots) {
        int best = fromSlot;
        long gainW = 0;
        long bestGainW = 0;
        for (int start = fromSlot + 1; start + slots <= untilSlot; start++) {
            gainW += unusedW[start + slots - 1] - unusedW[start - 1];
            if (gainW > bestGainW) {
                bestGainW = gainW;
                best = start;
            }
        }
        return best;
    }
}
