package poolshift.plan;

import static poolshift.plan.LimitTree.TOP;

import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;
import poolshift.model.Schedule;
import poolshift.model.Task;
import poolshift.plan.rows.CheapestRow;
import poolshift.plan.rows.Rows;

/**
 * A schedule in which one pump at a time is put back at its cheapest, against what the others leave of the target.
 *
 * <p>A slot whose load is r above its target costs r² + 2w|r|. The square spreads an error that cannot be avoided,
 * and the weight w keeps it from spreading into slots that could have been met. A start costs a little, and so does
 * leaving the plan in force. The penalties given to {@link CheapestRow} are these costs divided by the pump's power.
 *
 * <p>A slot in which a limit has no room for the pump is barred, unless {@link Tolls} are given. A slot that the pump
 * then lacks costs more than any mismatch, and each further one more than the last, which shares a shortfall out.
 */
final class Refitter {
    /** The weight w is the power of this share of the fleet, and of no fewer than this many pumps. */
    private static final int WEIGHT_ONE_PUMP_IN = 20;

    private static final int LEAST_WEIGHT_PUMPS = 16;

    /** A start costs as much as this many slots that are each one pump off in the squares alone. */
    private static final int START_COST = 12;

    private final Problem problem;
    private final List<Task> tasks;
    private final @Nullable Schedule inForce;
    private final CheapestRow cheapest;
    private final long weightW;
    private final long startPenalty;
    private final long[] penalties;
    private final LimitTree tree;
    private final Room emptyRoom;

    /** More than a pump can gain by moving one slot. */
    private final long missingPenalty;

    private Schedule schedule;
    private long[] residualW;
    private Room room;

    Refitter(Problem problem, LimitTree tree, Schedule draft) {
        this.tree = tree;
        this.problem = problem;
        tasks = problem.tasks();
        inForce = problem.inForce();
        cheapest = new CheapestRow(problem.slots());
        long meanW = (long) tasks.stream().mapToInt(Task::powerW).average().orElse(0);
        weightW = meanW * Math.max(LEAST_WEIGHT_PUMPS, tasks.size() / WEIGHT_ONE_PUMP_IN);
        startPenalty = START_COST * meanW;
        penalties = new long[problem.slots()];
        schedule = draft;
        residualW = Rows.residualWatts(tasks, draft, problem.target());
        emptyRoom = new Room(tree);
        room = new Room(tree, tasks, draft);
        LongSummaryStatistics residuals = Arrays.stream(residualW).summaryStatistics();
        long rangeW = Math.min(2 * tree.powerW(TOP), Math.max(0, residuals.getMax()) - Math.min(0, residuals.getMin()));
        missingPenalty = (long) (1 * (2 * rangeW + 4 * weightW + tree.powerW(TOP) / 2));
    }

    Schedule schedule() {
        return schedule;
    }

    Room room() {
        return room;
    }

    long work() {
        return cheapest.work();
    }

    void restore(Schedule earlier) {
        schedule = earlier;
        residualW = Rows.residualWatts(tasks, earlier, problem.target());
        room = new Room(tree, tasks, earlier);
    }

    /** Refits every row that breaks a rule or lacks hours, and returns the number that it changed. */
    int mendAll() {
        long[] noPenaltiesW = new long[penalties.length];
        int mended = 0;
        for (int row = 0; row < tasks.size(); row++) {
            if (!Rows.valid(tasks.get(row), schedule, row) && refitAtPenalties(row, noPenaltiesW, null)) {
                mended++;
            }
        }
        return mended;
    }

    /** Lowers the {@link #cost()} as far as this row can, and tells whether it changed. */
    boolean refit(int row) {
        Task task = tasks.get(row);
        long powerW = task.powerW();
        for (int slot = task.fromSlot(); slot < task.untilSlot(); slot++) {
            long othersW = residualW[slot] - (schedule.isOn(row, slot) ? powerW : 0);
            long addedMismatchW = Math.abs(othersW + powerW) - Math.abs(othersW);
            penalties[slot] = 2 * othersW + powerW + 2 * weightW * addedMismatchW / powerW;
        }
        return takeCheapest(task, row, null);
    }

    /** Refits a row with a penalty for each slot in the place of 2w|r|, whose corner at 0 is what stalls a search. */
    boolean refitAtPenalties(int row, long[] penaltiesW, @Nullable Tolls tolls) {
        Task task = tasks.get(row);
        for (int slot = task.fromSlot(); slot < task.untilSlot(); slot++) {
            long othersW = residualW[slot] - (schedule.isOn(row, slot) ? task.powerW() : 0);
            penalties[slot] = 2 * (othersW + penaltiesW[slot]) + task.powerW();
        }
        return takeCheapest(task, row, tolls);
    }

