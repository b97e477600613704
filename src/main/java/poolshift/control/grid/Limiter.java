package poolshift.control.grid;

import static poolshift.control.api.SavedState.NEVER;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.Reason;
import poolshift.control.pump.Decision;
import poolshift.control.pump.FleetState;
import poolshift.control.pump.PumpState;
import poolshift.control.pump.Rules;
import poolshift.control.time.Calendar;
import poolshift.control.time.WakeTimer;
import poolshift.model.PowerSum;

/**
 * Keeps the fleet's rated power under an operator's limit, at the least cost in hours. Each interval the room is shared
 * out, and pumps that get none are shed. In between, a start waits until there is room for it.
 */
public final class Limiter {
    private final ControlSettings settings;
    private final Calendar calendar;
    private final FleetState fleet;
    private final Rules rules;
    private final GridEvents grid;
    private final Set<PumpState> waiting = new LinkedHashSet<>();

    /** The rated power of the pumps that may be running. */
    private final PowerSum<PumpState> draw = new PowerSum<>();
    /** The pumps that the limit has no room for. */
    private final Set<PumpState> shed = new HashSet<>();
    /** Those whose hours it is expected to cost. */
    private Set<PumpState> starved = new HashSet<>();

    /** The pumps that the last look found out of reach or not obeying. */
    private final Set<PumpState> unruly = new HashSet<>();

    private long nextRoutineMs = NEVER;
    private long lastShareMs = NEVER;
    private boolean outOfDate;

    public Limiter(ControlSettings settings, Calendar calendar, FleetState fleet, Rules rules, GridEvents grid) {
        this.settings = settings;
        this.calendar = calendar;
        this.fleet = fleet;
        this.rules = rules;
        this.grid = grid;
    }

    public boolean starves(PumpState state) {
        return starved.contains(state);
    }

    public void dayEnded(PumpState state) {
        starved.remove(state);
    }

    public void set(long limitW, long untilMs) {
        grid.limit(limitW, untilMs);
        shareAtOnce();
    }

    /** The pumps that it held back return one by one. */
    public void lift(long nowMs) {
        set(0, NEVER);
        List.of(waiting, shed, starved).forEach(Set::clear);
        for (PumpState state : fleet.all()) {
            if (state.decision() == Decision.OVER_LIMIT) {
                state.takeTurn(nowMs);
            }
        }
        fleet.markAllDue();
    }

    public void shareAtOnce() {
        nextRoutineMs = NEVER;
    }

    /** Asks for a new share. However many ask, there is at most one a second, since each looks at the whole fleet. */
    public void shareSoon() {
        outOfDate = true;
    }

    /** Keeps the sum of what may be running. */
    public void count(PumpState state) {
        long nowW = state.mayDraw() ? state.pump().powerW() : 0;
        long beforeW = draw.partW(state);
        draw.set(state, nowW);
        outOfDate |= nowW > beforeW ? draw.totalW() > grid.limitW() : nowW < beforeW && !shed.isEmpty();
        outOfDate |= obeys(state) ? unruly.remove(state) : unruly.add(state);
    }

    private boolean obeys(PumpState state) {
        return state.stopsWhenTold() && fleet.hasLinkTo(state);
    }

    public void forget(PumpState gone) {
        draw.set(gone, 0);
        List.of(waiting, shed, starved, unruly).forEach(pumps -> pumps.remove(gone));
    }

    /** Marks the pumps that the limit has news for as due. */
    public void wake(WakeTimer now) {
        if (grid.isLimited() && now.reached(grid.untilMs())) {
            lift(now.nowMs);
        }
        if (!grid.isLimited()) {
            return;
        }
        if (now.reached(nextRoutineMs)) {
            // By then every pump has had its turn in that interval.
            nextRoutineMs = calendar.slotEndMs(now.nowMs) + settings.staggerMs();
            share(now.nowMs, true);
        } else if (outOfDate && now.reached(lastShareMs + Math.min(settings.real(1000), settings.slotMs() / 20))) {
            share(now.nowMs, false);
        }
        long freeW = grid.limitW() - draw.totalW();
        for (Iterator<PumpState> queue = waiting.iterator(); queue.hasNext(); ) {
            PumpState next = queue.next();
            freeW -= next.pump().powerW() - draw.partW(next);
            if (freeW < 0) {
                break;
            }
            queue.remove();
            fleet.markDue(next);
        }
        now.ringAt(Math.min(grid.untilMs(), nextRoutineMs));
    }

