package poolshift.control;

import static poolshift.control.Memory.NEVER;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;

/** Keeps the fleet's rated power under an operator's limit, at the least cost in hours. */
final class Limiter {
    private final ControlSettings settings;
    private final Rules rules;

    long limitW;
    long untilMs = NEVER;

    /** The rated power of the pumps that may be running. */
    long drawW;

    private long nextShareMs = NEVER;
    private boolean mustShare;
    private boolean roomWasFreed;

    Limiter(ControlSettings settings, Rules rules) {
        this.settings = settings;
        this.rules = rules;
    }

    boolean isActive() {
        return untilMs != NEVER;
    }

    /** Sets or lifts the limit. Pumps that it held back return one by one. */
    void set(long newLimitW, long newUntilMs, Collection<PumpState> fleet, long nowMs) {
        limitW = newLimitW;
        untilMs = newUntilMs;
        for (PumpState state : fleet) {
            state.shed = false;
            state.starved = false;
            if (state.decision == Decision.OVER_LIMIT) {
                state.turnMs = nowMs + state.offsetMs;
            }
        }
        mustShare = true;
    }

    void reshare() {
        mustShare |= isActive();
    }

    /** Keeps the sum of what may be running, and notes when the others' room changes. */
    void count(PumpState state) {
        long nowW = state.relay.mayDraw() && !state.relay.vanished ? state.pump.powerW() : 0;
        drawW += nowW - state.countedDrawW;
        mustShare |= isActive() && nowW > state.countedDrawW && drawW > limitW;
        roomWasFreed |= isActive() && nowW < state.countedDrawW;
        state.countedDrawW = nowW;
    }

    boolean hasNews() {
        return mustShare || roomWasFreed;
    }

    /** Marks the pumps that the limit has news for. It is shared anew each interval, once all have had their turn. */
    void wake(Roster roster, Calendar calendar, Alarm now) {
        if (isActive() && (mustShare || now.reached(nextShareMs))) {
            nextShareMs = calendar.slotEndMs(now.nowMs) + settings.staggerMs();
            share(roster.all(), now.nowMs);
            mustShare = true;
        }
        if (hasNews()) {
            for (PumpState state : roster.all()) {
                if (mustShare || (state.decision == Decision.OVER_LIMIT && !state.shed)) {
                    roster.markDue(state);
                }
            }
        }
        if (isActive()) {
            now.ringAt(Math.min(untilMs, nextShareMs));
        }
        mustShare = false;
        roomWasFreed = false;
    }

    /** A start waits until there is room, so that the limit holds even while pumps change places. */
    Decision apply(PumpState state, Decision wanted) {
        if (!isActive() || !wanted.on || wanted.reason.outranks(Reason.LIMIT)) {
            return wanted;
        }
        boolean fits = state.relay.running || drawW - state.countedDrawW + state.pump.powerW() <= limitW;
        return fits && !state.shed ? wanted : Decision.OVER_LIMIT;
    }

    private record Claim(PumpState state, int rank, long slackMs) {}

    /** Chooses who must make room, and foresees who will go short. */
    private void share(Collection<PumpState> fleet, long nowMs) {
        long roomW = limitW;
        List<Claim> claims = new ArrayList<>();
        List<PumpState> free = new ArrayList<>();
        for (PumpState state : fleet) {
            state.shed = false;
            state.starved = false;
            Decision wanted = rules.decide(state, new Alarm(nowMs));
            if (wanted.reason.outranks(Reason.LIMIT) || !state.isDependable()) {
                // Beyond the limit's reach, by precedence or because no command gets through.
                boolean outranks = wanted.reason.outranks(Reason.LIMIT);
                roomW -= (outranks ? wanted.on : state.isFiltering(nowMs)) ? state.pump.powerW() : 0;
                state.shed = !outranks;
                continue;
            }
            free.add(state);
            if (wanted.on) {
                long missingMs = state.missingMs(nowMs);
                claims.add(new Claim(state, rank(state, missingMs, nowMs), state.day.closeMs() - missingMs));
            }
        }
        foreseeShortfalls(free, roomW, nowMs);
        claims.sort(Comparator.comparingInt(Claim::rank).thenComparingLong(Claim::slackMs));
        for (Claim claim : claims) {
            claim.state().shed = claim.state().pump.powerW() > roomW;
            roomW -= claim.state().shed ? 0 : claim.state().pump.powerW();
        }
    }

    /** First those that cannot make the time up, then those that a stop would cycle, then the rest. */
    private int rank(PumpState state, long missingMs, long nowMs) {
        boolean running = state.relay.running;
        if (running && nowMs < state.relay.changedMs + state.minOnMs()) {
            return 0;
        }
        if (missingMs >= settings.toleranceMs() && !rules.canFinishLater(state, missingMs, nowMs)) {
            return running ? 1 : 2;
        }
        return running ? 3 : 4;
    }

    private static final class Need {
        final PumpState state;
        long missingMs;

        Need(PumpState state, long missingMs) {
            this.state = state;
            this.missingMs = missingMs;
        }
    }

    /** Plays the limit through, least slack first, which is about the best that any plan can do. */
    private void foreseeShortfalls(List<PumpState> pumps, long roomW, long nowMs) {
        List<Need> needs = new ArrayList<>();
        for (PumpState state : pumps) {
            if (nowMs < state.day.closeMs()) {
                needs.add(new Need(state, state.missingMs(nowMs)));
            }
        }
        long endMs = Math.min(untilMs, nowMs + 2 * Times.DAY_MS);
        for (long fromMs = nowMs; fromMs < endMs && !needs.isEmpty(); fromMs += settings.slotMs()) {
            needs.removeIf(need -> need.missingMs < settings.toleranceMs());
            needs.sort(Comparator.comparingLong(need -> need.state.day.closeMs() - need.missingMs));
            long leftW = roomW;
            for (Need need : needs) {
                Calendar.Day day = need.state.day;
                long runMs = Math.min(Math.min(endMs, day.closeMs()), fromMs + settings.slotMs())
                        - Math.max(fromMs, day.openMs());
                if (runMs > 0 && need.state.pump.powerW() <= leftW) {
                    leftW -= need.state.pump.powerW();
                    need.missingMs -= runMs;
                }
            }
        }
        for (Need need : needs) {
            long afterMs = Math.max(0, need.state.day.closeMs() - Math.max(endMs, need.state.day.openMs()));
            need.state.starved = need.missingMs - afterMs >= settings.toleranceMs();
        }
    }
}
