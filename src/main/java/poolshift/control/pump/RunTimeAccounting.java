package poolshift.control.pump;

import poolshift.control.api.ControlSettings;
import poolshift.control.api.Input.Cause;

/** Enters reports in a pump's ledger and its count of starts. In doubt it counts less time: the pool comes first. */
final class RunTimeAccounting {
    /** An answer that comes this soon dates the change. */
    private static final long PROMPT_REAL_MS = 2000;

    private final ControlSettings settings;

    RunTimeAccounting(ControlSettings settings) {
        this.settings = settings;
    }

    /** To be called before the relay's state is brought up to date. Says whether a new run began. */
    boolean enter(PumpState state, RelayStatus status) {
        if (status.on()) {
            return enterRunning(state, status);
        }
        enterStanding(state, status);
        return false;
    }

    private boolean enterRunning(PumpState state, RelayStatus status) {
        Ledger ledger = state.ledger;
        if (ledger.isOpen() && !mayHavePaused(state, status)) {
            ledger.vouch(status.nowMs());
            // An ON finds it running, and starts nothing.
            state.starts.takeBack(false);
            return false;
        }
        if (state.meter.noPower && Boolean.TRUE.equals(state.relay.reportedOn)) {
            return false;
        }
        ledger.close(stoppedMs(state, status));
        ledger.open(state.relay.isStarting() ? switchedMs(state, status) : status.nowMs(), status.nowMs());
        state.starts.happened(status.nowMs());
        return true;
    }

    private void enterStanding(PumpState state, RelayStatus status) {
        Starts starts = state.starts;
        if (state.ledger.isOpen()) {
            state.ledger.close(stoppedMs(state, status));
        }
        if (disprovesStart(state, status)) {
            starts.takeBack(state.relay.isStarting());
        } else if (!state.relay.isStarting()) {
            starts.letStand();
        }
    }

    /** Whether a pump that is off shows that our unconfirmed ONs did not start it. */
    boolean disprovesStart(PumpState state, RelayStatus status) {
        MotorGuard guard = state.guard;
        if (status.cause() == Cause.BOOT) {
            return status.endsAbsence() && !guard.startMayHaveArrived;
        }
        // A pump that has just been reset may tell of the seq that it had kept from before.
        boolean justReset = guard.mayHaveReset && status.nowMs() < state.relay.changedMs + settings.holdingMs();
        return state.starts.missedBy(status.seq()) && !justReset;
    }

    /** Whether a pump that was running, and says so again, may have stood still in between. */
    private static boolean mayHavePaused(PumpState state, RelayStatus status) {
        Relay relay = state.relay;
        if (state.starts.hasUnconfirmed() && !state.starts.missedBy(status.seq())) {
            return true;
        }
        if (status.isOwnDoing()) {
            return status.cause() == Cause.BOOT || !relay.running || (!relay.inSight && !state.holds.isLocal());
        }
        if (state.ledger.unwatched
                && !relay.running
                && state.pump.device().kind().leaseSetting() == null) {
            // It has outlasted its lease, as a relay does that a boot has switched back on.
            return true;
        }
        // After a last will or a long gap, an answer does not say whether the ON found it running.
        return (relay.vanished || state.ledger.unwatched)
                && relay.running
                && state.session.awaitsAnswer()
                && status.sawCommand();
    }

    /** The latest time at which the change that a report confirms can have come. */
    long switchedMs(PumpState state, RelayStatus status) {
        boolean byCommand = status.seq() != null && !status.isOwnDoing();
        return byCommand && status.on()
                ? Math.min(status.nowMs(), state.relay.changedMs + settings.flightMs())
                : status.nowMs();
    }

    /** When the open run ended, as early as is likely. */
    private long stoppedMs(PumpState state, RelayStatus status) {
        Relay relay = state.relay;
        Ledger ledger = state.ledger;
        boolean unexplained = status.nowMs() < ledger.presumedMs;
        long likelyMs =
                switch (status.cause()) {
                    case BOOT -> relay.inSight && state.session.announces ? ledger.presumedMs : ledger.vouchedMs;
                    case LOCAL -> relay.inSight ? ledger.presumedMs : ledger.vouchedMs;
                    case LEASE ->
                        state.starts.hasUnconfirmed()
                                ? ledger.presumedMs
                                : Math.max(ledger.presumedMs, state.lease.earliestEndMs);
                    case FALLBACK -> ledger.presumedMs;
                    case COMMAND, UNKNOWN -> {
                        if (relay.inSight) {
                            yield ledger.presumedMs + settings.real(PROMPT_REAL_MS);
                        }
                        yield relay.vanished || ledger.unwatched || unexplained ? ledger.vouchedMs : ledger.presumedMs;
                    }
                };
        return Math.min(status.nowMs(), Math.max(ledger.vouchedMs, likelyMs));
    }
}
