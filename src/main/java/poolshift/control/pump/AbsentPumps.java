package poolshift.control.pump;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.SavedState;
import poolshift.control.time.Calendar;
import poolshift.model.Device;
import poolshift.model.Pump;
import poolshift.model.Window;

/**
 * What is known of the pumps that are not in the fleet, and which of them a new row is. Hours and holds belong to the
 * relay, whatever the row is called. Where id and relay tell different stories, a hold in either of them counts.
 */
public final class AbsentPumps {
    /** What the store must do about rows whose id has changed. */
    public record Rewrite(List<String> forgotten, List<SavedState.OfPump> moved) {}

    /** The last two are not stored, and so are guesses after a restart. */
    private record Known(
            SavedState.OfPump saved, long aliveMs, boolean inherited, @Nullable Boolean reportedOn, int powerW) {}

    private final ControlSettings settings;
    private final Calendar calendar;
    private final Map<String, Known> byId = new TreeMap<>();
    private Rewrite rewrite = new Rewrite(new ArrayList<>(), new ArrayList<>());

    AbsentPumps(ControlSettings settings, Calendar calendar, List<SavedState.OfPump> stored, long aliveMs) {
        this.settings = settings;
        this.calendar = calendar;
        stored.forEach(saved ->
                byId.put(saved.id(), new Known(saved, aliveMs, true, null, (int) Math.max(1, saved.normalW()))));
    }

    void add(PumpState state, long nowMs) {
        byId.put(
                state.id(),
                new Known(PumpStateMapper.of(state, nowMs), nowMs, false, state.relay.reportedOn, state.pump.powerW()));
    }

    /** Gives each new row its state, by id. */
    Map<String, PumpState> welcome(List<Pump> rows, long nowMs) {
        Map<String, Known> byRelay = new HashMap<>();
        byId.values().forEach(known -> byRelay.put(known.saved().relayKey(), known));
        Set<String> claimed = new TreeSet<>();
        rows.stream()
                .map(row -> byRelay.get(row.relayKey()))
                .filter(Objects::nonNull)
                .forEach(known -> claimed.add(known.saved().id()));
        Map<String, PumpState> states = new HashMap<>();
        for (Pump row : rows) {
            Known ofRelay = byRelay.get(row.relayKey());
            Known ofId = byId.remove(row.id());
            boolean newRelay = ofId != null && !claimed.contains(row.id());
            PumpState state = restore(row, ofRelay == null && newRelay ? ofId : ofRelay, nowMs);
            if (ofId != null) {
                state.holds.inherit(ofId.saved());
                if (newRelay && !ofId.saved().relayKey().isEmpty()) {
                    setAside(ofId);
                }
            }
            states.put(row.id(), state);
        }
        for (String id : claimed) {
            if (byId.remove(id) != null) {
                rewrite.forgotten().add(id);
            }
        }
        return states;
    }

    /** A relay whose id now means another goes on under one that no fleet file can hold. */
    private void setAside(Known old) {
        SavedState.OfPump saved = old.saved();
        String id = saved.id() + "~" + Integer.toHexString(saved.relayKey().hashCode());
        SavedState.OfPump moved = saved.with(id, saved.leaseEndMs(), saved.normalW());
        byId.put(id, new Known(moved, old.aliveMs(), old.inherited(), old.reportedOn(), old.powerW()));
        rewrite.moved().add(moved);
    }

    /** Hands over the relays that may still be in a run that the gateway began, so that it is ended. */
    List<PumpState> takeThoseLeftRunning(long nowMs) {
        List<PumpState> leaving = new ArrayList<>();
        for (Known known : List.copyOf(byId.values())) {
            SavedState.OfPump saved = known.saved();
            Device device = Device.ofRelayKey(saved.relayKey()).orElse(null);
            boolean mayRun = saved.running() || saved.leaseEndMs() > saved.changedMs();
            if (device != null && mayRun && saved.localUntilMs() < nowMs) {
                Pump closed = Pump.of(saved.id(), known.powerW(), Duration.ZERO, Window.ofHours(0, 24));
                PumpState state = restore(closed.withDevice(device), byId.remove(saved.id()), nowMs);
                state.leave(nowMs);
                leaving.add(state);
            }
        }
        return leaving;
    }

    private PumpState restore(Pump pump, @Nullable Known known, long nowMs) {
        Calendar.Day today = calendar.dayAt(pump, nowMs);
        if (known == null) {
            PumpState fresh = new PumpState(pump, today, new PlannedRuns(List.of()), settings);
            fresh.takeTurn(nowMs);
            return fresh;
        }
        SavedState.OfPump saved = known.saved();
        // A day that ended while the gateway was down has yet to be entered in the history.
        Calendar.Day day = saved.day().isBefore(today.date()) ? calendar.day(pump, saved.day()) : today;
        PumpState state = new PumpState(pump, day, new PlannedRuns(saved.planEdges()), settings);
        PumpStateMapper.restore(state, saved, known.aliveMs(), known.inherited(), nowMs);
        if (saved.relayKey().equals(pump.relayKey())) {
            state.relay.remembered(known.reportedOn());
        }
        state.takeTurn(nowMs);
        return state;
    }

    Rewrite takeRewrite() {
        Rewrite taken = rewrite;
        rewrite = new Rewrite(new ArrayList<>(), new ArrayList<>());
        return taken;
    }
}
