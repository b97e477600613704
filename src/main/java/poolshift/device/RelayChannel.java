package poolshift.device;

import org.jspecify.annotations.Nullable;
import poolshift.control.api.Input;
import poolshift.control.api.Input.Cause;

/** One relay of a device, which is one pump: what it last said, and when its timer will stop it. */
final class RelayChannel {
    /** How far a device's timer and the report of its end may stray, besides a hundredth of its length. */
    private static final long TIMER_SLACK_MS = 1000;

    final String name;
    final String pumpId;
    private final DialectContext context;

    /** As last reported afresh; null before that. */
    @Nullable
    Boolean on;

    /** As the message in hand gives it. */
    @Nullable
    Long uptimeS;

    private boolean booted;
    private boolean seenOff;
    private boolean timed;
    private long timerEndMs;
    private long timerSlackMs;

    RelayChannel(DialectContext context, String name, String pumpId) {
        this.context = context;
        this.name = name;
        this.pumpId = pumpId;
    }

    boolean isKnownOn() {
        return on != null && on;
    }

    /** Whether this state differs from the last one reported. */
    boolean contradicts(boolean state) {
        return on != null && on != state;
    }

    /** The device has started anew: its timer is gone, and its next state is none of a person's doing. */
    void booted() {
        booted = true;
        timed = false;
    }

    void timerSet(long lengthS) {
        timed = true;
        timerEndMs = context.nowMs + lengthS * 1000;
        timerSlackMs = TIMER_SLACK_MS + lengthS * 10;
    }

    void timerCleared() {
        timed = false;
    }

    /** Whether its timer runs, and has at least so long to go. */
    boolean timerLasts(long lengthS) {
        return timed && timerEndMs + TIMER_SLACK_MS >= context.nowMs + lengthS * 1000;
    }

    /** Until the relay has been seen open, a timer from before the gateway's start may be running. */
    boolean mayHaveTimer() {
        return !seenOff || timerLasts(0);
    }

    /** Reports a state of which the device does not say the cause. */
    void state(boolean state, boolean retained) {
        if (retained) {
            context.tell(new Input.Remembered(pumpId, state));
        } else {
            fresh(state, Cause.UNKNOWN);
        }
    }

    void fresh(boolean state, Cause told) {
        Cause cause = told;
        if (booted) {
            cause = Cause.BOOT;
        } else if (told == Cause.UNKNOWN && !state && isKnownOn() && timerEndsAboutNow()) {
            cause = Cause.LEASE;
        }
        booted = false;
        seenOff |= !state;
        on = state;
        context.tell(new Input.Status(pumpId, state, null, null, cause, uptimeS));
    }

    private boolean timerEndsAboutNow() {
        return timed && Math.abs(context.nowMs - timerEndMs) <= timerSlackMs;
    }

    /** Reports a fresh reading, if there is one. */
    void power(@Nullable Double powerW) {
        power(powerW, 0);
    }

    void power(@Nullable Double powerW, int rpm) {
        if (powerW != null) {
            // An idle meter may read slightly below zero.
            context.tell(new Input.Power(pumpId, Math.max(0, powerW), rpm));
        }
    }
}
