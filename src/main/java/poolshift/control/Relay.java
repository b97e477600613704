package poolshift.control;

import static poolshift.control.SavedState.NEVER;

import org.jspecify.annotations.Nullable;

/** What is believed of one pump's relay. A command that may have arrived counts, since the motor may have felt it. */
final class Relay {
    /** As last commanded or reported. */
    boolean running;

    /** The latest time at which it may have become so. */
    long changedMs = NEVER;

    /** Whether it may still be the other way. */
    boolean switching;

    /** Whether nothing can have happened unseen since its last report. Only then is a change proof of a person. */
    boolean inSight;

    /** Whether a last will has come since the last report, so that the pump may have lost its power. */
    boolean vanished;

    /** What the pump itself last said. */
    @Nullable
    Boolean reportedOn;

    /** Until a renewal is answered, the pump may hold the old lease or the new one. */
    long earliestLeaseEndMs = NEVER;

    long latestLeaseEndMs = NEVER;
    long sentLeaseEndMs = NEVER;

    boolean isStarting() {
        return running && switching;
    }

    boolean isStopping() {
        return !running && switching;
    }

    boolean mayDraw() {
        return running || switching;
    }

    void offerLease(long endMs, boolean first) {
        sentLeaseEndMs = endMs;
        earliestLeaseEndMs = first ? endMs : Math.min(earliestLeaseEndMs, endMs);
        latestLeaseEndMs = Math.max(latestLeaseEndMs, endMs);
    }

    void holdLease(long endMs) {
        sentLeaseEndMs = endMs;
        earliestLeaseEndMs = endMs;
        latestLeaseEndMs = endMs;
    }

    void shift(long jumpMs) {
        changedMs = Times.shifted(changedMs, jumpMs);
        earliestLeaseEndMs = Times.shifted(earliestLeaseEndMs, jumpMs);
        latestLeaseEndMs = Times.shifted(latestLeaseEndMs, jumpMs);
        sentLeaseEndMs = Times.shifted(sentLeaseEndMs, jumpMs);
    }
}