    public Decision apply(PumpState state, Decision wanted) {
        if (!grid.isLimited()) {
            return wanted;
        }
        if (wanted == Decision.RESTING
                && state.mayDraw()
                && !state.isRunning()
                && !state.holds().isOverridden()) {
            // It may still be running, so its OFF must be seen through.
            return Decision.OVER_LIMIT;
        }
        boolean subject = wanted.on && !wanted.outranks(Reason.LIMIT);
        boolean fits = state.isRunning()
                || draw.totalW() - draw.partW(state) + state.pump().powerW() <= grid.limitW();
        if (subject && !fits && !shed.contains(state)) {
            waiting.add(state);
        } else {
            waiting.remove(state);
        }
        return subject && (shed.contains(state) || !fits) ? Decision.OVER_LIMIT : wanted;
    }

    private record Claim(PumpState state, int rank, long latestStartMs) {}

    private void share(long nowMs, boolean foresee) {
        outOfDate = false;
        lastShareMs = nowMs;
        assert draw.totalW() == fleet.all().stream().mapToLong(draw::partW).sum() : "the sum is not its parts";
        long roomW = grid.limitW();
        List<Claim> claims = new ArrayList<>();
        List<PumpState> subjects = new ArrayList<>();
        for (PumpState state : fleet.all()) {
            Decision wanted = rules.decide(state, new WakeTimer(nowMs));
            if (wanted.outranks(Reason.LIMIT)) {
                roomW -= wanted.on || (state.mayDraw() && !obeys(state))
                        ? state.pump().powerW()
                        : 0;
                setShed(state, false, nowMs);
            } else if (!obeys(state)) {
                // It is told to stop, but nobody can count on that.
                roomW -= state.mayDraw() ? state.pump().powerW() : 0;
                setShed(state, true, nowMs);
            } else if (wanted.on) {
                subjects.add(state);
                claims.add(claim(state, nowMs));
            } else {
                subjects.add(state);
                setShed(state, false, nowMs);
            }
        }
        if (foresee) {
            starved = Shortfalls.foresee(subjects, roomW, nowMs, grid.untilMs(), settings);
            fleet.markAllDue();
        }
        claims.sort(Comparator.comparingInt(Claim::rank).thenComparingLong(Claim::latestStartMs));
        for (Claim claim : claims) {
            int powerW = claim.state().pump().powerW();
            setShed(claim.state(), powerW > roomW, nowMs);
            roomW -= shed.contains(claim.state()) ? 0 : powerW;
        }
    }

    private void setShed(PumpState state, boolean isShed, long nowMs) {
        if (isShed ? shed.add(state) : shed.remove(state)) {
            if (!isShed && state.decision() == Decision.OVER_LIMIT) {
                state.takeTurn(nowMs);
            }
            fleet.markDue(state);
        }
    }

    /** First those that a stop would cycle, then those that cannot make the time up, then the rest. */
    private Claim claim(PumpState state, long nowMs) {
        boolean running = state.isRunning();
        long missingMs = state.missingMs(nowMs);
        int rank;
        if (running && nowMs < state.shortestRunEndMs()) {
            rank = 0;
        } else if (missingMs >= settings.toleranceMs() && !rules.canFinishLater(state, missingMs, nowMs)) {
            rank = running ? 1 : 2;
        } else {
            rank = running ? 3 : 4;
        }
        return new Claim(state, rank, state.day().closeMs() - missingMs);
    }
}
