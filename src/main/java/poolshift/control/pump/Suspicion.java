package poolshift.control.pump;

import static poolshift.control.api.SavedState.NEVER;

import poolshift.control.time.Times;
import poolshift.control.time.WakeTimer;

/** What a meter has hinted at. One reading proves nothing, so it counts only once it has lasted. */
final class Suspicion {
    long sinceMs = NEVER;
    private boolean asked;

    /** Takes one more reading that says so, and tells whether they now span this long. */
    boolean support(long lengthMs, long nowMs) {
        if (sinceMs == NEVER) {
            sinceMs = nowMs;
            asked = false;
        }
        return nowMs >= sinceMs + lengthMs;
    }

    boolean hasLasted(long lengthMs, WakeTimer now) {
        return sinceMs != NEVER && now.reached(sinceMs + lengthMs);
    }

    /** True once, when it is time to ask for the reading that decides. */
    boolean asks(long lengthMs, WakeTimer now) {
        boolean due = !asked && hasLasted(lengthMs, now);
        asked |= due;
        return due;
    }

    void drop() {
        sinceMs = NEVER;
    }

    void shift(long jumpMs) {
        sinceMs = Times.shifted(sinceMs, jumpMs);
    }
}
