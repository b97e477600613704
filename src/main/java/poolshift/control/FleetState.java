package poolshift.control;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Queue;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import poolshift.model.Pump;

/** The fleet's pumps, and which of them need a look. A step touches only those, so its cost does not grow with the fleet. */
final class FleetState {
    /** What is known of a pump that is not in the fleet, in case it comes back. */
    private record Absent(SavedState.OfPump saved, long aliveMs) {}

    private final ControlSettings settings;
    private final Calendar calendar;
    private final Map<String, Absent> absent = new HashMap<>();
    private final NavigableSet<PumpState> sleepers = new TreeSet<>(
            Comparator.<PumpState>comparingLong(state -> state.wakeMs).thenComparing(PumpState::id));
    private final Queue<PumpState> due = new ArrayDeque<>();
    private Map<String, PumpState> byId = new LinkedHashMap<>();

    FleetState(ControlSettings settings, Calendar calendar, List<SavedState.OfPump> stored, long aliveMs) {
        this.settings = settings;
        this.calendar = calendar;
        stored.forEach(saved -> absent.put(saved.id(), new Absent(saved, aliveMs)));
    }

    /** In the fleet file's order. */
    Collection<PumpState> all() {
        return byId.values();
    }

    @Nullable
    PumpState find(String id) {
        return byId.get(id);
    }

    /** Takes a new fleet, in which every known pump keeps its progress. Returns those that left. */
    List<PumpState> replace(List<Pump> fleet, long nowMs) {
        Map<String, PumpState> before = byId;
        byId = new LinkedHashMap<>();
        for (Pump pump : fleet) {
            PumpState state = before.remove(pump.id());
            if (state == null) {
                state = welcome(pump, nowMs);
            } else if (!state.pump.equals(pump)) {
                edit(state, pump, nowMs);
            }
            byId.put(pump.id(), state);
            markDue(state);
        }
        List<PumpState> gone = new ArrayList<>(before.values());
        for (PumpState state : gone) {
            sleepers.remove(state);
            absent.put(state.id(), new Absent(PumpStateMapper.of(state, nowMs), nowMs));
        }
        due.removeIf(state -> before.containsKey(state.id()));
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
                settings);
        if (known != null) {
            PumpStateMapper.restore(state, known.saved(), known.aliveMs(), nowMs);
        }
        state.takeTurn(nowMs);
        return state;
    }

    private void edit(PumpState state, Pump pump, long nowMs) {
        if (!pump.device().equals(state.pump.device())) {
            state.loseSight();
            state.relay.reportedOn = null;
            state.session.offline = false;
            state.session.silent = false;
            state.session.highestReportedSeq = 0;
            state.session.announces = false;
        }
        if (pump.powerW() != state.pump.powerW()) {
            state.meter.normalW = 0;
        }
        state.pump = pump;
        state.day = calendar.dayAt(pump, nowMs);
        state.takeTurn(nowMs);
    }

    void markDue(PumpState state) {
        if (!state.due) {
            state.due = true;
            due.add(state);
        }
    }

    void markAllDue() {
        all().forEach(this::markDue);
    }

    boolean hasDue() {
        return !due.isEmpty();
    }

    @Nullable
    PumpState nextDue(long nowMs) {
        while (!sleepers.isEmpty() && sleepers.first().wakeMs <= nowMs) {
            markDue(sleepers.pollFirst());
        }
        PumpState state = due.poll();
        if (state != null) {
            state.due = false;
        }
        return state;
    }

    void sleepUntil(PumpState state, long wakeMs) {
        sleepers.remove(state);
        state.wakeMs = wakeMs;
        sleepers.add(state);
    }

    long nextWakeMs() {
        return sleepers.isEmpty() ? Long.MAX_VALUE : sleepers.first().wakeMs;
    }
}
