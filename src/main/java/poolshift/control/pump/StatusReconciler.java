package poolshift.control.pump;

import static poolshift.control.api.SavedState.NEVER;

import java.util.function.LongConsumer;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.Input;
import poolshift.control.api.Input.Cause;

/**
 * Works out, from what a pump says, what really happened to its relay. A report is one of four things: out of date,
 * a confirmation of what is believed, behind a command that is on its way, or news of a change that nobody asked for.
 */
public final class StatusReconciler {
    /** A device's timer and ours may differ by this much. */
    private static final long TIMER_DRIFT_REAL_MS = 2000;

    private final ControlSettings settings;
    private final RunTimeAccounting accounting;
    private final LongConsumer confirmedAfterRealMs;

    public StatusReconciler(ControlSettings settings, LongConsumer confirmedAfterRealMs) {
        this.settings = settings;
        this.accounting = new RunTimeAccounting(settings);
        this.confirmedAfterRealMs = confirmedAfterRealMs;
    }

    /** Says whether the status was news, and not one that a later status has overtaken. */
    public boolean status(PumpState state, Input.Status told, long nowMs) {
        RelayStatus status = understand(state, told, nowMs);
        if (isOvertaken(state, status)) {
            return false;
        }
        if (state.session.isOutOfReach()) {
            state.takeTurn(nowMs);
        }
        state.session.heard(status);
        if (status.on() == state.relay.running) {
            confirms(state, status);
        } else if (isBehindCommand(state, status)) {
            lags(state, status);
        } else {
            changedUnasked(state, status.withCause(likelyCause(state, status)));
        }
        state.relay.reported(status.on());
        return true;
    }

    /** Only for a device that will not repeat itself is an old state worth having. */
    public void remembered(PumpState state, boolean on, long nowMs) {
        Relay relay = state.relay;
        if (state.pump.device().kind().answersRepeats()) {
            return;
        }
        relay.remembered(on);
        if (on != relay.running && !relay.switching && !state.session.offline) {
            state.loseSight();
            changedUnasked(state, new RelayStatus(on, Cause.UNKNOWN, null, false, false, nowMs));
            state.loseSight();
        }
    }

    /** For a device that says nothing when a command changes nothing. */
    void assumeAnswered(PumpState state, long nowMs) {
        if (state.relay.reportedOn != null && !state.session.offline) {
            state.session.assumePresent();
            confirms(state, new RelayStatus(state.relay.running, Cause.UNKNOWN, null, false, false, nowMs));
            state.relay.reported(state.relay.running);
        }
        answered(state);
    }

    private static RelayStatus understand(PumpState state, Input.Status told, long nowMs) {
        DeviceSession session = state.session;
        Long seq = told.seq();
        boolean forgotItsSeq = seq != null && seq == 0 && session.highestReportedSeq > 0;
        Cause cause = forgotItsSeq && told.cause() == Cause.UNKNOWN ? Cause.BOOT : told.cause();
        return new RelayStatus(told.on(), cause, seq, seq == null || seq == session.seq, session.hasBeenAway(), nowMs);
    }

    /** Two reports with one {@code seq} have no order, but a change of the pump's own comes after its answer. */
    private boolean isOvertaken(PumpState state, RelayStatus status) {
        DeviceSession session = state.session;
        Long seq = status.seq();
        if (seq == null || seq == 0 || status.cause() == Cause.BOOT) {
            return false;
        }
        boolean undoesOwnChange = !status.isOwnDoing()
                && !Boolean.valueOf(status.on()).equals(state.relay.reportedOn)
                && seq <= session.ownChangeSeq
                && status.nowMs() < session.ownChangeMs + settings.flightMs();
        return seq < session.highestReportedSeq || undoesOwnChange;
    }

