package poolshift.control.pump;

import static poolshift.control.api.SavedState.NEVER;

import org.jspecify.annotations.Nullable;
import poolshift.control.time.Times;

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

    /** Whether a bridge last remembered it as on, when it was thought to have stopped. */
    private boolean mayRunOn;

    /** What the pump itself last said. */
    @Nullable
    Boolean reportedOn;

    boolean isStarting() {
        return running && switching;
    }

    boolean isStopping() {
        return !running && switching;
    }

    /** @param answersRepeats whether the device confirms a command that changes nothing */
    void commanded(boolean on, boolean answersRepeats, long nowMs) {
        boolean changes = on != running;
        running = on;
        switching = (answersRepeats || reportedOn == null) ? (switching || changes) : reportedOn != on;
        changedMs = changes || switching ? nowMs : changedMs;
    }

    /** It is not yet as commanded, so a command that is sent now, or is still on its way, may be what switches it. */
    void mayStillSwitch(long nowMs) {
        switching = true;
        changedMs = nowMs;
    }

    /** Its rest counts from the first and the last word of such a run. Each word between would put off the next ON. */
    void mayRunOn(boolean may, long nowMs) {
        if (may != mayRunOn && !running && !inSight) {
            mayStillSwitch(nowMs);
        }
        mayRunOn = may;
    }

    void confirmed(boolean on, long sinceMs) {
        running = on;
        switching = false;
        changedMs = sinceMs;
    }

    /** The earliest lease that it may hold has ended. */
    void leaseExpired(long endMs) {
        assert running : "only a run has a lease";
        running = false;
        switching = true;
        changedMs = Math.max(changedMs, endMs);
    }

    void reported(boolean on) {
        reportedOn = on;
        vanished = false;
        mayRunOn = false;
    }

    /** A retained state is no sign of life; null forgets what an earlier device said. */
    void remembered(@Nullable Boolean on) {
        reportedOn = on;
    }

    void vanish() {
        assert !inSight : "a pump that left its will is not in sight";
        vanished = true;
    }

    void loseSight() {
        inSight = false;
    }

    void regainSight() {
        inSight = true;
    }

    void shift(long jumpMs) {
        changedMs = Times.shifted(changedMs, jumpMs);
    }
}
