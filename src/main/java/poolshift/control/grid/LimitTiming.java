package poolshift.control.grid;

import static poolshift.control.api.SavedState.NEVER;

import org.jspecify.annotations.Nullable;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.Cutoff;
import poolshift.control.pump.PumpState;
import poolshift.model.GridEvent;

/**
 * When a pump makes way for a limit, and when it comes back.
 *
 * <pre>
 *   stops, each in its turn │ margin ┃ the limit ┃ returns, each in its turn
 * </pre>
 */
public final class LimitTiming {
    private static final long ROUND_TRIP_REAL_MS = 300;

    private final ControlSettings settings;
    private final GridEvents grid;

    /** Time for an OFF to arrive and be tried again. With the stagger it stays within the tolerance for hours. */
    private final long marginMs;

    public LimitTiming(ControlSettings settings, GridEvents grid) {
        this.settings = settings;
        this.grid = grid;
        marginMs = Math.min(
                Math.max(10_000, settings.real(ROUND_TRIP_REAL_MS)),
                (settings.toleranceMs() - settings.staggerMs()) * 3 / 4);
    }

    /** So long before its start a limit begins to bind. */
    long leadMs() {
        return marginMs + settings.staggerMs();
    }

    /**
     * What the limits to come do to a stretch of a pump's window.
     *
     * @param lossMs what a planned run may lose by stopping early for a limit
     * @param limitedMs the time under limits with an end
     */
    public record Cut(long lossMs, long limitedMs) {}

    public Cut cut(PumpState state, long fromMs, long untilMs) {
        long lossMs = 0;
        long limitedMs = 0;
        for (TrackedEvent tracked : grid.over(state)) {
            GridEvent event = tracked.event();
            if (state.isBoundBy(event, fromMs)) {
                boolean begins = fromMs < event.startMs() && event.startMs() <= untilMs;
                lossMs = begins ? leadMs() : lossMs;
                limitedMs += event.isOpenEnded() && !begins ? 0 : event.overlapMs(fromMs, untilMs);
            }
        }
        return new Cut(lossMs, limitedMs);
    }

    private long stopMs(PumpState state, GridEvent limit) {
        return limit.startMs() - leadMs() + state.offsetMs();
    }

    /** The lease ends after the OFF has had its chance, and yet in time if the gateway is gone. */
    Cutoff cutoff(PumpState state, GridEvent limit) {
        return new Cutoff(stopMs(state, limit), limit.startMs() - marginMs / 2);
    }

    /** The first limit, of those that do not bind yet, in which the plan has no place for the pump. */
    @Nullable
    GridEvent nextToStopFor(PumpState state, long nowMs) {
        GridEvent first = null;
        for (TrackedEvent tracked : grid.over(state)) {
            GridEvent event = tracked.event();
            if (event.startMs() - leadMs() > nowMs
                    && (first == null || event.startMs() < first.startMs())
                    && state.isBoundBy(event, nowMs)
                    && !state.plan().isOn(event.startMs())) {
                first = event;
            }
        }
        return first;
    }

    /** Its turn to come back after the limits that have ended. */
    public long returnMs(PumpState state, long nowMs) {
        long returnMs = NEVER;
        for (TrackedEvent tracked : grid.over(state)) {
            GridEvent event = tracked.event();
            if (event.endMs() <= nowMs && state.isBoundBy(event, nowMs)) {
                returnMs = Math.max(returnMs, returnMs(state, event, nowMs));
            }
        }
        return returnMs;
    }

    /**
     * A pool does not wait for its turn where that alone would make it short. It may have stopped early for the limit
     * too, so the most pressed take their turns faster than usual.
     */
    private long returnMs(PumpState state, GridEvent limit, long nowMs) {
        long turnMs = limit.endMs() + Math.max(state.offsetMs(), (long) (state.spread() * limit.returnMs()));
        long missingMs = state.missingMs(nowMs);
        long closeMs = state.day().closeMs();
        GridEvent next = nextToStopFor(state, nowMs);
        if (next != null && next.endMs() >= closeMs && state.plan().isOn(limit.endMs())) {
            // The next limit takes the rest of its window.
            closeMs = Math.min(closeMs, Math.max(next.startMs(), limit.endMs() + missingMs));
        }
        long lastStartMs = closeMs - missingMs;
        long lateMs = limit.endMs() - lastStartMs;
        if (lateMs > 2 * settings.toleranceMs()) {
            return turnMs;
        }
        long inTimeMs =
                Math.max(limit.endMs(), lastStartMs) + state.offsetMs() / (lateMs > settings.staggerMs() / 4 ? 4 : 1);
        if (!state.day().hasRoomFor(state.minOnMs(), inTimeMs)) {
            inTimeMs = Math.max(limit.endMs(), state.day().closeMs() - state.minOnMs() - state.offsetMs());
        }
        return Math.min(turnMs, inTimeMs);
    }
}
