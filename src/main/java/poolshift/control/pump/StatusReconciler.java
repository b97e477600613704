package poolshift.control.pump;

import static poolshift.control.api.SavedState.NEVER;

import java.util.function.LongConsumer;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.DeviceHold;
import poolshift.control.api.Input;
import poolshift.control.api.Input.Cause;
import poolshift.control.api.Mode;
import poolshift.control.time.WakeTimer;

/**
 * Works out, from what a pump says, what really happened to its relay. A report is one of four things: out of date,
 * a confirmation of what is believed, behind a command that is on its way, or news of a change that nobody asked for.
 */
public final class StatusReconciler {

    private final ControlSettings settings;
    private final RunTimeAccounting accounting;
    private final Attribution attribution;
    private final LongConsumer confirmedAfterRealMs;

    public StatusReconciler(ControlSettings settings, LongConsumer confirmedAfterRealMs) {
        this.settings = settings;
        this.accounting = new RunTimeAccounting(settings);
        this.attribution = new Attribution(settings);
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
        if (told.uptimeS() != null && !state.relay.inSight) {
            state.ledger.bootedAt(nowMs - settings.real(1000 * told.uptimeS() + Lease.TIMER_DRIFT_REAL_MS));
        }
        if (status.on() == state.relay.running) {
            confirms(state, status);
            if (!status.on() && mayBeLateStop(state, nowMs)) {
                state.relay.confirmed(false, nowMs);
            }
        } else if (isBehindCommand(state, status)) {
            lags(state, status);
        } else {
            changedUnasked(state, status);
        }
        state.relay.reported(status.on());
        return true;
    }

    /** What follows from no further word: a start that the pump still denies has failed, and a switch that lasts has held. */
    public void check(PumpState state, WakeTimer now) {
        Relay relay = state.relay;
        if (isOverruled(state)) {
            state.loseSight();
            changedUnasked(state, new RelayStatus(!relay.running, Cause.UNKNOWN, null, false, false, now.nowMs));
            state.starts.letStand();
        } else if (relay.isStarting() && state.session.disobeys) {
            failStart(state, true, now.nowMs);
        } else if (!relay.switching
                && relay.inSight
                && state.guard.backsOff()
                && now.reached(relay.changedMs + settings.holdingMs())) {
            state.guard.held(relay.running);
        }
    }

    /** Whether the device keeps the pump as it last said, so that the switch that we wait for will not come. */
    private static boolean isOverruled(PumpState state) {
        Relay relay = state.relay;
        DeviceHold hold = state.holds.byDevice;
        return hold != null
                && relay.switching
                && Boolean.valueOf(!relay.running).equals(relay.reportedOn)
                && hold.covers(!relay.running)
                && state.holds.mode != Mode.SERVICE
                && !state.session.offline;
    }

