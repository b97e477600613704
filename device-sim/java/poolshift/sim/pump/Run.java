package poolshift.sim.pump;

import org.jspecify.annotations.Nullable;

/**
 * A time in which a motor turned.
 *
 * @param stoppedBy null while it still turns
 */
public record Run(long fromMs, long untilMs, Cause startedBy, @Nullable Cause stoppedBy) {

    public long lengthMs() {
        return untilMs - fromMs;
    }

    /** How much of it lies between two times. */
    public long msWithin(long otherFromMs, long otherUntilMs) {
        return Math.max(0, Math.min(untilMs, otherUntilMs) - Math.max(fromMs, otherFromMs));
    }

    public Run shifted(long byMs) {
        return new Run(fromMs + byMs, untilMs + byMs, startedBy, stoppedBy);
    }
}