    private void confirms(PumpState state, RelayStatus status) {
        Relay relay = state.relay;
        boolean unwatched = relay.switching || !relay.inSight;
        boolean byHand = status.cause() == Cause.LOCAL && unwatched && !state.holds.isLocal();
        boolean afterFallback = status.cause() == Cause.FALLBACK && unwatched;
        boolean newRun = accounting.enter(state, status);
        if (relay.switching) {
            settle(state, status.on(), accounting.switchedMs(state, status));
        } else if (newRun || byHand || afterFallback) {
            settle(state, status.on(), status.nowMs());
        }
        state.relay.regainSight();
        if (byHand) {
            leaveAlone(state, status.nowMs());
        } else if (status.sawCommand() && state.session.awaitsAnswer()) {
            confirmedAfterRealMs.accept(settings.realMsOf(status.nowMs() - state.session.askedMs));
            answered(state);
        } else if (newRun && relay.running) {
            state.ledger.presume(state.lease.earliestEndMs);
        }
    }

    private static void answered(PumpState state) {
        if (state.relay.running) {
            state.holdLease(state.lease.sentEndMs);
        }
        state.session.stopWaiting();
        state.session.obeyed();
    }

    private static boolean isBehindCommand(PumpState state, RelayStatus status) {
        boolean provesItSawCommand = status.seq() != null && status.sawCommand();
        if (state.relay.switching) {
            return !(status.cause() == Cause.LOCAL && provesItSawCommand);
        }
        // The first news after a gap may cross a command of ours, which is about to switch the pump back.
        return !state.relay.inSight
                && state.session.awaitsAnswer()
                && status.cause() == Cause.UNKNOWN
                && !provesItSawCommand;
    }

    private void lags(PumpState state, RelayStatus status) {
        Relay relay = state.relay;
        boolean longAgo = status.nowMs() > relay.changedMs + settings.flightMs();
        boolean neverStarted = relay.isStarting() && accounting.disprovesStart(state, status);
        accounting.enter(state, status);
        if (!relay.switching) {
            relay.mayStillSwitch(status.nowMs());
        } else if (neverStarted && status.endsAbsence() && longAgo) {
            state.starts.takeBack(false);
            settle(state, false, status.nowMs() - state.minOffMs());
            state.session.stopWaiting();
        } else if (relay.running && status.cause() == Cause.BOOT && !neverStarted) {
            // The start itself may have made it reboot, so it rests before the next.
            settle(state, false, status.nowMs());
            state.session.stopWaiting();
            state.loseSight();
        }
    }

    private Cause likelyCause(PumpState state, RelayStatus status) {
        if (status.cause() != Cause.UNKNOWN || !state.relay.inSight) {
            return status.cause();
        }
        boolean leaseIsUp = status.nowMs() >= state.lease.earliestEndMs - settings.real(TIMER_DRIFT_REAL_MS);
        return !status.on() && leaseIsUp && !state.holds.isLocal() ? Cause.LEASE : Cause.LOCAL;
    }

    private void changedUnasked(PumpState state, RelayStatus status) {
        long nowMs = status.nowMs();
        boolean newRun = accounting.enter(state, status);
        // One that was thought to have stopped with its lease, and has not, is past its shortest run.
        settle(state, status.on(), status.on() && !newRun ? nowMs - state.minOnMs() : nowMs);
        state.session.stopWaiting();
        state.relay.regainSight();
        if (status.cause() == Cause.LOCAL) {
            leaveAlone(state, nowMs);
        } else if (status.on()) {
            // Nobody knows what lease it holds, if any. It needs a new one, or an OFF.
            state.runUnleased(nowMs);
            if (!state.holds.isLocal()) {
                state.offerLease(nowMs + settings.leaseMarginMs(), false);
            }
            state.session.renewBy(nowMs);
        } else if (status.cause() == Cause.BOOT) {
            // This report has no seq to date it by. If it is an old one, the pump still runs.
            state.loseSight();
        }
    }

    private void leaveAlone(PumpState state, long nowMs) {
        state.holds.switchedByHand(nowMs + settings.protection().localHold().toMillis());
        if (state.relay.running) {
            state.runUnleased(nowMs);
        }
    }

    private static void settle(PumpState state, boolean on, long changedMs) {
        state.relay.confirmed(on, changedMs);
        if (!on) {
            state.lease.hold(NEVER);
        }
        state.session.obeyed();
        state.meter.relayChanged();
    }
}
