package poolshift.control.grid;

import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import poolshift.model.GridEvent;
import poolshift.model.Horizon;
import poolshift.model.Profile;

/** What an event's group would draw in each interval without it. */
final class Baseline {
    private final NavigableMap<Long, Long> wattsByStartMs = new TreeMap<>();

    /** From here on it rests on a forecast or a fleet that has changed. */
    private long staleFromMs = GridEvent.OPEN_END;

    void restore(long startMs, long watts) {
        wattsByStartMs.put(startMs, watts);
    }

    @Nullable
    Long wattsAt(long startMs) {
        return wattsByStartMs.get(startMs);
    }

    /** Whether a plan over this horizon could tell it something about this time. */
    boolean lacks(Horizon horizon, long fromMs, long untilMs) {
        int untilSlot = horizon.slotFrom(Math.min(untilMs, horizon.startMsOf(horizon.slots())));
        for (int slot = horizon.slotAt(Math.max(fromMs, horizon.startMsOf(0))); slot < untilSlot; slot++) {
            if (isWanted(horizon.startMsOf(slot))) {
                return true;
            }
        }
        return false;
    }

    private boolean isWanted(long startMs) {
        return startMs >= staleFromMs || !wattsByStartMs.containsKey(startMs);
    }

    /**
     * What it has stays: once hours have moved for the event, a plan without it no longer shows where they lay.
     *
     * @return whether it has changed
     */
    boolean fill(Horizon horizon, Profile load) {
        boolean changed = false;
        for (int slot = 0; slot < horizon.slots(); slot++) {
            if (isWanted(horizon.startMsOf(slot))) {
                changed |= !Objects.equals(
                        wattsByStartMs.put(horizon.startMsOf(slot), load.wattsAt(slot)), load.wattsAt(slot));
            }
        }
        wattsByStartMs
                .tailMap(Math.max(staleFromMs, horizon.startMsOf(horizon.slots())))
                .clear();
        staleFromMs = GridEvent.OPEN_END;
        return changed;
    }

    void outdateFrom(long fromMs) {
        staleFromMs = Math.min(staleFromMs, fromMs);
    }

    void forgetBefore(long startMs) {
        wattsByStartMs.headMap(startMs).clear();
    }
}
