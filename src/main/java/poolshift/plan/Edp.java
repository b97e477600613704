package poolshift.plan;

import java.util.List;
import java.util.function.IntUnaryOperator;
import poolshift.model.Schedule;
import poolshift.model.Task;
import poolshift.plan.rows.SlotsBySlack;

/**
 * Earliest Deadline Priority, from section IV-A of Hao and Chen's paper.
 *
 * <p>Pumps are placed by earliest deadline. Each takes the slots of its window with the least slack: the power of
 * the pumps not yet placed that could run there, less the supply left. One clause is missing from the paper, and
 * its results need it: a slot with too little supply left for the pump comes last. A slot in which a limit has no
 * room for the pump is skipped.
 */
final class Edp {
    /** A large fleet's tasks lie far apart in memory, and a short loop over the next few waits for all at once. */
    private static final int PUMPS_READ_AHEAD = 128;

    private final Schedule schedule;
    private final long[] supplyW;
    private final SlotsBySlack slots;
    private final Room room;

    /** The row by which the room knows each of the problem's tasks. */
    private final IntUnaryOperator rowInRoom;

    private Edp(Problem problem, Room room, IntUnaryOperator rowInRoom) {
        this.room = room;
        this.rowInRoom = rowInRoom;
        schedule = new Schedule(problem.tasks().size(), problem.slots());
        supplyW = problem.target().toWatts();
        slots = new SlotsBySlack(Tasks.availableWatts(problem.tasks(), problem.slots()), supplyW);
    }

    static Schedule plan(Problem problem, LimitTree tree) {
        return plan(problem, new Room(tree), row -> row);
    }

    /** Plans some of a fleet's tasks in the room that the others leave, which stands for the problem's limits. */
    static Schedule plan(Problem problem, Room room, IntUnaryOperator rowInRoom) {
        Edp edp = new Edp(problem, room, rowInRoom);
        List<Task> tasks = problem.tasks();
        int[] byDeadline = Tasks.byDeadline(tasks, problem.slots());
        boolean spareHours = false;
        for (int from = 0; from < byDeadline.length; from += PUMPS_READ_AHEAD) {
            int until = Math.min(byDeadline.length, from + PUMPS_READ_AHEAD);
            for (int i = from; i < until; i++) {
                spareHours |= edp.leavesSpareHours(tasks.get(byDeadline[i]), byDeadline[i]);
            }
            for (int i = from; i < until; i++) {
                edp.place(tasks.get(byDeadline[i]), byDeadline[i]);
            }
        }
        if (spareHours) {
            for (int row : byDeadline) {
                edp.absorbSurplus(tasks.get(row), row);
            }
        }
        return edp.schedule;
    }

    /** Reads both the task and its row, which brings them into the cache. */
    private boolean leavesSpareHours(Task task, int row) {
        return task.maxSlots() > task.minSlots() + schedule.slotsOn(row);
    }

    private void place(Task task, int row) {
        int part = partOf(row);
        int needed = task.minSlots();
        for (int rank = 0; rank < slots.count() && needed > 0; rank++) {
            int slot = slots.ranked(rank);
            if (task.allows(slot) && supplyW[slot] >= task.powerW() && runIfRoom(task, row, part, slot)) {
                needed--;
            }
        }
        if (needed > 0) {
            // The pump's hours come first, from spent slots if they must.
            slots.includeDark();
            for (int rank = 0; rank < slots.count() && needed > 0; rank++) {
                int slot = slots.ranked(rank);
                if (task.allows(slot) && !schedule.isOn(row, slot) && runIfRoom(task, row, part, slot)) {
                    needed--;
                }
            }
        }
        slots.placed(task, schedule, row);
    }

    private void absorbSurplus(Task task, int row) {
        int part = partOf(row);
        int spare = task.maxSlots() - task.minSlots();
        for (int slot = task.fromSlot(); slot < task.untilSlot() && spare > 0; slot++) {
            if (supplyW[slot] >= task.powerW() && !schedule.isOn(row, slot) && runIfRoom(task, row, part, slot)) {
                spare--;
            }
        }
    }

    private int partOf(int row) {
        return room.tree().partOf(rowInRoom.applyAsInt(row));
    }

    private boolean runIfRoom(Task task, int row, int part, int slot) {
        if (room.leftW(part, slot) < task.powerW()) {
            return false;
        }
        room.takeFrom(part, slot, task.powerW());
        schedule.set(row, slot, true);
        supplyW[slot] -= task.powerW();
        return true;
    }
}