    /** A penalty gathers its slot's residual, up to w: the method of multipliers for the term 2w|r|. */
    long nextPenaltyW(int slot, long penaltyW) {
        return Math.max(-weightW, Math.min(weightW, penaltyW + residualW[slot] * 3 / 4));
    }

    double cost() {
        double cost = 0;
        for (long watts : residualW) {
            cost += (double) watts * watts + 2.0 * weightW * Math.abs(watts);
        }
        for (int row = 0; row < tasks.size(); row++) {
            Task task = tasks.get(row);
            cost += (double) task.powerW() * (startPenalty * Rows.starts(task, schedule, row) - keepBonus(row));
        }
        return cost;
    }

    /** What the slots that pumps lack cost. It outranks the {@link #cost()}. */
    double shortCost() {
        double cost = 0;
        for (int row = 0; row < tasks.size() && !tree.isFlat(); row++) {
            Task task = tasks.get(row);
            cost += (double) task.powerW() * penaltyOfMissing(task, Rows.missing(task, schedule, row));
        }
        return cost;
    }

    private long penaltyOfMissing(Task task, int slots) {
        return missingPenalty * slots + missingPenalty / 4 * slots * (slots - 1 + 2 * task.lostSlots()) / 2;
    }

    /** Whether a row lacks hours, and is kept out of a slot by other pumps and not by a limit alone. */
    boolean isCrowdedOut(int row) {
        Task task = tasks.get(row);
        boolean lacksHours = Rows.missing(task, schedule, row) > 0;
        for (int slot = task.fromSlot(); lacksHours && slot < task.untilSlot(); slot++) {
            if (!schedule.isOn(row, slot)
                    && !room.fits(row, slot, task.powerW())
                    && emptyRoom.fits(row, slot, task.powerW())) {
                return true;
            }
        }
        return false;
    }

    /** A row in force stays unless changing it saves about half a slot of the pump's energy. */
    private long keepBonus(int row) {
        return inForce != null && Rows.same(schedule, inForce, row) ? weightW : 0;
    }

    private boolean takeCheapest(Task task, int row, @Nullable Tolls tolls) {
        room.takeRow(schedule, row, -task.powerW());
        boolean mayGoShort = tree.partOf(row) != TOP && addLimits(task, tree.partOf(row), tolls);
        // Between walls there is no toll to weigh a slot against, and a whole row may have to move to gain it.
        long weight = tolls == null ? task.windowSlots() : 1;
        IntToLongFunction shortPenalty = mayGoShort ? slots -> weight * penaltyOfMissing(task, slots) : null;
        long present = presentPenalty(task, row, shortPenalty);
        boolean changes = cheapest.find(task, penalties, startPenalty, shortPenalty) < present;
        if (changes) {
            Rows.addWhereOn(schedule, row, residualW, -task.powerW());
            cheapest.writeTo(schedule, row, task);
            Rows.addWhereOn(schedule, row, residualW, task.powerW());
        }
        room.takeRow(schedule, row, task.powerW());
        return changes;
    }

    /** Bars or tolls the slots of a task's window, and tells whether a limit touches it. */
    private boolean addLimits(Task task, int part, @Nullable Tolls tolls) {
        boolean touched = false;
        for (int slot = Locks.lockedOnUntil(task); slot < task.untilSlot(); slot++) {
            long ceilingW = emptyRoom.leftW(part, slot);
            if (ceilingW < LimitTree.NO_LIMIT_W) {
                touched = true;
                if ((tolls == null ? room.leftW(part, slot) : ceilingW) < task.powerW()) {
                    penalties[slot] = CheapestRow.BARRED;
                } else if (tolls != null) {
                    penalties[slot] += tolls.of(room, part, slot, task.powerW());
                }
            }
        }
        return touched;
    }

    /** The penalty of a row as it stands, which is endless if it breaks a rule. */
    private long presentPenalty(Task task, int row, @Nullable IntToLongFunction shortPenalty) {
        int missing = Rows.missing(task, schedule, row);
        if ((missing > 0 && shortPenalty == null)
                || schedule.slotsOn(row) > task.maxSlots()
                || !Rows.keepsLimits(task, schedule, row)) {
            return Long.MAX_VALUE;
        }
        long present = startPenalty * Rows.starts(task, schedule, row) - keepBonus(row);
        for (int slot = task.fromSlot(); slot < task.untilSlot(); slot++) {
            if (schedule.isOn(row, slot)) {
                if (penalties[slot] == CheapestRow.BARRED) {
                    return Long.MAX_VALUE;
                }
                present += penalties[slot];
            }
        }
        return shortPenalty == null ? present : present + shortPenalty.applyAsLong(missing);
    }
}
