package poolshift.control;

import static poolshift.control.SavedState.NEVER;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Keeps the fleet's rated power under an operator's limit, at the least cost in hours. Each interval the room is shared
 * out, and pumps that get none are shed. In between, a start waits until there is room for it.
 */
final class Limiter {
    private final ControlSettings settings;
    private final Calendar calendar;
    private final FleetState fleetState;
    private final Rules rules;
    private final Set<PumpState> waiting = new LinkedHashSet<>();

    long limitW;
    long untilMs = NEVER;

    /** The rated power of the pumps that may be running. */
    private long drawW;

    private long nextRoutineMs = NEVER;
    private long lastShareMs = NEVER;
    private boolean outOfDate;

    Limiter(ControlSettings settings, Calendar calendar, FleetState fleetState, Rules rules) {
        this.settings = settings;
        this.calendar = calendar;
        this.fleetState = fleetState;
        this.rules = rules;
    }

    boolean isActive() {
        return untilMs != NEVER;
    }

    void set(long newLimitW, long newUntilMs) {
        limitW = newLimitW;
        untilMs = newUntilMs;
        shareAtOnce();
    }

    /** The pumps that it held back return one by one. */
    void lift(long nowMs) {
        set(0, NEVER);
        waiting.clear();
        for (PumpState state : fleetState.all()) {
            state.shed = false;
            state.starved = false;
            if (state.decision == Decision.OVER_LIMIT) {
                state.takeTurn(nowMs);
            }
        }
        fleetState.markAllDue();
    }

    void shareAtOnce() {
        nextRoutineMs = NEVER;
    }

    /** Asks for a new share. However many ask, there is at most one a second, since each looks at the whole fleet. */
    void shareSoon() {
        outOfDate = true;
    }

    /** Keeps the sum of what may be running. */
    void count(PumpState state) {
        long nowW = state.relay.mayDraw() ? state.pump.powerW() : 0;
        drawW += nowW - state.countedDrawW;
        outOfDate |= nowW > state.countedDrawW && drawW > limitW;
        state.countedDrawW = nowW;
    }

    void forget(PumpState gone) {
        drawW -= gone.countedDrawW;
        waiting.remove(gone);
    }

    /** Marks the pumps that the limit has news for as due. */
    void wake(WakeTimer now) {
        if (!isActive()) {
            return;
        }
        if (now.reached(nextRoutineMs)) {
            // By then every pump has had its turn in that interval.
            nextRoutineMs = calendar.slotEndMs(now.nowMs) + settings.staggerMs();
            share(now.nowMs, true);
        } else if (outOfDate && now.reached(lastShareMs + Math.min(settings.real(1000), settings.slotMs() / 20))) {
            share(now.nowMs, false);
        }
        long freeW = limitW - drawW;
        for (Iterator<PumpState> queue = waiting.iterator(); queue.hasNext(); ) {
            PumpState next = queue.next();
            freeW -= next.pump.powerW() - next.countedDrawW;
            if (freeW < 0) {
                break;
            }
            queue.remove();
            fleetState.markDue(next);
        }
        now.ringAt(Math.min(untilMs, nextRoutineMs));
    }

    Decision apply(PumpState state, Decision wanted) {
        if (!isActive()) {
            return wanted;
        }
        if (wanted == Decision.RESTING && state.relay.isStopping() && !state.holds.isOverridden()) {
            // It may still be running, so its OFF must be seen through.
            return Decision.OVER_LIMIT;
        }
        boolean subject = wanted.on && !wanted.reason.outranks(Reason.LIMIT);
        boolean fits = state.relay.running || drawW - state.countedDrawW + state.pump.powerW() <= limitW;
        if (subject && !fits && !state.shed) {
            waiting.add(state);
        } else {
            waiting.remove(state);
        }
        return subject && (state.shed || !fits) ? Decision.OVER_LIMIT : wanted;
    }

    private record Claim(PumpState state, int rank, long latestStartMs) {}

    private void share(long nowMs, boolean foresee) {
        outOfDate = false;
        lastShareMs = nowMs;
        long roomW = limitW;
        List<Claim> claims = new ArrayList<>();
        List<PumpState> subjects = new ArrayList<>();
        for (PumpState state : fleetState.all()) {
            Decision wanted = rules.decide(state, new WakeTimer(nowMs));
            if (wanted.reason.outranks(Reason.LIMIT)) {
                roomW -= wanted.on ? state.pump.powerW() : 0;
                setShed(state, false, nowMs);
            } else if (!state.isDependable()) {
                // It is told to stop, but nobody can count on that.
                roomW -= state.relay.mayDraw() ? state.pump.powerW() : 0;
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
            Set<PumpState> starved = Shortfalls.foresee(subjects, roomW, nowMs, untilMs, settings);
            fleetState.all().forEach(state -> state.starved = starved.contains(state));
            fleetState.markAllDue();
        }
        claims.sort(Comparator.comparingInt(Claim::rank).thenComparingLong(Claim::latestStartMs));
        for (Claim claim : claims) {
            int powerW = claim.state().pump.powerW();
            setShed(claim.state(), powerW > roomW, nowMs);
            roomW -= claim.state().shed ? 0 : powerW;
        }
    }

    private void setShed(PumpState state, boolean shed, long nowMs) {
        if (shed != state.shed) {
            state.shed = shed;
            if (!shed && state.decision == Decision.OVER_LIMIT) {
                state.takeTurn(nowMs);
            }
            fleetState.markDue(state);
        }
    }

    /** First those that a stop would cycle, then those that cannot make the time up, then the rest. */
    private Claim claim(PumpState state, long nowMs) {
        boolean running = state.relay.running;
        long missingMs = state.missingMs(nowMs);
        int rank;
        if (running && nowMs < state.relay.changedMs + state.minOnMs()) {
            rank = 0;
        } else if (missingMs >= settings.toleranceMs() && !rules.canFinishLater(state, missingMs, nowMs)) {
            rank = running ? 1 : 2;
        } else {
            rank = running ? 3 : 4;
        }
        return new Claim(state, rank, state.day.closeMs() - missingMs);
    }
}
