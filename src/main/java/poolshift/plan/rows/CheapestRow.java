package poolshift.plan.rows;

import java.util.Arrays;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;
import poolshift.model.Motor;
import poolshift.model.Schedule;
import poolshift.model.Task;

/**
 * The cheapest row for one task, given a penalty for each slot and for a start, within its motor's limits.
 *
 * <p>A dynamic programme over (starts made, slots off, slots on). A cell of {@code running} holds the least cost of
 * getting there with the motor on and free to stop, and a cell of {@code rested} with it off and free to start.
 * Starts are only counted when the cheapest row of all has too many.
 */
public final class CheapestRow {
    /** The penalty of a slot that the row must not run in. */
    public static final long BARRED = Long.MAX_VALUE;

    private static final long NEVER = Long.MAX_VALUE / 4;

    /** The penalty of the window's first slots, for each number of them. */
    private final long[] penaltyBefore;

    /** For each boundary in the window, how many slots just before it are not barred. */
    private final int[] clearBefore;

    /** For each number of slots run, what it costs to run no more. */
    private final long[] penaltyOfEnding;

    private boolean anyBarred;
    private long[] running = new long[0];
    private long[] rested = new long[0];
    private long work;

    private Motor motor = Motor.FREE;
    private int window;
    private int leastOn;
    private int mostOn;
    private int locked;
    private long startPenalty;
    private int width;
    private int layerSize;
    private boolean countsStarts;

    private long cost;
    private int endCell;

    /** The slots at which the row found switches, counted from the window's start and latest first. */
    private final int[] switches;

    private int switchCount;

    public CheapestRow(int slots) {
        penaltyBefore = new long[slots + 1];
        clearBefore = new int[slots + 1];
        penaltyOfEnding = new long[slots + 1];
        switches = new int[slots + 4];
    }

    /** The cells filled so far, which is how the search measures its effort. */
    public long work() {
        return work;
    }

    /**
     * Finds the row and returns its cost. Where the limits leave no way to give the pump its hours, the hours win:
     * the row keeps only its window and its lock, with as few starts as it can.
     */
    public long find(Task task, long[] slotPenalties, long penaltyPerStart) {
        return find(task, slotPenalties, penaltyPerStart, null);
    }

    /**
     * The same for a row that may go short. Only such a row may have barred slots, and none in which it is locked on.
     *
     * @param shortPenalty what it costs to lack so many slots, or null if the row must have them all
     */
    public long find(Task task, long[] slotPenalties, long penaltyPerStart, @Nullable IntToLongFunction shortPenalty) {
        window = task.windowSlots();
        anyBarred = false;
        for (int slot = 0; slot < window; slot++) {
            long penalty = slotPenalties[task.fromSlot() + slot];
            anyBarred |= penalty == BARRED;
            penaltyBefore[slot + 1] = penaltyBefore[slot] + (penalty == BARRED ? 0 : penalty);
            clearBefore[slot + 1] = penalty == BARRED ? 0 : clearBefore[slot] + 1;
        }
        motor = task.motor();
        locked = Math.min(window, motor.lockedSlots());
        int reachable = motor.running() ? task.minSlots() : Math.min(task.minSlots(), window - locked);
        leastOn = shortPenalty == null ? reachable : 0;
        mostOn = motor.running() ? Math.max(task.maxSlots(), locked) : task.maxSlots();
        for (int on = leastOn; on <= mostOn; on++) {
            penaltyOfEnding[on] =
                    shortPenalty == null ? 0 : shortPenalty.applyAsLong(Math.max(0, task.minSlots() - on));
        }
        startPenalty = penaltyPerStart;
        // Going short must not hide that the motor's own limits are in the way.
        boolean oneRunFits = motor.startsLeft() > 0 && motor.minOnSlots() <= Math.min(mostOn, window - locked);
        if ((shortPenalty == null || motor.running() || reachable == 0 || oneRunFits)
                && solve(false)
                && (traceBack() <= motor.startsLeft() || (solve(true) && traceBack() >= 0))) {
            return cost;
        }
        motor = new Motor(1, 1, Motor.ANY_STARTS, motor.running(), locked);
        startPenalty = shortPenalty == null ? NEVER / (4L * switches.length) : shortPenalty.applyAsLong(1) / 2;
        solve(false);
        int starts = traceBack();
        return cost - starts * (startPenalty - penaltyPerStart);
    }

    /** Replaces a row with the one last found. */
    public void writeTo(Schedule schedule, int row, Task task) {
        schedule.clear(row);
        for (int i = 0; i < switchCount; i += 2) {
            schedule.setRun(row, task.fromSlot() + switches[i + 1], task.fromSlot() + switches[i]);
        }
    }

