package poolshift.model;

import java.time.Duration;

/**
 * A motor as the planner sees it: its limits in slots, and its state just before its task's first slot.
 * Every new run lasts at least {@code minOnSlots} inside the window, and every pause between two runs at
 * least {@code minOffSlots}. Going on with a run costs no start.
 *
 * @param minOnSlots at least 1
 * @param minOffSlots at least 1
 * @param startsLeft or {@link #ANY_STARTS}
 * @param lockedSlots for how many of the task's first slots the motor must stay as it is
 */
public record Motor(int minOnSlots, int minOffSlots, int startsLeft, boolean running, int lockedSlots) {
    public static final int ANY_STARTS = Integer.MAX_VALUE;
    public static final Motor FREE = new Motor(1, 1, ANY_STARTS, false, 0);

    /** A motor that has been off for long, and has all its starts. */
    public static Motor rested(MotorLimits limits, Duration slot) {
        if (limits.equals(MotorLimits.NONE)) {
            return FREE;
        }
        int minOnSlots = Math.max(1, Slots.covering(limits.minOn(), slot));
        int minOffSlots = Math.max(1, Slots.covering(limits.minOff(), slot));
        return new Motor(minOnSlots, minOffSlots, limits.startsLeft(0), false, 0);
    }

    /** Whether every choice of slots keeps the limits. */
    public boolean unlimited() {
        return minOnSlots <= 1 && minOffSlots <= 1 && startsLeft == ANY_STARTS && lockedSlots == 0;
    }
}
