package poolshift.control.pump;

import static poolshift.control.api.SavedState.NEVER;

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
                state.relayKey,
                state.session.seqCeiling,
                state.day.date(),
                relay.running,
                relay.changedMs,
                leaseEndMs(state),
                runEdges(state, nowMs),
                state.starts.times(),
                state.plan.edges(),
                holds.mode,
                holds.modeUntilMs,
                holds.localUntilMs,
                holds.dryRunMs,
                holds.dryRunW,
                state.meter.normalW,
                state.meter.rpm,
                state.guard.failedStarts(),
                holds.optOutUntilMs,
                state.makeUpMs,
                state.meter.unusualW());
    }

    /** A pump that is told to stop, and has a lease that outlasts that command, is restored as still stopping. */
    private static long leaseEndMs(PumpState state) {
        Relay relay = state.relay;
        if (relay.running) {
            return state.lease.earliestEndMs;
        }
        return Math.max(state.lease.latestEndMs, relay.switching ? relay.changedMs + 1 : NEVER);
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

    /** The state is known to have held until {@code aliveMs}. It is inherited if an earlier process stored it. */
    static void restore(PumpState state, SavedState.OfPump stored, long aliveMs, boolean inherited, long nowMs) {
        long presumedMs = stored.running() ? stored.leaseEndMs() : Math.min(stored.leaseEndMs(), stored.changedMs());
        state.ledger.restore(stored.runEdges(), Math.min(aliveMs, presumedMs), inherited);
        state.ledger.presume(presumedMs);
        state.lease.hold(stored.leaseEndMs());
        state.relay.confirmed(stored.running(), stored.changedMs());
        // A command that was stored but never confirmed may not have been sent.
        if (stored.running() ? !state.ledger.isOpen() : stored.leaseEndMs() > stored.changedMs()) {
            state.relay.mayStillSwitch(stored.changedMs());
        }
        state.starts.restore(stored.starts(), state.relay.isStarting(), inherited);
        state.session.restore(stored.seqCeiling());
        state.holds.restore(stored);
        state.restore(stored.makeUpMs());
        state.guard.restore(stored.failedStarts());
        state.ledger.resumeWatch(nowMs);
        state.meter.restore(stored.normalW(), stored.normalRpm(), stored.highW(), state.ledger.isOpen());
        if (nowMs < aliveMs) {
            // The clock is behind the one that stored this. Take it that no time has passed.
            state.shift(nowMs - aliveMs, state.day);
        }
    }
}
