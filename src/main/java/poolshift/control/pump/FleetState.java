package poolshift.control.pump;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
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
    /** What is known of a pump that is not in the fleet, in case it comes back. */
    private record Absent(SavedState.OfPump saved, long aliveMs) {}

    private record Sleeper(long wakeMs, PumpState state) {}

    private final ControlSettings settings;
    private final Calendar calendar;
    private final Map<String, Absent> absent = new HashMap<>();
    private final NavigableSet<Sleeper> sleepers = new TreeSet<>(Comparator.comparingLong(Sleeper::wakeMs)
            .thenComparing(sleeper -> sleeper.state().id()));
    private final Map<PumpState, Sleeper> lastSleep = new HashMap<>();
    private final Set<PumpState> due = new LinkedHashSet<>();
    private final PowerSum load = new PowerSum();
    private boolean brokerUp = true;
    private Map<String, PumpState> byId = new LinkedHashMap<>();

    public FleetState(ControlSettings settings, Calendar calendar, List<SavedState.OfPump> stored, long aliveMs) {
        this.settings = settings;
        this.calendar = calendar;
        stored.forEach(saved -> absent.put(saved.id(), new Absent(saved, aliveMs)));
    }

    /** In the fleet file's order. */
    public Collection<PumpState> all() {
        return byId.values();
    }

    @Nullable
    public PumpState find(String id) {
        return byId.get(id);
    }

    /** Takes a new fleet, in which every known pump keeps its progress. Returns those that left. */
    public List<PumpState> replace(List<Pump> fleet, long nowMs) {
        Map<String, PumpState> before = byId;
        byId = new LinkedHashMap<>();
        for (Pump pump : fleet) {
            PumpState state = before.remove(pump.id());
            if (state == null) {
                state = welcome(pump, nowMs);
            } else if (!state.pump.equals(pump)) {
                state.edit(pump, calendar.dayAt(pump, nowMs), nowMs);
            }
            byId.put(pump.id(), state);
            markDue(state);
        }
        List<PumpState> gone = new ArrayList<>(before.values());
        for (PumpState state : gone) {
            stopSleeping(state);
            due.remove(state);
            load.set(state, 0);
            absent.put(state.id(), new Absent(PumpStateMapper.of(state, nowMs), nowMs));
        }
        return gone;
    }

    private PumpState welcome(Pump pump, long nowMs) {
        Absent known = absent.remove(pump.id());
        Calendar.Day today = calendar.dayAt(pump, nowMs);
        // A day that ended while the gateway was down has yet to be entered in the history.
        boolean overdue = known != null && known.saved().day().isBefore(today.date());
        PumpState state = new PumpState(
                pump,
                known != null && overdue ? calendar.day(pump, known.saved().day()) : today,
                new PlannedRuns(known == null ? List.of() : known.saved().planEdges()),
                settings);
        if (known != null) {
            PumpStateMapper.restore(state, known.saved(), known.aliveMs(), nowMs);
        }
        state.takeTurn(nowMs);
        return state;
    }

    /** The sum of what the pumps drew when each was last looked at. */
    public long loadW() {
        return load.totalW();
    }

    /** Whether the way to the pump is open, which says nothing of the pump itself. */
    public boolean hasLinkTo(PumpState state) {
        return brokerUp || !state.usesBroker();
    }

    public void brokerLink(boolean up, long nowMs) {
        if (up == brokerUp) {
            return;
        }
        brokerUp = up;
        for (PumpState state : all()) {
            if (state.usesBroker()) {
                AvailabilityTracker.brokerLink(state, up, nowMs);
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

    /** Ends a look at a pump. Its load holds until the next. */
    public void sleep(PumpState state, WakeTimer now) {
        load.set(state, state.loadW(now.nowMs));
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
