package poolshift.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;
import poolshift.model.Schedule;
import poolshift.model.Task;

/**
 * A schedule in which one pump at a time is put back at its cheapest, against what the others leave of the target.
 *
 * <p>A slot whose load is r above its target costs r² + 2w|r|. The square spreads an error that cannot be avoided,
 * and the weight w keeps it from spreading into slots that could have been met. A start costs a little, and so does
 * leaving the plan in force. The penalties given to {@link CheapestRow} are these costs divided by the pump's power.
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
    private Schedule schedule;
    private long[] residualW;

    Refitter(Problem problem, Schedule draft) {
        this.problem = problem;
        tasks = problem.tasks();
        inForce = problem.inForce();
        cheapest = new CheapestRow(problem.slots());
        long meanW = (long) tasks.stream().mapToInt(Task::powerW).average().orElse(0);
        weightW = meanW * Math.max(LEAST_WEIGHT_PUMPS, tasks.size() / WEIGHT_ONE_PUMP_IN);
        startPenalty = START_COST * meanW;
        penalties = new long[problem.slots()];
        schedule = draft;
        residualW = Rows.residualWatts(problem, draft);
    }

    Schedule schedule() {
        return schedule;
    }

    long work() {
        return cheapest.work();
    }

    void restore(Schedule earlier) {
        schedule = earlier;
        residualW = Rows.residualWatts(problem, earlier);
    }

    /** Refits every row that breaks a limit, and returns their number. */
    int mendAll() {
        long[] noPenaltiesW = new long[penalties.length];
        int mended = 0;
        for (int row = 0; row < tasks.size(); row++) {
            if (!Rows.valid(tasks.get(row), schedule, row)) {
                refitAtPenalties(row, noPenaltiesW);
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
        return takeCheapest(task, row);
    }

    /** Refits a row with a penalty for each slot in the place of 2w|r|, whose corner at 0 is what stalls a search. */
    void refitAtPenalties(int row, long[] penaltiesW) {
        Task task = tasks.get(row);
        for (int slot = task.fromSlot(); slot < task.untilSlot(); slot++) {
            long othersW = residualW[slot] - (schedule.isOn(row, slot) ? task.powerW() : 0);
            penalties[slot] = 2 * (othersW + penaltiesW[slot]) + task.powerW();
        }
        takeCheapest(task, row);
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

    /** A row in force stays unless changing it saves about half a slot of the pump's energy. */
    private long keepBonus(int row) {
        return inForce != null && Rows.same(schedule, inForce, row) ? weightW : 0;
    }

    private boolean takeCheapest(Task task, int row) {
        int starts = Rows.starts(task, schedule, row);
        long present = startPenalty * starts - keepBonus(row);
        for (int slot = task.fromSlot(); slot < task.untilSlot(); slot++) {
            present += schedule.isOn(row, slot) ? penalties[slot] : 0;
        }
        if (cheapest.find(task, penalties, startPenalty) >= present && Rows.valid(task, schedule, row)) {
            return false;
        }
        addToResidual(row, -task.powerW());
        cheapest.writeTo(schedule, row, task);
        addToResidual(row, task.powerW());
        return true;
    }

    private void addToResidual(int row, int watts) {
        for (int word = 0; word < schedule.words(); word++) {
            for (long rest = schedule.word(row, word); rest != 0; rest &= rest - 1) {
                residualW[word * Long.SIZE + Long.numberOfTrailingZeros(rest)] += watts;
            }
        }
    }
}
