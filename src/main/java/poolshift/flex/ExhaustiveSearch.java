package poolshift.flex;

import java.util.List;
import poolshift.model.Task;
import poolshift.plan.Problem;
import poolshift.plan.Room;

/** Decides small cases with mixed powers by trying every schedule, slot by slot, within a fixed number of steps. */
final class ExhaustiveSearch {
    private static final int MAX_STEPS = 5_000_000;

    /** Pumps times slots, which is also how deep the search recurses. */
    private static final int MAX_CHOICES = 1500;

    private final Problem problem;
    private final List<Task> tasks;
    private final int[] slotsRun;
    private final Room room;
    private int steps;

    private ExhaustiveSearch(Problem problem) {
        this.problem = problem;
        tasks = problem.tasks();
        slotsRun = new int[tasks.size()];
        room = new Room(problem);
    }

    static Verdict decide(Problem problem) {
        if ((problem.tasks().size() + 1L) * problem.slots() > MAX_CHOICES) {
            return Verdict.UNDECIDED;
        }
        ExhaustiveSearch search = new ExhaustiveSearch(problem);
        if (search.completes(0)) {
            return Verdict.ADEQUATE;
        }
        return search.steps > MAX_STEPS ? Verdict.UNDECIDED : Verdict.INADEQUATE;
    }

    private boolean completes(int slot) {
        if (slot == problem.slots()) {
            return true;
        }
        long availableW = 0;
        for (int row = 0; row < tasks.size(); row++) {
            availableW += mayRun(row, slot) ? tasks.get(row).powerW() : 0;
        }
        return completes(slot, 0, problem.target().wattsAt(slot), availableW);
    }

    /** Whether the pumps from this row on can draw just {@code leftW} in the slot, and the day then be finished. */
    private boolean completes(int slot, int row, long leftW, long availableW) {
        if (++steps > MAX_STEPS || leftW < 0 || leftW > availableW) {
            return false;
        }
        if (row == tasks.size()) {
            return completes(slot + 1);
        }
        Task task = tasks.get(row);
        if (!mayRun(row, slot)) {
            return completes(slot, row + 1, leftW, availableW);
        }
        slotsRun[row]++;
        room.take(row, slot, task.powerW());
        boolean found =
                room.fits(row, slot, 0) && completes(slot, row + 1, leftW - task.powerW(), availableW - task.powerW());
        room.take(row, slot, -task.powerW());
        slotsRun[row]--;
        boolean mayWait = task.minSlots() - slotsRun[row] < task.untilSlot() - slot;
        return found || (mayWait && completes(slot, row + 1, leftW, availableW - task.powerW()));
    }

    private boolean mayRun(int row, int slot) {
        return tasks.get(row).allows(slot) && slotsRun[row] < tasks.get(row).maxSlots();
    }
}
