package poolshift.control.pump;

import static poolshift.control.api.SavedState.NEVER;

import poolshift.control.api.ControlSettings;
import poolshift.control.time.Times;

/** When a pump will stop by itself. Until a renewal is answered, it may hold the old lease or the new one. */
final class Lease {
    /** A device's timer and ours may differ by this much. */
    static final long TIMER_DRIFT_REAL_MS = 2000;

    long earliestEndMs = NEVER;
    long latestEndMs = NEVER;
    long sentEndMs = NEVER;

    /** @param first whether it comes with the ON that starts the run, so that no older lease can end that */
    void offer(long endMs, boolean first) {
        sentEndMs = endMs;
        earliestEndMs = first ? endMs : Math.min(earliestEndMs, endMs);
        latestEndMs = Math.max(latestEndMs, endMs);
        assert earliestEndMs <= sentEndMs && sentEndMs <= latestEndMs
                : "the lease that was sent lies outside the doubt";
    }

    /** The pump is known to hold this one. */
    void hold(long endMs) {
        sentEndMs = endMs;
        earliestEndMs = endMs;
        latestEndMs = endMs;
    }

    boolean isUp(long nowMs, ControlSettings settings) {
        return nowMs >= earliestEndMs - settings.real(TIMER_DRIFT_REAL_MS);
    }

    void shift(long jumpMs) {
        earliestEndMs = Times.shifted(earliestEndMs, jumpMs);
        latestEndMs = Times.shifted(latestEndMs, jumpMs);
        sentEndMs = Times.shifted(sentEndMs, jumpMs);
    }
}