    private boolean solve(boolean withStartCount) {
        countsStarts = withStartCount;
        int layers = countsStarts ? motor.startsLeft() + 1 : 1;
        width = mostOn + 1;
        layerSize = (window - leastOn + 1) * width;
        if (running.length < layers * layerSize) {
            running = new long[layers * layerSize];
            rested = new long[layers * layerSize];
        }
        boolean mayStayOff = leastOn == 0 && !motor.running();
        cost = mayStayOff ? penaltyOfEnding[0] : NEVER / 2;
        endCell = -1;
        for (int layer = 0; layer < layers; layer++) {
            for (int off = 0; off <= window - leastOn; off++) {
                int line = layer * layerSize + off * width;
                int lastOn = Math.min(mostOn, window - off);
                if (!countsStarts || layer < layers - 1) {
                    fillRested(line, layer, off, lastOn);
                }
                fillRunning(line, layer, off, lastOn);
                for (int on = leastOn; on <= lastOn; on++) {
                    long total = running[line + on] + penaltyBefore[off + on] + penaltyOfEnding[on];
                    if (total < cost) {
                        cost = total;
                        endCell = line + on;
                    }
                }
            }
        }
        work += (long) layers * layerSize;
        return mayStayOff || endCell >= 0;
    }

    private void fillRested(int line, int layer, int off, int lastOn) {
        boolean hasRun = !countsStarts || layer > 0 || motor.running();
        if (hasRun && off >= motor.minOffSlots()) {
            int stopped = line - motor.minOffSlots() * width;
            int stoppedAt = off - motor.minOffSlots();
            for (int on = 0; on <= lastOn; on++) {
                rested[line + on] =
                        Math.min(rested[line - width + on], running[stopped + on] + penaltyBefore[stoppedAt + on]);
            }
        } else {
            Arrays.fill(rested, line, line + lastOn + 1, NEVER);
        }
        if (layer == 0 && !motor.running() && off >= locked) {
            rested[line] = 0;
        }
    }

    /** A running cell leaves out the penalty of all slots up to its own, so going on with a run adds nothing. */
    private void fillRunning(int line, int layer, int off, int lastOn) {
        int minOn = motor.minOnSlots();
        boolean mayStart = !countsStarts || layer > 0;
        int firstStarted = mayStart ? Math.min(minOn, lastOn + 1) : lastOn + 1;
        Arrays.fill(running, line, line + firstStarted, NEVER);
        int before = countsStarts ? line - layerSize : line;
        if (anyBarred) {
            fillRunsBetweenBars(line, before, off, firstStarted, lastOn);
        } else {
            long best = NEVER;
            for (int on = firstStarted; on <= lastOn; on++) {
                best = Math.min(best, rested[before + on - minOn] + startPenalty - penaltyBefore[off + on - minOn]);
                running[line + on] = best;
            }
        }
        if (line == 0 && motor.running()) {
            for (int on = locked; on <= lastOn && clearBefore[on] == on; on++) {
                running[on] = 0;
            }
        }
    }

    /** Apart from the loop without bars, since the test would slow that by a tenth. */
    private void fillRunsBetweenBars(int line, int before, int off, int firstStarted, int lastOn) {
        int minOn = motor.minOnSlots();
        long best = NEVER;
        for (int on = firstStarted; on <= lastOn; on++) {
            long started = rested[before + on - minOn] + startPenalty - penaltyBefore[off + on - minOn];
            best = clearBefore[off + on] < minOn ? NEVER : Math.min(best, started);
            running[line + on] = best;
        }
    }

    /** Follows the cheapest way back from its end, and returns its number of starts. */
    private int traceBack() {
        switchCount = 0;
        int starts = 0;
        int cell = endCell;
        while (cell >= 0) {
            int off = cell % layerSize / width;
            int on = cell % width;
            switches[switchCount++] = off + on;
            if (cell < width && motor.running()) {
                switches[switchCount++] = 0;
                break;
            }
            while (on > motor.minOnSlots() && running[cell - 1] == running[cell]) {
                cell--;
                on--;
            }
            on -= motor.minOnSlots();
            cell -= motor.minOnSlots() + (countsStarts ? layerSize : 0);
            switches[switchCount++] = off + on;
            starts++;
            if (on == 0 && !motor.running()) {
                break;
            }
            while (off > motor.minOffSlots() && rested[cell - width] == rested[cell]) {
                cell -= width;
                off--;
            }
            cell -= motor.minOffSlots() * width;
        }
        return starts;
    }
}
