package poolshift.plan;

import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import poolshift.model.Schedule;
import poolshift.model.Task;
import poolshift.plan.rows.Rows;

/**
 * Decides who gets the limits' room, for mixed powers or motor limits. Between walls a search stalls, since no pump
 * leaves a full slot for another's sake. So pumps may first exceed a limit at {@link Tolls}. Then the excess is
 * cleared, and the pumps left worst off push others aside.
 */
final class Rationing {
    private static final int ROUNDS = 40;
    private static final int LEAST_SWEEPS = 5;

    /** How much steeper the tolls grow over those rounds, and then in each sweep through the rows still in excess. */
    private static final double STEEPENING = 30;

    private static final double CLEARING_STEEPENING = 1.6;
    private static final int CLEARING_SWEEPS = 8;

    /** In cells of {@link CheapestRow}. */
    private static final long WORK_TO_PUSH = 10_000_000;

    private static final int MAX_PUSHES = 100;

    private static final int NEARLY_ALL_BUT_ONE_IN = 50;

    /** A prime above any fleet's size. Its multiples scatter the rows, which often come a feeder at a time. */
    private static final long STRIDE = 1_000_000_007;

    private final List<Task> tasks;
    private final Refitter refitter;
    private final Room emptyRoom;

    Rationing(List<Task> tasks, LimitTree tree, Refitter refitter) {
        this.tasks = tasks;
        this.refitter = refitter;
        emptyRoom = new Room(tree);
    }

    /** Refits every row at least once, and ends within the limits. */
    void search() {
        int pumps = tasks.size();
        Tolls tolls = new Tolls(emptyRoom.tree(), refitter.schedule().slots());
        int turns = Math.max(Math.min(pumps, Descent.PUMPS_BETWEEN_PRICINGS), pumps * LEAST_SWEEPS / ROUNDS);
        long turn = 0;
        for (int round = 0; round < ROUNDS; round++) {
            for (int i = 0; i < turns; i++) {
                refitter.refitAtTolls(scattered(turn++), tolls);
            }
            refitter.gatherPenalties();
            tolls.gather(refitter.room());
            tolls.steepen(StrictMath.pow(STEEPENING, 1.0 / ROUNDS));
        }
        for (int sweep = 0; sweep < CLEARING_SWEEPS; sweep++) {
            tolls.steepen(CLEARING_STEEPENING);
            forRowsInExcess(row -> refitter.refitAtTolls(row, tolls));
        }
        clearExcess();
        handOutWhatIsLeft();
        pushForWorstOff(0);
    }

    /**
     * Brings a schedule whose rows keep their locks within the limits, and returns the number of changes. First those
     * make way that lose nothing by it, then those that will lack one slot, then two, and so on.
     */
    int clearExcess() {
        int changes = 0;
        for (int level = 0;
                level < refitter.schedule().slots() && refitter.room().isExceeded();
                level += 1 + level / 8) {
            int mostMissing = level;
            changes += forRowsInExcess(
                    row -> (mostMissing == 0 || lacking(row) < mostMissing) && refitter.makeWay(row, mostMissing));
        }
        return changes + forRowsInExcess(refitter::refitAtPenalties);
    }

    /** Offers the pumps that lack hours the room that others have left, and returns the number of rows changed. */
    int handOutWhatIsLeft() {
        int changes = 0;
        for (double before = Double.MAX_VALUE; refitter.shortCost() > 0 && refitter.shortCost() < before; ) {
            before = refitter.shortCost();
            for (int row = 0; row < tasks.size(); row++) {
                changes += missing(row) > 0 && refitter.refit(row) ? 1 : 0;
            }
        }
        return changes;
    }

    /** Whether a pump that lacks hours is kept out of a slot by other pumps, and not by a limit alone. */
    boolean crowdsAnyOut() {
        return IntStream.range(0, tasks.size()).anyMatch(this::isCrowdedOut);
    }

    /** Whether pumps lacked hours in another schedule too, and nearly all of them just as many. */
    boolean sharesAsIn(Schedule other) {
        int differing = 0;
        boolean anyLacked = false;
        for (int row = 0; row < tasks.size(); row++) {
            Task task = tasks.get(row);
            int lacked = task.minSlots();
            for (int slot = task.fromSlot(); slot < Math.min(task.untilSlot(), other.slots()) && lacked > 0; slot++) {
                lacked -= other.isOn(row, slot) ? 1 : 0;
            }
            anyLacked |= lacked > 0;
            differing += lacked == missing(row) ? 0 : 1;
        }
        return anyLacked && differing <= tasks.size() / NEARLY_ALL_BUT_ONE_IN;
    }

    /**
     * Lets each pump that is crowded out, the worst off first, try to take its hours from others.
     *
     * @param leastGainSlots what a push must gain to stand, in slots of the pump that pushes
     */
    void pushForWorstOff(int leastGainSlots) {
        long workLimit = refitter.work() + WORK_TO_PUSH;
        BitSet failed = new BitSet();
        for (int push = 0; push < MAX_PUSHES && refitter.work() < workLimit; push++) {
            int worst = -1;
            int mostMissing = 0;
            for (int row = failed.nextClearBit(0); row < tasks.size(); row = failed.nextClearBit(row + 1)) {
                if (lacking(row) > mostMissing && isCrowdedOut(row)) {
                    worst = row;
                    mostMissing = lacking(row);
                }
            }
            if (worst < 0) {
                return;
            }
            failed.set(worst, !push(worst, leastGainSlots));
        }
    }

    /** It is all undone unless the shortfall then costs less. */
    private boolean push(int pusher, int leastGainSlots) {
        Schedule before = refitter.schedule().copy();
        double shortCost = refitter.shortCost();
        double costToBeat = shortCost - leastGainSlots * refitter.costOfFirstSlot(pusher);
        if (!refitter.insist(pusher)) {
            return false;
        }
        clearExcess();
        boolean gained = refitter.shortCost() < shortCost && refitter.shortCost() <= costToBeat;
        for (int row = 0; row < tasks.size() && !gained; row++) {
            refitter.restoreRow(before, row);
        }
        return gained;
    }

    /** Goes once through the rows that run where a limit is exceeded, and counts those that the refit changes. */
    private int forRowsInExcess(IntPredicate refit) {
        int changes = 0;
        boolean exceeded = refitter.room().isExceeded();
        for (int turn = 0; turn < tasks.size() && exceeded; turn++) {
            int row = scattered(turn);
            if (refitter.room().crowds(refitter.schedule(), row) && refit.test(row)) {
                changes++;
            }
        }
        return changes;
    }

    private boolean isCrowdedOut(int row) {
        Task task = tasks.get(row);
        boolean lacksHours = missing(row) > 0;
        for (int slot = task.fromSlot(); lacksHours && slot < task.untilSlot(); slot++) {
            if (!refitter.schedule().isOn(row, slot)
                    && !refitter.room().fits(row, slot, task.powerW())
                    && emptyRoom.fits(row, slot, task.powerW())) {
                return true;
            }
        }
        return false;
    }

    private int lacking(int row) {
        return missing(row) + tasks.get(row).lostSlots();
    }

    private int missing(int row) {
        return Rows.missing(tasks.get(row), refitter.schedule(), row);
    }

    private int scattered(long turn) {
        return (int) (turn * STRIDE % tasks.size());
    }
}
