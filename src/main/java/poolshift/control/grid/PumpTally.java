package poolshift.control.grid;

import static poolshift.control.api.SavedState.NEVER;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import poolshift.control.api.EventRecord;
import poolshift.control.pump.PumpState;
import poolshift.control.time.Calendar;
import poolshift.model.GridEvent;

/** The pumps that an event left short, or could not count on. Only the counts outlast a restart. */
final class PumpTally {
    private final EventRecord.Report stored;
    private final long toleranceMs;
    private final Set<String> optedOut = new HashSet<>();
    private final Set<String> unreached = new HashSet<>();

    /** By when the window closes in which each goes short. */
    private final Map<String, Long> wentShort = new HashMap<>();

    /** The same for those that the event has kept from running, live or in a plan. */
    private final Map<String, Long> hindered = new HashMap<>();

    private long lastCloseMs = NEVER;

    PumpTally(EventRecord.Report stored, long toleranceMs) {
        this.stored = stored;
        this.toleranceMs = toleranceMs;
    }

    void hinders(PumpState state) {
        hindered.put(state.id(), state.day().closeMs());
    }

    /** Says whether a count may have changed. */
    boolean observe(GridEvent event, PumpState state, boolean inReach, long nowMs) {
        String id = state.id();
        Calendar.Day day = state.day();
        boolean spared = event.isLimit() && !state.isBoundBy(event, nowMs);
        boolean changed = false;
        if (event.holds(nowMs)) {
            changed = spared && optedOut.add(id);
            changed |= !inReach && unreached.add(id);
        }

        if (event.overlapMs(day.openMs(), day.closeMs()) == 0) {
            return changed;
        }
        lastCloseMs = Math.max(lastCloseMs, day.closeMs());
        boolean isShort = nowMs < day.closeMs() ? state.isAtRisk() : state.missingMs(nowMs) >= toleranceMs;
        boolean ownCause = hindered.getOrDefault(id, NEVER) != day.closeMs()
                || state.holds().isOpenEnded();
        boolean counts = isShort && !ownCause;
        changed |= counts ? wentShort.putIfAbsent(id, day.closeMs()) == null : wentShort.remove(id, day.closeMs());
        return changed;
    }

    /** Until then a pool may still go short, or make its hours up. */
    long lastCloseMs() {
        return lastCloseMs;
    }

    int wentShort() {
        return Math.max(stored.pumpsShort(), wentShort.size());
    }

    int optedOut() {
        return Math.max(stored.pumpsOptedOut(), optedOut.size());
    }

    int unreached() {
        return Math.max(stored.pumpsUnreached(), unreached.size());
    }
}
