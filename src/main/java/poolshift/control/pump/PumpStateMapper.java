package poolshift.control.pump;

import java.util.List;
import poolshift.control.api.SavedState;

/** Turns a pump's state into what is stored of it, and back. */
public final class PumpStateMapper {
    private PumpStateMapper() {}

    public static SavedState.OfPump of(PumpState state, long nowMs) {
        Relay relay = state.relay;
        Holds holds = state.holds;
        return new SavedState.OfPump(
                state.id(),
                state.session.seqCeiling,
                state.day.date(),
                relay.running,
                relay.changedMs,
                relay.running ? state.lease.earliestEndMs : state.lease.latestEndMs,
                runEdges(state, nowMs),
                state.starts.times(),
                state.plan.edges(),
                holds.mode,
                holds.modeUntilMs,
                holds.localUntilMs,
                holds.dryRunMs,
                holds.dryRunW,
                state.meter.normalW);
    }

    private static List<Long> runEdges(PumpState state, long nowMs) {
        Ledger ledger = state.ledger;
        if (ledger.isOpen() && state.relay.isStarting()) {
            // The lease that is stored belongs to the next run, so this one is stored as over.
            List<Long> edges = ledger.edges();
            edges.add(state.creditedUntilMs(nowMs));
            return edges;
        }
        return state.relay.inSight ? ledger.edges() : ledger.edgesInDoubt();
    }

    /** @param aliveMs the last time at which the stored state is known to have held */
    static void restore(PumpState state, SavedState.OfPump stored, long aliveMs, long nowMs) {
        long presumedMs = stored.running() ? stored.leaseEndMs() : Math.min(stored.leaseEndMs(), stored.changedMs());
        state.ledger.restore(stored.runEdges(), Math.min(aliveMs, presumedMs));
        state.ledger.presume(presumedMs);
        state.lease.hold(stored.leaseEndMs());
        state.relay.confirmed(stored.running(), stored.changedMs());
        // A command that was stored but never confirmed may not have been sent.
        if (stored.running() ? !state.ledger.isOpen() : stored.leaseEndMs() > stored.changedMs()) {
            state.relay.mayStillSwitch(stored.changedMs());
        }
        state.starts.restore(stored.starts(), state.relay.isStarting());
        state.session.restore(stored.seqCeiling());
        state.holds.restore(stored);
        state.meter.restore(stored.normalW(), state.ledger.isOpen());
        if (nowMs < aliveMs) {
            // The clock is behind the one that stored this. Take it that no time has passed.
            state.shift(nowMs - aliveMs, state.day);
        }
    }
}
