package poolshift.control.planning;

import static poolshift.control.api.SavedState.NEVER;

import org.jspecify.annotations.Nullable;
import poolshift.control.api.ControlSettings;
import poolshift.control.time.Times;
import poolshift.control.time.WakeTimer;

/** Which plan is waited for and for how long, and when a planner that has failed is asked again. */
final class PlannerWatch {
    private static final long NONE = 0;
    private static final int LONGEST_PAUSE_IN_PATIENCES = 15;

    private final ControlSettings settings;
    private final long patienceMs;
    private long awaited = NONE;
    private long overdueMs = NEVER;
    private long pauseMs;
    private long pausedUntilMs = NEVER;
    private @Nullable String trouble;

    PlannerWatch(ControlSettings settings) {
        this.settings = settings;
        patienceMs = Math.max(Times.MINUTE_MS, settings.real(10_000));
    }

    boolean isWaiting() {
        return awaited != NONE;
    }

    boolean awaits(long number) {
        return awaited == number;
    }

    /** From a failure until a plan comes in time. */
    @Nullable
    String trouble() {
        return trouble;
    }

    boolean mayAsk(WakeTimer now) {
        return !isWaiting() && now.reached(pausedUntilMs);
    }

    void asked(long number, WakeTimer now) {
        awaited = number;
        overdueMs = now.nowMs + patienceMs;
        now.ringAt(overdueMs);
    }

    void answered() {
        awaited = NONE;
        pauseMs = 0;
        trouble = null;
    }

    void failed(String why, long nowMs) {
        awaited = NONE;
        pauseMs = Math.min(LONGEST_PAUSE_IN_PATIENCES * patienceMs, Math.max(patienceMs, 2 * pauseMs));
        pausedUntilMs = nowMs + pauseMs;
        trouble = why;
    }

    void passTime(WakeTimer now) {
        if (isWaiting() && now.reached(overdueMs)) {
            failed("The planner gave no answer in " + settings.realMsOf(patienceMs) / 1000 + " s", now.nowMs);
        }
    }

    void shift(long jumpMs) {
        overdueMs = Times.shifted(overdueMs, jumpMs);
        pausedUntilMs = Times.shifted(pausedUntilMs, jumpMs);
    }
}
