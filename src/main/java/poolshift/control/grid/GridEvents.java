package poolshift.control.grid;

import static poolshift.control.api.SavedState.NEVER;

import poolshift.control.api.SavedState;
import poolshift.control.time.Times;

/** What the grid asks of the fleet. So far that is one limit at a time, on the whole fleet and from now on. */
public final class GridEvents {
    private long limitW;
    private long untilMs;

    public GridEvents(SavedState.OfFleet saved) {
        limit(saved.limitW(), saved.limitUntilMs());
    }

    public boolean isLimited() {
        return untilMs != NEVER;
    }

    public long limitW() {
        return limitW;
    }

    public long untilMs() {
        return untilMs;
    }

    /** What a limit leaves at a time, beside a load that runs whatever it says. */
    public long roomW(long timeMs, long heldW) {
        return timeMs < untilMs ? Math.max(0, limitW - heldW) : Long.MAX_VALUE;
    }

    void limit(long newLimitW, long newUntilMs) {
        limitW = newLimitW;
        untilMs = newUntilMs;
    }

    public void shift(long jumpMs) {
        untilMs = Times.shifted(untilMs, jumpMs);
    }
}
