package poolshift.plan;

import java.util.Arrays;
import java.util.List;
import poolshift.model.Task;

/** Facts about a whole list of tasks. A closed pool, which never runs, counts for nothing in them. */
public final class Tasks {
    private Tasks() {}

    /** For each slot, the power of all the pumps that may run in it. */
    public static long[] availableWatts(List<Task> tasks, int slots) {
        long[] steps = new long[slots + 1];
        for (Task task : tasks) {
            if (task.maxSlots() > 0) {
                steps[task.fromSlot()] += task.powerW();
                steps[task.untilSlot()] -= task.powerW();
            }
        }
        for (int slot = 1; slot < slots; slot++) {
            steps[slot] += steps[slot - 1];
        }
        return Arrays.copyOf(steps, slots);
    }

    /** The power that all the pumps share, or 0 if they differ or there are none. */
    public static int commonPowerW(List<Task> tasks) {
        int powerW = 0;
        for (Task task : tasks) {
            if (task.maxSlots() > 0 && task.powerW() != powerW) {
                if (powerW != 0) {
                    return 0;
                }
                powerW = task.powerW();
            }
        }
        return powerW;
    }

    public static List<Task> withoutLimits(List<Task> tasks) {
        return unlimited(tasks)
                ? tasks
                : tasks.stream().map(Task::withoutLimits).toList();
    }

    /** Whether no motor has a limit that a choice of slots could break. */
    public static boolean unlimited(List<Task> tasks) {
        for (Task task : tasks) {
            if (!task.motor().unlimited()) {
                return false;
            }
        }
        return true;
    }

    /** The tasks' rows by earliest deadline, and in their own order in a tie. */
    static int[] byDeadline(List<Task> tasks, int slots) {
        int[] next = new int[slots + 2];
        // A million tasks do not fit the processor's cache, so they are read only once.
        int[] deadlines = new int[tasks.size()];
        for (int row = 0; row < deadlines.length; row++) {
            deadlines[row] = tasks.get(row).untilSlot();
            next[deadlines[row] + 1]++;
        }
        for (int slot = 1; slot < next.length; slot++) {
            next[slot] += next[slot - 1];
        }
        int[] rows = new int[tasks.size()];
        for (int row = 0; row < rows.length; row++) {
            rows[next[deadlines[row]]++] = row;
        }
        return rows;
    }
}
