package poolshift.control.time;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.Moment;

/** Tells the time from two clocks, notices when the wall clock jumps, and does without it while it is not set. */
public final class Timekeeper {
    /** This program is younger, so a clock that shows an earlier time has not been set. */
    private static final long EARLIEST_MS =
            Instant.parse("2024-01-01T00:00:00Z").toEpochMilli();

    /** A stored time so far ahead of a clock that may be right is itself the wrong one. */
    private static final long FAR_AHEAD_MS = 5 * 365 * Times.DAY_MS;

    private enum Trust {
        BELIEVED,
        UNSET,
        /** The clock is well behind the stored time, and either may be wrong. The stored one gets a day. */
        DISPUTED,
        /** That day has passed, and nobody has set the clock. */
        UNCONFIRMED
    }

    private final boolean simulated;
    private final long jumpMs;
    private final long disputedUntilMonotonicMs;
    private Trust trust = Trust.BELIEVED;
    private long wallAheadMs;
    private long guessAheadMs;
    private long nowMs;

    /** A box that boots without a clock goes on from its last stored time. */
    public Timekeeper(ControlSettings settings, Moment first, long lastAliveMs) {
        simulated = settings.pace().simulated();
        jumpMs = settings.real(5000);
        wallAheadMs = first.wallMs() - first.monotonicMs();
        disputedUntilMonotonicMs = first.monotonicMs() + Times.DAY_MS;
        long behindMs = lastAliveMs - first.wallMs();
        if (isUnset(first)) {
            trust = Trust.UNSET;
            guessAheadMs = Math.max(0, behindMs);
        } else if (!simulated && behindMs > Times.DAY_MS && behindMs < FAR_AHEAD_MS) {
            trust = Trust.DISPUTED;
            guessAheadMs = behindMs;
        }
        nowMs = first.wallMs() + guessAheadMs;
    }

    private boolean isUnset(Moment moment) {
        return !simulated && moment.wallMs() < EARLIEST_MS;
    }

    /** Reads the clocks, and returns how far the time has jumped: 0 when it has only passed. */
    public long advance(Moment moment) {
        long expectedMs = moment.monotonicMs() + wallAheadMs + guessAheadMs;
        long aheadMs = moment.wallMs() - moment.monotonicMs();
        if (Math.abs(aheadMs - wallAheadMs) > jumpMs) {
            trust = isUnset(moment) ? Trust.UNSET : Trust.BELIEVED;
            guessAheadMs = trust == Trust.UNSET ? expectedMs - moment.wallMs() : 0;
        } else if (trust == Trust.DISPUTED && moment.monotonicMs() > disputedUntilMonotonicMs) {
            trust = Trust.UNCONFIRMED;
            guessAheadMs = 0;
        }
        wallAheadMs = aheadMs;
        long toldMs = moment.wallMs() + guessAheadMs;
        boolean jumped = Math.abs(toldMs - expectedMs) > jumpMs;
        nowMs = jumped ? toldMs : Math.max(nowMs, toldMs);
        return jumped ? toldMs - expectedMs : 0;
    }

    public long nowMs() {
        return nowMs;
    }

    public @Nullable String warning() {
        return switch (trust) {
            case BELIEVED -> null;
            case UNSET -> "This box's clock is not set. The gateway goes on from its own time until it is.";
            case DISPUTED ->
                "This box's clock is more than a day behind the time when the gateway last ran. The gateway goes on"
                        + " from that time until the clock is set, or for a day.";
            case UNCONFIRMED ->
                "The gateway now follows this box's clock, which was behind the time when it last ran. Set the clock,"
                        + " or restart the gateway if the clock is right.";
        };
    }
}