    /** Only for a device that will not repeat itself is an old state believed. Another is asked, by a command. */
    public void remembered(PumpState state, boolean on, long nowMs) {
        Relay relay = state.relay;
        if (state.pump.device().kind().answersRepeats()) {
            boolean mayRunOn = on && !relay.running && !relay.inSight;
            relay.mayRunOn(mayRunOn, nowMs);
            if (mayRunOn || state.session.silent) {
                state.takeTurn(nowMs);
            }
            return;
        }
        relay.remembered(on);
        if (on != relay.running && !relay.switching && !state.session.offline) {
            state.loseSight();
            changedUnasked(state, new RelayStatus(on, Cause.UNKNOWN, null, false, false, nowMs));
            state.loseSight();
        } else if (on && relay.isStopping() && !state.session.offline) {
            // It has no timer, and has outlasted its lease.
            state.ledger.vouch(nowMs);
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
        Long seq = session.believe(told.seq());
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
        // The lease was thought to have ended the run. It may have been this very OFF, or a relay's coarser timer.
        boolean undated = state.session.awaitsAnswer() || (status.seq() == null && status.cause() == Cause.UNKNOWN);
        boolean stoppedNow = !status.on() && state.ledger.isOpen() && !status.isOwnDoing() && undated;
        boolean newRun = accounting.enter(state, status);
        if (relay.switching) {
            settle(state, status.on(), accounting.switchedMs(state, status));
        } else if (newRun || byHand || afterFallback || stoppedNow) {
            settle(state, status.on(), status.nowMs());
        }
        state.relay.regainSight();
        state.guard.clearDoubt();
        if (byHand) {
            leaveAlone(state, status.nowMs());
        } else if (status.sawCommand() && state.session.awaitsAnswer()) {
            confirmedAfterRealMs.accept(settings.realMsOf(status.nowMs() - state.session.askedMs));
            answered(state);
        } else if (newRun && relay.running) {
            state.ledger.presume(state.lease.earliestEndMs);
        }
    }

    /** A device that tells only of changes may have been on unheard, and missed the first OFF. */
    private boolean mayBeLateStop(PumpState state, long nowMs) {
        return !state.pump.device().kind().answersRepeats()
                && state.session.isInFlight(false, nowMs, settings)
                && nowMs < state.relay.changedMs + settings.flightMs();
    }

    private static void answered(PumpState state) {
        if (state.relay.running) {
            state.holdLease(state.lease.sentEndMs);
        }
        state.session.stopWaiting();
        state.session.obeyed();
    }

    private boolean isBehindCommand(PumpState state, RelayStatus status) {
        boolean provesItSawCommand = status.seq() != null && status.sawCommand();
        if (state.relay.switching) {
            boolean restored = status.on() && status.cause() == Cause.BOOT;
            boolean outlastedItsLease = status.on()
                    && status.seq() == null
                    && !state.relay.inSight
                    && !state.session.awaitsAnswer()
                    && status.nowMs() > state.lease.earliestEndMs;
            return !restored && !outlastedItsLease && !(status.cause() == Cause.LOCAL && provesItSawCommand);
        }
        // The first news after a gap may cross a command of ours, which is about to switch the pump back.
        return !state.relay.inSight
                && state.session.awaitsAnswer()
                && state.session.isInFlight(state.relay.running, status.nowMs(), settings)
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
            // Nothing dates the end of a run that it made by itself.
            settle(state, false, status.nowMs() - (status.cause() == Cause.FALLBACK ? 0 : state.minOffMs()));
            state.session.stopWaiting();
        } else if (neverStarted) {
            state.guard.clearDoubt();
        } else if (relay.running && (status.cause() == Cause.BOOT || state.guard.mayHaveReset)) {
            failStart(state, false, status.nowMs());
            state.loseSight();
        } else if (relay.running && status.sawCommand() && state.guard.startMayHaveArrived) {
            state.guard.doubtRun(false);
        }
    }

    /** The motor may have felt the ON, so it counts, and the rest begins now. */
    private static void failStart(PumpState state, boolean refused, long nowMs) {
        state.starts.letStand();
        state.guard.startFailed(refused);
        settle(state, false, nowMs);
        state.session.stopWaiting();
    }

    private void changedUnasked(PumpState state, RelayStatus told) {
        RelayStatus status = told.withCause(attribution.likelyCause(state, told));
        long nowMs = status.nowMs();
        state.holds.startSettled();
        boolean soon = nowMs < state.relay.changedMs + settings.holdingMs();
        boolean leftToPerson = status.cause() == Cause.LOCAL && state.holds.mode != Mode.SERVICE;
        if (status.on()) {
            state.guard.stopUndone(soon && !leftToPerson);
        } else if (soon && status.cause() != Cause.LOCAL && !isExpectedStop(state, status)) {
            state.guard.startFailed(false);
        }
        if (status.cause() == Cause.LOCAL) {
            state.holds.guess(told.cause() == Cause.UNKNOWN, soon && !status.on(), nowMs);
        }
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

    private boolean isExpectedStop(PumpState state, RelayStatus status) {
        return state.lease.isUp(status.nowMs(), settings)
                || (status.cause() == Cause.UNKNOWN && attribution.isDevicesDoing(state, status));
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
        state.guard.clearDoubt();
        state.meter.relayChanged();
    }
}
