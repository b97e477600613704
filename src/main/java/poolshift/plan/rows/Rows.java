package poolshift.plan.rows;

import java.util.List;
import poolshift.model.Motor;
import poolshift.model.Profile;
import poolshift.model.Schedule;
import poolshift.model.Task;

/** Quick questions about the rows of a schedule, for the planners alone. The checker has its own answers. */
public final class Rows {
    /** A residual beyond this, a terawatt, is cut to it, so that sums of penalties cannot overflow. */
    private static final long MAX_RESIDUAL_WATTS = 1L << 40;

    private Rows() {}

    /** Load less target, for each slot. */
    public static long[] residualWatts(List<Task> tasks, Schedule schedule, Profile target) {
        return residualWatts(schedule.load(tasks), target);
    }

    public static long[] residualWatts(Profile load, Profile target) {
        long[] watts = load.toWatts();
        for (int slot = 0; slot < watts.length; slot++) {
            watts[slot] -= Math.min(MAX_RESIDUAL_WATTS, target.wattsAt(slot));
        }
        return watts;
    }

    /** The runs of a row, but for one that the motor is already in. */
    public static int starts(Task task, Schedule schedule, int row) {
        boolean goesOn = task.motor().running() && task.windowSlots() > 0 && schedule.isOn(row, task.fromSlot());
        return schedule.runs(row) - (goesOn ? 1 : 0);
    }

    /** The slots that a row lacks of its task's least. */
    public static int missing(Task task, Schedule schedule, int row) {
        return Math.max(0, task.minSlots() - schedule.slotsOn(row));
    }

    public static void addWhereOn(Schedule schedule, int row, long[] slotsW, long watts) {
        for (int word = 0; word < schedule.words(); word++) {
            for (long rest = schedule.word(row, word); rest != 0; rest &= rest - 1) {
                slotsW[word * Long.SIZE + Long.numberOfTrailingZeros(rest)] += watts;
            }
        }
    }

    public static void copy(Schedule from, int fromRow, Schedule to, int toRow) {
        for (int word = 0; word < Math.min(from.words(), to.words()); word++) {
            to.setWord(toRow, word, from.word(fromRow, word));
        }
    }

    public static boolean same(Schedule one, Schedule other, int row) {
        for (int word = 0; word < one.words(); word++) {
            if (one.word(row, word) != other.word(row, word)) {
                return false;
            }
        }
        return true;
    }

    /** Whether a row that lies inside its window also keeps its hours and its motor's limits. */
    public static boolean valid(Task task, Schedule schedule, int row) {
        int slotsOn = schedule.slotsOn(row);
        return task.minSlots() <= slotsOn && slotsOn <= task.maxSlots() && keepsLimits(task, schedule, row);
    }

    public static boolean keepsLimits(Task task, Schedule schedule, int row) {
        Motor motor = task.motor();
        if (motor.unlimited()) {
            return true;
        }
        boolean on = motor.running();
        int slot = Math.min(task.untilSlot(), schedule.next(row, task.fromSlot(), !on));
        int mayEndAt = task.fromSlot() + Math.min(task.windowSlots(), motor.lockedSlots());
        while (slot < task.untilSlot() && slot >= mayEndAt) {
            on = !on;
            mayEndAt = on ? slot + motor.minOnSlots() : Math.min(task.untilSlot(), slot + motor.minOffSlots());
            slot = Math.min(task.untilSlot(), schedule.next(row, slot, !on));
        }
        return slot >= mayEndAt && starts(task, schedule, row) <= motor.startsLeft();
    }
}
