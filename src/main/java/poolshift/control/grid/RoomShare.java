package poolshift.control.grid;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.Reason;
import poolshift.control.pump.Decision;
import poolshift.control.pump.PumpState;
import poolshift.control.pump.Rules;
import poolshift.control.time.WakeTimer;
import poolshift.model.GridEvent;

/** Who gets the room under the limits that bind at one time, at the least cost in hours. */
final class RoomShare {
    /** Lower goes first, in the order of the fields. */
    private record Claim(PumpState state, boolean bound, int rank, long latestStartMs) {}

    private static final Comparator<Claim> FIRST =
            Comparator.comparing(Claim::bound).thenComparingInt(Claim::rank).thenComparingLong(Claim::latestStartMs);

    /** The rank of a pump whose planned run is over, and that only waits for its turn to stop. */
    private static final int LEAVING = 9;

    /** The pumps that get none, and the limit for which each must stop first. */
    final Map<PumpState, GridEvent> shed = new HashMap<>();

    final Set<PumpState> admitted = new LinkedHashSet<>();

    private final Rules rules;
    private final ControlSettings settings;
    private final Function<PumpState, List<GridEvent>> limitsOver;
    private final long nowMs;
    private final IdentityHashMap<GridEvent, Long> usedW = new IdentityHashMap<>();
    /** The part of that which is kept for starts that wait until there is room. */
    private final IdentityHashMap<GridEvent, Long> reservedW = new IdentityHashMap<>();

    private final List<Claim> claims = new ArrayList<>();
    private final List<PumpState> unruly = new ArrayList<>();

    RoomShare(Rules rules, ControlSettings settings, Function<PumpState, List<GridEvent>> limitsOver, long nowMs) {
        this.rules = rules;
        this.settings = settings;
        this.limitsOver = limitsOver;
        this.nowMs = nowMs;
    }

    /** Pumps that no limit can stop use up its room first. */
    void enter(PumpState state, boolean obeys) {
        List<GridEvent> limits = limitsOver.apply(state);
        if (limits.isEmpty()) {
            return;
        }
        Decision wanted = rules.decide(state, new WakeTimer(nowMs));
        if (wanted.outranks(Reason.LIMIT)) {
            use(limits, wanted.on || (state.mayDraw() && !obeys) ? state.drawW() : 0);
        } else if (!obeys) {
            use(limits, state.mayDraw() ? state.drawW() : 0);
            unruly.add(state);
        } else if (wanted.on || isAboutToStart(state, wanted)) {
            boolean bound = limits.stream().allMatch(limit -> state.isBoundBy(limit, nowMs));
            long missingMs = state.missingMs(nowMs);
            claims.add(new Claim(
                    state,
                    bound,
                    rank(state, wanted, limits, missingMs),
                    state.day().closeMs() - missingMs));
        }
    }

    private boolean isAboutToStart(PumpState state, Decision wanted) {
        return (wanted == Decision.PLANNED_OFF || wanted == Decision.ABOUT_TO_START)
                && !state.isRunning()
                && state.isDependable()
                && state.plan().isOn(nowMs);
    }

    /**
     * First those that a stop would cycle. Then the plan's choice, since it has shared any shortfall fairly. Among
     * equals, those that cannot make the time up, and those that run.
     */
    private int rank(PumpState state, Decision wanted, List<GridEvent> limits, long missingMs) {
        boolean running = state.isRunning();
        long lastStartMs = limits.stream().mapToLong(GridEvent::startMs).max().orElse(nowMs);
        if (running && Math.max(nowMs, lastStartMs) + settings.toleranceMs() < state.shortestRunEndMs()) {
            return 0;
        }
        if (running
                && lastStartMs <= nowMs
                && !state.plan().isOn(nowMs)
                && state.plan().isOn(nowMs - state.offsetMs())) {
            return LEAVING;
        }
        boolean planned = lastStartMs > nowMs
                ? state.plan().isOn(lastStartMs)
                : wanted == Decision.PLANNED_ON || state.plan().isOn(nowMs);
        boolean pressed = missingMs >= settings.toleranceMs() && !rules.canFinishLater(state, missingMs, nowMs);
        return 1 + (planned ? 0 : 4) + (pressed ? 0 : 2) + (running ? 0 : 1);
    }

    /** To be called once every pump has been entered. */
    void deal() {
        claims.sort(FIRST);
        for (Claim claim : claims) {
            PumpState state = claim.state();
            List<GridEvent> limits = limitsOver.apply(state);
            GridEvent full = limits.stream()
                    .filter(limit ->
                            state.isBoundBy(limit, nowMs) && takenW(limit, claim) + state.drawW() > limit.watts())
                    .min(Comparator.comparingLong(GridEvent::startMs))
                    .orElse(null);
            if (full == null) {
                admitted.add(state);
                use(limits, state.drawW());
                if (claim.bound() && !state.mayDraw()) {
                    limits.forEach(limit -> reservedW.merge(limit, state.drawW(), Long::sum));
                }
            } else {
                shed.put(state, full);
                // Until its turn to stop for a limit that is about to begin, it still draws under those in force.
                boolean runsOn = state.isRunning() && full.startMs() > nowMs;
                use(limits.stream().filter(limit -> limit.holds(nowMs)).toList(), runsOn ? state.drawW() : 0);
            }
        }
        shedUnruly();
    }

    /** A pump that is leaving takes nobody's place, and its successor waits for it. */
    private long takenW(GridEvent limit, Claim claim) {
        return usedW.getOrDefault(limit, 0L) - (claim.rank() == LEAVING ? reservedW.getOrDefault(limit, 0L) : 0);
    }

    /** One that cannot be counted on is not started, and is told to stop only where the room is needed. */
    private void shedUnruly() {
        Set<GridEvent> turnedAway = new HashSet<>(shed.values());
        for (PumpState state : unruly) {
            limitsOver.apply(state).stream()
                    .filter(limit -> state.isBoundBy(limit, nowMs))
                    .filter(limit -> !state.isRunning()
                            || turnedAway.contains(limit)
                            || usedW.getOrDefault(limit, 0L) > limit.watts())
                    .min(Comparator.comparingLong(GridEvent::startMs))
                    .ifPresent(limit -> shed.put(state, limit));
        }
    }

    private void use(List<GridEvent> limits, long watts) {
        limits.forEach(limit -> usedW.merge(limit, watts, Long::sum));
    }
}
