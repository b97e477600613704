package poolshift.control;

import java.util.List;

/** Turns a pump's state into what is stored of it, and back. */
final class PumpStateMapper {
    private PumpStateMapper() {}

    static SavedState.OfPump of(PumpState state, long nowMs) {
        Relay relay = state.relay;
        Holds holds = state.holds;
        return new SavedState.OfPump(
                state.id(),
                state.session.seqCeiling,
                state.day.date(),
                relay.running,
                relay.changedMs,
                relay.running ? relay.earliestLeaseEndMs : relay.latestLeaseEndMs,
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
        state.ledger.presumedMs = presumedMs;

        Relay relay = state.relay;
        relay.running = stored.running();
        relay.changedMs = stored.changedMs();
        relay.holdLease(stored.leaseEndMs());
        // A command that was stored but never confirmed may not have been sent.
        relay.switching = stored.running() ? !state.ledger.isOpen() : stored.leaseEndMs() > stored.changedMs();
        state.starts.restore(stored.starts(), relay.isStarting());

        state.session.seq = stored.seqCeiling();
        state.session.seqCeiling = stored.seqCeiling();
        state.plan = new PlannedRuns(stored.planEdges());
        state.holds.mode = stored.mode();
        state.holds.modeUntilMs = stored.modeUntilMs();
        state.holds.localUntilMs = stored.localUntilMs();
        state.holds.dryRunMs = stored.dryRunMs();
        state.holds.dryRunW = stored.dryRunW();
        state.meter.normalW = stored.normalW();
        state.meter.drewInThisRun = state.ledger.isOpen();
        if (nowMs < aliveMs) {
            // The clock is behind the one that stored this. Take it that no time has passed.
            state.shift(nowMs - aliveMs);
        }
    }
}
