package poolshift.control.grid;

import static poolshift.control.api.SavedState.NEVER;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.EventRecord;
import poolshift.control.api.EventRecord.State;
import poolshift.control.pump.PumpState;
import poolshift.control.time.Times;
import poolshift.control.time.WakeTimer;
import poolshift.model.GridEvent;
import poolshift.model.Horizon;
import poolshift.model.Profile;

/** One event's life, from its order until its report is complete. */
final class TrackedEvent {
    /** How old the figures that are shown of a running event may be. */
    private static final long SHOWN_MS = 30_000;

    final long number;
    final EnergyTally energy;
    private final PumpTally pumps;
    private GridEvent event;
    private String origin;
    private boolean relative;
    private State state;
    private boolean settled;
    private boolean unsaved;
    private @Nullable EventRecord shown;

    TrackedEvent(EventRecord from, EnergyTally energy, long toleranceMs) {
        this.energy = energy;
        number = from.number();
        event = from.event();
        origin = from.origin();
        relative = from.relative();
        state = from.state();
        pumps = new PumpTally(from.report(), toleranceMs);
    }

    GridEvent event() {
        return event;
    }

    boolean isOpen() {
        return !state.isOver();
    }

    boolean hasBegun() {
        return energy.untilMs() != NEVER;
    }

    boolean isSettled() {
        return settled;
    }

    /** Takes the terms that were ordered, at first or in the place of earlier ones. */
    void order(GridEvent ordered, String from, boolean isRelative, long nowMs) {
        event = ordered;
        origin = from;
        relative = isRelative;
        energy.announced(nowMs);
        if (!hasBegun() && event.holds(nowMs)) {
            energy.begin(event, nowMs);
        }
        state = event.holds(nowMs) ? State.ACTIVE : State.SCHEDULED;
        changed();
    }

    void cancel(long nowMs) {
        state = State.CANCELLED;
        if (hasBegun()) {
            energy.endPiece(event);
            event = event.between(Math.min(event.startMs(), nowMs), nowMs);
        } else {
            settled = true;
        }
        changed();
    }

    /** Says whether it has begun or ended. */
    boolean passTime(WakeTimer now) {
        State before = state;
        if (isOpen()) {
            state = now.reached(event.endMs())
                    ? State.DONE
                    : now.reached(event.startMs()) ? State.ACTIVE : State.SCHEDULED;
        }
        if (!hasBegun() && state != State.SCHEDULED) {
            energy.begin(event, event.startMs());
        }
        if ((hasBegun() && energy.advance(event, now.nowMs)) || state != before) {
            changed();
        }
        return state != before;
    }

    void observe(PumpState pump, boolean inReach, Set<String> hindrances, long nowMs) {
        if (hindrances.contains(event.id())) {
            pumps.hinders(pump);
        }
        if (hasBegun() && pumps.observe(event, pump, inReach, nowMs)) {
            shown = null;
        }
    }

    /** To be called once the pumps that are due have been observed. */
    void settleIfComplete(WakeTimer now) {
        long afterMs = Math.max(EnergyTally.REBOUND_MS, event.returnMs());
        now.ringAt(state == State.SCHEDULED ? event.startMs() : event.endMs());
        if (!isOpen() && now.reached(Math.max(event.endMs() + afterMs, pumps.lastCloseMs()))) {
            settle();
        }
    }

    void settle() {
        settled = true;
        changed();
    }

    void shift(long jumpMs) {
        energy.clockJumped(event, jumpMs, relative);
        if (relative) {
            event = event.between(event.startMs() + jumpMs, Times.shifted(event.endMs(), jumpMs));
        }
        changed();
    }

    void fillBaseline(Horizon horizon, Profile load) {
        if (energy.baseline.fill(horizon, load)) {
            changed();
        }
    }

    /** Whether it is a limit that has had room for its whole baseline, and so has moved nothing. */
    boolean isIdle() {
        return isOpen()
                && event.isLimit()
                && energy.slots(event).stream()
                        .allMatch(slot -> slot.startMs() >= event.endMs() || slot.baselineW() <= event.watts());
    }

    private void changed() {
        unsaved = true;
        shown = null;
    }

    /** Null if the store has it as it should. */
    @Nullable
    EventRecord takeUnsaved() {
        boolean was = unsaved;
        unsaved = false;
        return was ? drawUp() : null;
    }

    EventRecord show() {
        return shown == null || energy.untilMs() - shown.measuredUntilMs() >= SHOWN_MS ? drawUp() : shown;
    }

    private EventRecord drawUp() {
        EventRecord fresh = new EventRecord(
                number,
                event,
                origin,
                relative,
                state,
                energy.report(event, pumps),
                energy.slots(event),
                energy.untilMs(),
                settled);
        shown = fresh;
        return fresh;
    }
}
