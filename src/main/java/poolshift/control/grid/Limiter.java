package poolshift.control.grid;

import static poolshift.control.api.SavedState.NEVER;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.Cutoff;
import poolshift.control.api.Reason;
import poolshift.control.pump.Decision;
import poolshift.control.pump.FleetState;
import poolshift.control.pump.PumpState;
import poolshift.control.pump.Rules;
import poolshift.control.time.Calendar;
import poolshift.control.time.WakeTimer;
import poolshift.model.GridEvent;
import poolshift.model.Group;

/**
 * Keeps each group's draw under its limits. Each interval, and when something changes, the room is shared out and the
 * pumps that get none are shed. In between, a start waits until there is room for it.
 */
public final class Limiter {
    private final ControlSettings settings;
    private final Calendar calendar;
    private final FleetState fleet;
    private final Rules rules;
    private final Groups groups;
    private final GridEvents grid;
    private final LimitTiming timing;

    /** The limits that are in force, or about to be. */
    private List<GridEvent> binding = List.of();

    private final Map<Group, List<GridEvent>> bindingByPumpsGroup = new HashMap<>();
    private RoomShare share;
    private final Set<PumpState> waiting = new LinkedHashSet<>();

    /** Those that are shed and obey, but may still draw. */
    private final Set<PumpState> stopping = new HashSet<>();

    /** The pumps that the last look found out of reach or not obeying. */
    private final Set<PumpState> unruly = new HashSet<>();

    private long nextBindingMs = NEVER;
    private long nextRoutineMs = NEVER;
    private long lastShareMs = NEVER;
    private boolean outOfDate;
    private boolean roomHasGrown;

    public Limiter(
            ControlSettings settings,
            Calendar calendar,
            FleetState fleet,
            Rules rules,
            Groups groups,
            GridEvents grid,
            LimitTiming timing) {
        this.settings = settings;
        this.calendar = calendar;
        this.fleet = fleet;
        this.rules = rules;
        this.groups = groups;
        this.grid = grid;
        this.timing = timing;
        share = new RoomShare(rules, settings, this::bindingOver, NEVER);
    }

    /** To be called whenever the events or the clock have changed. */
    public void shareAtOnce() {
        nextBindingMs = NEVER;
        nextRoutineMs = NEVER;
    }

    /** Asks for a new share. However many ask, there is at most one a second, since each looks at the whole fleet. */
    public void shareSoon() {
        outOfDate = true;
    }

    private List<GridEvent> bindingOver(PumpState state) {
        return binding.isEmpty()
                ? binding
                : bindingByPumpsGroup.computeIfAbsent(state.pump().group(), group -> binding.stream()
                        .filter(limit -> limit.group().contains(group))
                        .toList());
    }

    /** Keeps the sums of what may be running. */
    public void count(PumpState state, long nowMs) {
        long beforeW = groups.countedDrawW(state);
        groups.count(state, nowMs);
        long nowW = groups.countedDrawW(state);
        if (nowW > beforeW) {
            outOfDate |= bindingOver(state).stream().anyMatch(limit -> groups.drawW(limit.group()) > limit.watts());
        } else if (nowW < beforeW) {
            outOfDate |= !share.shed.isEmpty();
            roomHasGrown = true;
        }
        outOfDate |= obeys(state) ? unruly.remove(state) : unruly.add(state);
        if (nowW > 0 && obeys(state) && share.shed.containsKey(state)) {
            stopping.add(state);
        } else {
            roomHasGrown |= stopping.remove(state);
        }
    }

    private boolean obeys(PumpState state) {
        return state.stopsWhenTold() && fleet.hasLinkTo(state);
    }

    public void forget(PumpState gone, long nowMs) {
        groups.forget(gone, nowMs);
        List.of(waiting, stopping, unruly, share.admitted, share.shed.keySet()).forEach(pumps -> pumps.remove(gone));
        roomHasGrown = true;
    }

    /** Marks the pumps that the limits have news for as due. */
    public void wake(WakeTimer now) {
        boolean changed = now.reached(nextBindingMs) && findBinding(now);
        if (!changed && binding.isEmpty()) {
            return;
        }
        if (changed || now.reached(nextRoutineMs)) {
            // By then every pump has had its turn in that interval.
            nextRoutineMs = calendar.slotEndMs(now.nowMs) + settings.staggerMs();
            share(now.nowMs);
            fleet.markAllDue();
        } else if (outOfDate && now.reached(lastShareMs + Math.min(settings.real(1000), settings.slotMs() / 20))) {
            share(now.nowMs);
        }
        if (roomHasGrown) {
            roomHasGrown = false;
            waiting.stream()
                    .filter(state -> lacksRoom(state, now.nowMs) == null)
                    .forEach(fleet::markDue);
        }
        now.ringAt(nextRoutineMs);
    }

    /** Says whether they are others than before. */
    private boolean findBinding(WakeTimer now) {
        WakeTimer next = new WakeTimer(now.nowMs);
        List<GridEvent> found = grid.open().stream()
                .filter(event -> event.isLimit() && next.reached(event.startMs() - timing.leadMs()))
                .toList();
        nextBindingMs = next.ringsMs();
        now.ringAt(nextBindingMs);
        if (found.equals(binding)) {
            return false;
        }
        binding = found;
        bindingByPumpsGroup.clear();
        return true;
    }

