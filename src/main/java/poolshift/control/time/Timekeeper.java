package poolshift.control.time;

import java.time.Duration;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.Moment;

/** Tells the time from two clocks, and notices when the wall clock jumps. */
public final class Timekeeper {
    private static final long DAY_MS = Duration.ofDays(1).toMillis();

    private final long jumpMs;
    private long wallAheadMs;
    private long guessAheadMs;
    private long guessUntilMonotonicMs;
    private long nowMs;

    /** A box that boots with its clock far behind the last stored time has no clock yet, and goes on from that time. */
    public Timekeeper(ControlSettings settings, Moment first, long lastAliveMs) {
        jumpMs = settings.real(5000);
        wallAheadMs = first.wallMs() - first.monotonicMs();
        if (!settings.pace().simulated() && first.wallMs() < lastAliveMs - DAY_MS) {
            guessAheadMs = lastAliveMs - first.wallMs();
            // The stored time may be the wrong one, so the guess does not last for ever.
            guessUntilMonotonicMs = first.monotonicMs() + DAY_MS;
        }
        nowMs = first.wallMs() + guessAheadMs;
    }

    /** Reads the clocks, and returns how far the time has jumped: 0 when it has only passed. */
    public long advance(Moment moment) {
        long expectedMs = moment.monotonicMs() + wallAheadMs + guessAheadMs;
        long aheadMs = moment.wallMs() - moment.monotonicMs();
        if (Math.abs(aheadMs - wallAheadMs) > jumpMs || moment.monotonicMs() > guessUntilMonotonicMs) {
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

    public boolean isGuessing() {
        return guessAheadMs != 0;
    }
}
