package poolshift.control.pump;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.SavedState;
import poolshift.control.time.Calendar;
import poolshift.control.time.WakeTimer;
import poolshift.model.Pump;

/** The fleet's pumps, and which of them need a look. A step touches only those, so its cost does not grow with the fleet. */
public final class FleetState {
    private record Sleeper(long wakeMs, PumpState state) implements Comparable<Sleeper> {
        @Override
        public int compareTo(Sleeper other) {
            return wakeMs != other.wakeMs
                    ? Long.compare(wakeMs, other.wakeMs)
                    : state.id().compareTo(other.state.id());
        }
    }

    private final Calendar calendar;
    private final AbsentPumps absent;
    private final NavigableSet<Sleeper> sleepers = new TreeSet<>();
    private final Map<PumpState, Sleeper> lastSleep = new HashMap<>();
    private final Set<PumpState> due = new LinkedHashSet<>();

    private boolean brokerUp = true;
    private boolean yielding;
    private boolean servedChanged;
    private Map<String, PumpState> byId = new LinkedHashMap<>();

    public FleetState(ControlSettings settings, Calendar calendar, List<SavedState.OfPump> stored, long aliveMs) {
        this.calendar = calendar;
        absent = new AbsentPumps(settings, calendar, stored, aliveMs);
    }

    /** In the fleet file's order, and then those that have left it and are being stopped. */
    public Collection<PumpState> all() {
        return byId.values();
    }

    @Nullable
    public PumpState find(String id) {
        return byId.get(id);
    }

    /** Takes a new fleet, in which every known relay keeps its progress. Returns the states that are no longer used. */
    public List<PumpState> replace(List<Pump> fleet, long nowMs) {
        Map<String, PumpState> before = byId;
        Map<String, PumpState> kept = new HashMap<>();
        List<Pump> newRows = new ArrayList<>();
        for (Pump pump : fleet) {
            PumpState state = before.get(pump.id());
            if (state == null || state.isLeaving() || !state.relayKey.equals(pump.relayKey())) {
                newRows.add(pump);
                continue;
            }
            kept.put(pump.id(), before.remove(pump.id()));
            if (!state.pump.equals(pump)) {
                state.edit(pump, calendar.dayAt(pump, nowMs), nowMs);
            }
        }
        List<PumpState> gone = List.copyOf(before.values());
        gone.forEach(state -> drop(state, nowMs));
        kept.putAll(absent.welcome(newRows, nowMs));
        byId = new LinkedHashMap<>();
        fleet.forEach(pump -> byId.put(pump.id(), kept.get(pump.id())));
        absent.takeThoseLeftRunning(nowMs).forEach(state -> byId.put(state.id(), state));
        markAllDue();
        servedChanged = true;
        return gone;
    }

    /** Lets a pump go whose run has been ended. */
    public void drop(PumpState state, long nowMs) {
        byId.remove(state.id());
        stopSleeping(state);
        due.remove(state);

        absent.add(state, nowMs);
        servedChanged = true;
    }

    /** Every pump that adapters must reach; null if those are the same as at the last call. */
    public @Nullable List<Pump> takeServed() {
        List<Pump> served = servedChanged ? all().stream().map(PumpState::pump).toList() : null;
        servedChanged = false;
        return served;
    }

    public AbsentPumps.Rewrite takeRewrite() {
        return absent.takeRewrite();
    }

    /** Whether the way to the pump is open, which says nothing of the pump itself. */
    public boolean hasLinkTo(PumpState state) {
        return state.usesBroker() ? brokerUp : !yielding;
    }

    public void brokerLink(boolean up, boolean yields, long nowMs) {
        boolean brokerChanged = up != brokerUp;
        boolean othersChanged = yields != yielding;
        brokerUp = up;
        yielding = yields;
        for (PumpState state : all()) {
            if (state.usesBroker() ? brokerChanged : othersChanged) {
                AvailabilityTracker.brokerLink(state, hasLinkTo(state), nowMs);
                markDue(state);
            }
        }
    }

    public void shift(long jumpMs, long nowMs) {
        for (PumpState state : all()) {
            state.shift(jumpMs, calendar.dayAt(state.pump, nowMs));
            state.takeTurn(nowMs);
            markDue(state);
        }
    }

    public void markDue(PumpState state) {
        due.add(state);
    }

    public void markAllDue() {
        due.addAll(all());
    }

    public boolean hasDue() {
        return !due.isEmpty();
    }

    @Nullable
    public PumpState nextDue(long nowMs) {
        while (nextWakeMs() <= nowMs) {
            markDue(sleepers.pollFirst().state());
        }
        PumpState state = hasDue() ? due.iterator().next() : null;
        due.remove(state);
        return state;
    }

    /** Ends a look at a pump. */
    public void sleep(PumpState state, WakeTimer now) {

        stopSleeping(state);
        Sleeper sleeper = new Sleeper(now.ringsMs(), state);
        lastSleep.put(state, sleeper);
        sleepers.add(sleeper);
    }

    private void stopSleeping(PumpState state) {
        Sleeper sleeper = lastSleep.remove(state);
        if (sleeper != null) {
            sleepers.remove(sleeper);
        }
    }

    public long nextWakeMs() {
        return sleepers.isEmpty() ? Long.MAX_VALUE : sleepers.first().wakeMs();
    }
}