    private void share(long nowMs) {
        outOfDate = false;
        roomHasGrown = true;
        lastShareMs = nowMs;
        assert groups.drawW(Group.FLEET)
                        == fleet.all().stream().mapToLong(groups::countedDrawW).sum()
                : "the sum is not its parts";
        RoomShare before = share;
        share = new RoomShare(rules, settings, this::bindingOver, nowMs);
        fleet.all().forEach(state -> share.enter(state, obeys(state)));
        share.deal();

        boolean handsOver = nowMs - calendar.slotStartMs(nowMs) <= settings.staggerMs() + timing.leadMs() / 4;
        for (PumpState state : fleet.all()) {
            GridEvent was = before.shed.get(state);
            GridEvent cause = share.shed.get(state);
            if (cause != null && state.mayDraw() && obeys(state)) {
                stopping.add(state);
            }
            if (was != null && cause == null && state.decision() == Decision.OVER_LIMIT) {
                // Early in an interval pumps are let in as others stop, and after a limit's end in their turns to
                // return.
                boolean isSpread = binding.contains(was) ? handsOver : timing.returnMs(state, nowMs) >= nowMs;
                if (!isSpread) {
                    state.takeTurn(nowMs);
                }
            }
            if (!Objects.equals(was, cause)) {
                fleet.markDue(state);
            }
        }
    }

    /** Decides for a pump: as the rules want, unless a limit keeps it off. */
    public void apply(PumpState state, Decision wanted, WakeTimer now) {
        waiting.remove(state);
        if (wanted.outranks(Reason.LIMIT) || grid.over(state).isEmpty()) {
            state.decide(wanted, Cutoff.NONE);
            return;
        }
        GridEvent cause = share.shed.get(state);
        GridEvent next = cause != null ? cause : timing.nextToStopFor(state, now.nowMs);
        Cutoff cutoff = next == null ? Cutoff.NONE : timing.cutoff(state, next);
        Decision decision;
        if (!wanted.on) {
            decision = mayStillRun(state, wanted, now.nowMs) ? Decision.OVER_LIMIT : wanted;
        } else if (state.isRunning()) {
            // Its place may be meant for a pump whose turn has come.
            outOfDate |= state.decision() == Decision.PLANNED_ON
                    && wanted != Decision.PLANNED_ON
                    && !(share.shed.isEmpty() && waiting.isEmpty());
            decision = cause != null && now.reached(cutoff.stopMs()) ? Decision.OVER_LIMIT : wanted;
        } else {
            decision = cause != null ? Decision.OVER_LIMIT : start(state, wanted, cutoff, now);
        }
        state.decide(decision, cutoff);
    }

    /** Then its OFF must be seen through, even while its motor rests. */
    private boolean mayStillRun(PumpState state, Decision wanted, long nowMs) {
        return wanted == Decision.RESTING
                && state.mayDraw()
                && !state.isRunning()
                && !state.holds().isOverridden()
                && bindingOver(state).stream().anyMatch(limit -> state.isBoundBy(limit, nowMs));
    }

    private Decision start(PumpState state, Decision wanted, Cutoff cutoff, WakeTimer now) {
        if (!now.reached(timing.returnMs(state, now.nowMs))) {
            return Decision.ABOUT_TO_RETURN;
        }
        if (now.nowMs + state.minOnMs() - settings.toleranceMs() > cutoff.stopMs()) {
            return Decision.TOO_NEAR_A_LIMIT;
        }
        if (lacksRoom(state, now.nowMs) == null) {
            return wanted;
        }
        waiting.add(state);
        outOfDate |= !share.admitted.contains(state);
        return Decision.OVER_LIMIT;
    }

    /**
     * The limit that a start must wait for, if any. Room that is free for a moment may be meant for another pump, so a
     * start that is not planned waits for a share. One that has opted out waits only while others make way.
     */
    private @Nullable GridEvent lacksRoom(PumpState state, long nowMs) {
        boolean admitted = share.admitted.contains(state);
        for (GridEvent limit : bindingOver(state)) {
            boolean fits = groups.drawW(limit.group()) - groups.countedDrawW(state) + state.drawW() <= limit.watts();
            boolean goes = fits
                    ? admitted || state.plan().isOn(nowMs)
                    : admitted && !state.isBoundBy(limit, nowMs) && stopping.isEmpty();
            if (!goes) {
                return limit;
            }
        }
        return null;
    }

    /** The limit that has no room for a pump that is off, if any has none. */
    public @Nullable GridEvent inTheWay(PumpState state, long nowMs) {
        GridEvent cause = share.shed.get(state);
        return cause != null
                ? cause
                : bindingOver(state).stream()
                        .filter(limit -> state.isBoundBy(limit, nowMs)
                                && groups.drawW(limit.group()) + state.drawW() > limit.watts())
                        .findFirst()
                        .orElse(null);
    }
}
