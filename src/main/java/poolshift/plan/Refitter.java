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
 * <p>A slot in which a limit has no room for the pump is barred, unless the refit says otherwise. A slot that the pump
 * then lacks costs more than any mismatch, and each further one more than the last, which shares a shortfall out.
 */
final class Refitter {
    /** The weight w is the power of this share of the fleet, and of no fewer than this many pumps. */
    private static final int WEIGHT_ONE_PUMP_IN = 20;

    private static final int LEAST_WEIGHT_PUMPS = 16;

    /** A start costs as much as this many slots that are each one pump off in the squares alone. */
    private static final int START_COST = 12;

    /** Each further slot that a pump lacks costs one part in this many of the first slot's cost more. */
    private static final int UNFAIRNESS_ONE_IN = 2;

    /** What a watt of a pump pays to run in a limited slot, or {@link CheapestRow#BARRED}. */
    private interface Charge {
        long of(int part, int slot, int powerW);
    }

    private final Problem problem;
    private final List<Task> tasks;
    private final @Nullable Schedule inForce;
    private final CheapestRow cheapest;
    private final long weightW;
    private final long startPenalty;
    private final long[] penalties;

    /** What each slot has gathered by staying off its target. */
    private final long[] gatheredW;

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
        gatheredW = new long[problem.slots()];
        schedule = draft;
        residualW = Rows.residualWatts(tasks, draft, problem.target());
        emptyRoom = new Room(tree);
        room = new Room(tree, tasks, draft);
        LongSummaryStatistics residuals = Arrays.stream(residualW).summaryStatistics();
        long rangeW = Math.min(2 * tree.powerW(TOP), Math.max(0, residuals.getMax()) - Math.min(0, residuals.getMin()));
        missingPenalty = 2 * rangeW + 4 * weightW + tree.powerW(TOP) / 2;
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

    void restoreRow(Schedule earlier, int row) {
        if (!Rows.same(earlier, schedule, row)) {
            int powerW = tasks.get(row).powerW();
            Rows.addWhereOn(schedule, row, residualW, -powerW);
            room.takeRow(schedule, row, -powerW);
            Rows.copy(earlier, row, schedule, row);
            Rows.addWhereOn(schedule, row, residualW, powerW);
            room.takeRow(schedule, row, powerW);
        }
    }

    /** Refits every row that breaks a rule or lacks hours, and returns the number that it changed. */
    int mendAll() {
        int mended = 0;
        for (int row = 0; row < tasks.size(); row++) {
            if (!Rows.valid(tasks.get(row), schedule, row) && refitAtPenalties(row)) {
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
        return takeCheapest(row, this::wall, task.windowSlots());
    }

    /** Refits a row with a penalty for each slot in the place of 2w|r|, whose corner at 0 is what stalls a search. */
    boolean refitAtPenalties(int row) {
        return refitAtPenalties(row, this::wall, tasks.get(row).windowSlots());
    }

    /** The same, where the row may exceed a limit at a toll. */
    boolean refitAtTolls(int row, Tolls tolls) {
        return refitAtPenalties(row, (part, slot, powerW) -> tolls.of(room, part, slot, powerW), 1);
    }

    /** The same, where the row exceeds limits as far as it must to get its hours. */
    boolean insist(int row) {
        Charge fine = (part, slot, powerW) -> room.leftW(part, slot) < powerW ? missingPenalty : 0;
        return refitAtPenalties(row, fine, tasks.get(row).windowSlots());
    }

    /** The same, where the row leaves slots that are over a limit until it lacks so many, with those it has lost. */
    boolean makeWay(int row, int mostMissing) {
        int weight = tasks.get(row).windowSlots();
        // Halfway between the cost of the last slot that it is to give up, and that of the next.
        long fine = weight * (missingPenalty + missingPenalty / UNFAIRNESS_ONE_IN * (2L * mostMissing - 1) / 2);
        Charge charge = (part, slot, powerW) ->
                room.leftW(part, slot) >= powerW ? 0 : schedule.isOn(row, slot) ? fine : CheapestRow.BARRED;
        return refitAtPenalties(row, charge, weight);
    }

    private long wall(int part, int slot, int powerW) {
        return room.leftW(part, slot) < powerW ? CheapestRow.BARRED : 0;
    }

    private boolean refitAtPenalties(int row, Charge charge, int shortWeight) {
        Task task = tasks.get(row);
        for (int slot = task.fromSlot(); slot < task.untilSlot(); slot++) {
            long othersW = residualW[slot] - (schedule.isOn(row, slot) ? task.powerW() : 0);
            penalties[slot] = 2 * (othersW + gatheredW[slot]) + task.powerW();
        }
        return takeCheapest(row, charge, shortWeight);
    }

    /** A penalty gathers its slot's residual, up to w: the method of multipliers for the term 2w|r|. */
    void gatherPenalties() {
        Arrays.setAll(
                gatheredW, slot -> Math.max(-weightW, Math.min(weightW, gatheredW[slot] + residualW[slot] * 3 / 4)));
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

    double costOfFirstSlot(int row) {
        return (double) tasks.get(row).powerW() * missingPenalty;
    }

    private long penaltyOfMissing(Task task, int slots) {
        return missingPenalty * slots
                + missingPenalty / UNFAIRNESS_ONE_IN * slots * (slots - 1 + 2L * task.lostSlots()) / 2;
    }

    /** A row in force stays unless changing it saves about half a slot of the pump's energy. */
    private long keepBonus(int row) {
        return inForce != null && Rows.same(schedule, inForce, row) ? weightW : 0;
    }

    /** @param shortWeight 1 where tolls weigh a slot; elsewhere a whole row may have to move to gain one */
    private boolean takeCheapest(int row, Charge charge, int shortWeight) {
        Task task = tasks.get(row);
        room.takeRow(schedule, row, -task.powerW());
        boolean mayGoShort = tree.partOf(row) != TOP && addCharges(task, tree.partOf(row), charge);
        IntToLongFunction shortPenalty = mayGoShort ? slots -> shortWeight * penaltyOfMissing(task, slots) : null;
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

    /** Tells whether a limit touches the slots in which the motor may be off. */
    private boolean addCharges(Task task, int part, Charge charge) {
        boolean touched = false;
        for (int slot = Locks.lockedOnUntil(task); slot < task.untilSlot(); slot++) {
            long ceilingW = emptyRoom.leftW(part, slot);
            if (ceilingW < LimitTree.NO_LIMIT_W) {
                long added = ceilingW < task.powerW() ? CheapestRow.BARRED : charge.of(part, slot, task.powerW());
                penalties[slot] = added == CheapestRow.BARRED ? added : penalties[slot] + added;
                touched = true;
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
