package poolshift.model;

import java.time.Duration;

/** Rounding of durations to slots. */
public final class Slots {
    private Slots() {}

    /** The fewest whole slots that last at least {@code length}; 0 for a negative one. */
    public static int covering(Duration length, Duration slot) {
        return covering(length.toMillis(), slot.toMillis());
    }

    public static int covering(long lengthMs, long slotMs) {
        return (int) Math.max(0, Math.floorDiv(lengthMs + slotMs - 1, slotMs));
    }
}
