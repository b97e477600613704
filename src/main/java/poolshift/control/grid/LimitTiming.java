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
    private final ControlSettings settings;
    private final GridEvents grid;

    /** Time for an OFF to arrive and be tried again. With the stagger it stays within the tolerance for hours. */
    private final long marginMs;

    public LimitTiming(ControlSettings settings, GridEvents grid) {
        this.settings = settings;
        this.grid = grid;
        marginMs =
                Math.min(Math.max(10_000, settings.real(300)), (settings.toleranceMs() - settings.staggerMs()) * 3 / 4);
    }

    /** So long before its start a limit begins to bind. */
    long leadMs() {
        return marginMs + settings.staggerMs();
    }

    /** What a planned run between these times may lose by stopping early for a limit. */
    public long lossMs(PumpState state, long fromMs, long untilMs) {
        boolean cut = grid.over(state).stream()
                .map(TrackedEvent::event)
                .anyMatch(event ->
                        fromMs < event.startMs() && event.startMs() <= untilMs && state.isBoundBy(event, fromMs));
        return cut ? leadMs() : 0;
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
        long lastStartMs = state.day().closeMs() - state.missingMs(nowMs);
        long lateMs = limit.endMs() - lastStartMs;
        if (lateMs > 2 * settings.toleranceMs()) {
            return turnMs;
        }
        long inTimeMs =
                Math.max(limit.endMs(), lastStartMs) + state.offsetMs() / (lateMs > settings.staggerMs() / 4 ? 4 : 1);
        return Math.min(turnMs, inTimeMs);
    }
}
