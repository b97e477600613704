package poolshift.model;

import java.time.Duration;

/** What spares a motor. Starts are counted per window, and zero means no limit. */
public record MotorLimits(Duration minOn, Duration minOff, int maxStarts) {
    public static final MotorLimits NONE = new MotorLimits(Duration.ZERO, Duration.ZERO, 0);
    public static final MotorLimits DEFAULT = new MotorLimits(Duration.ofMinutes(30), Duration.ofMinutes(15), 4);

    /** How many more starts a window allows after {@code used} of them. */
    public int startsLeft(int used) {
        return maxStarts == 0 ? Motor.ANY_STARTS : Math.max(0, maxStarts - used);
    }
}
