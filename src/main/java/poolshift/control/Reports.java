package poolshift.control;

import static poolshift.control.Memory.NEVER;

import java.util.function.LongConsumer;
import poolshift.control.Event.Cause;

/**
 * Works out, from what a pump says, what really happened to its relay. A report is one of four things: out of date,
 * a confirmation of what is believed, behind a command that is on its way, or news of a change that nobody asked for.
 */
final class Reports {
    /** A device's timer and ours may differ by this much. */
    private static final long TIMER_DRIFT_REAL_MS = 2000;

    private final ControlSettings settings;
    private final Bookkeeper books;
    private final LongConsumer confirmedAfterRealMs;

    Reports(ControlSettings settings, LongConsumer confirmedAfterRealMs) {
        this.settings = settings;
        this.books = new Bookkeeper(settings);
        this.confirmedAfterRealMs = confirmedAfterRealMs;
    }

    /** Says whether the status was news, and not one that a later status has overtaken. */
    boolean status(PumpState state, Event.Status status, long nowMs) {
        Report report = understand(state, status, nowMs);
        if (isOvertaken(state, report)) {
            return false;
        }
        hear(state, report);
        if (report.on() == state.relay.running) {
            confirms(state, report);
        } else if (isBehindCommand(state, report)) {
            lags(state, report);
        } else {
            changedUnasked(state, report.withCause(likelyCause(state, report)));
        }
        state.relay.reportedOn = report.on();
        state.relay.vanished = false;
        return true;
    }

    /** Only for a device that will not repeat itself is an old state worth having. */
    void remembered(PumpState state, boolean on, long nowMs) {
        Relay relay = state.relay;
        if (state.pump.device().kind().answersRepeats()) {
            return;
        }
        relay.reportedOn = on;
        if (on != relay.running && !relay.switching && !state.contact.offline) {
            state.loseSight();
            changedUnasked(state, new Report(on, Cause.UNKNOWN, null, false, false, nowMs));
            state.loseSight();
        }
    }

    /** For a device that says nothing when a command changes nothing. */
    void assumeAnswered(PumpState state, long nowMs) {
        if (state.relay.reportedOn != null && !state.contact.offline) {
            state.contact.silent = false;
            confirms(state, new Report(state.relay.running, Cause.UNKNOWN, null, false, false, nowMs));
            state.relay.vanished = false;
        }
        answered(state);
    }

    private static Report understand(PumpState state, Event.Status status, long nowMs) {
        Contact contact = state.contact;
        Long seq = status.seq();
        boolean forgotItsSeq = seq != null && seq == 0 && contact.highestReportedSeq > 0;
        Cause cause = forgotItsSeq && status.cause() == Cause.UNKNOWN ? Cause.BOOT : status.cause();
        return new Report(status.on(), cause, seq, seq == null || seq == contact.seq, contact.hasBeenAway(), nowMs);
    }

    /** Two reports with one {@code seq} have no order, but a change of the pump's own comes after its answer. */
    private boolean isOvertaken(PumpState state, Report report) {
        Contact contact = state.contact;
        Long seq = report.seq();
        if (seq == null || seq == 0 || report.cause() == Cause.BOOT) {
            return false;
        }
        boolean undoesOwnChange = !report.isOwnDoing()
                && !Boolean.valueOf(report.on()).equals(state.relay.reportedOn)
                && seq <= contact.ownChangeSeq
                && report.nowMs() < contact.ownChangeMs + settings.flightMs();
        return seq < contact.highestReportedSeq || undoesOwnChange;
    }

    private static void hear(PumpState state, Report report) {
        Contact contact = state.contact;
        if (contact.isOutOfReach()) {
            state.takeTurn(report.nowMs());
        }
        contact.heard(report.nowMs());
        contact.jumpPast(report.seq(), report.nowMs());
        long seq = report.seq() == null ? 0 : report.seq();
        if (report.isOwnDoing()) {
            contact.ownChangeMs = report.nowMs();
            contact.ownChangeSeq = Math.max(seq, contact.highestReportedSeq);
        }
        if (report.seq() != null || report.cause() == Cause.BOOT) {
            contact.highestReportedSeq = seq;
        }
    }

    private void confirms(PumpState state, Report report) {
        Relay relay = state.relay;
        boolean unwatched = relay.switching || !relay.inSight;
        boolean byHand = report.cause() == Cause.LOCAL && unwatched && !state.holds.isLocal();
        boolean afterFallback = report.cause() == Cause.FALLBACK && unwatched;
        boolean newRun = books.enter(state, report);
        if (relay.switching) {
            settle(state, report.on(), books.switchedMs(state, report));
        } else if (newRun || byHand || afterFallback) {
            settle(state, report.on(), report.nowMs());
        }
        state.regainSight();
        if (byHand) {
            leaveAlone(state, report.nowMs());
        } else if (report.sawCommand() && state.contact.awaitsAnswer()) {
            confirmedAfterRealMs.accept(settings.realMsOf(report.nowMs() - state.contact.askedMs));
            answered(state);
        } else if (newRun && relay.running) {
            state.ledger.presumedMs = relay.earliestLeaseEndMs;
        }
    }

    private static void answered(PumpState state) {
        if (state.relay.running) {
            state.holdLease(state.relay.sentLeaseEndMs);
        }
        state.contact.stopWaiting();
        state.contact.disobeys = false;
    }

    private static boolean isBehindCommand(PumpState state, Report report) {
        boolean provesItSawCommand = report.seq() != null && report.sawCommand();
        if (state.relay.switching) {
            return !(report.cause() == Cause.LOCAL && provesItSawCommand);
        }
        // The first news after a gap may cross a command of ours, which is about to switch the pump back.
        return !state.relay.inSight
                && state.contact.awaitsAnswer()
                && report.cause() == Cause.UNKNOWN
                && !provesItSawCommand;
    }

    private void lags(PumpState state, Report report) {
        Relay relay = state.relay;
        boolean longAgo = report.nowMs() > relay.changedMs + settings.flightMs();
        boolean neverStarted = relay.isStarting() && books.disprovesStart(state, report);
        books.enter(state, report);
        if (!relay.switching) {
            relay.switching = true;
            relay.changedMs = report.nowMs();
            state.unsaved = true;
        } else if (neverStarted && report.endsAbsence() && longAgo) {
            state.starts.takeBack(false);
            settle(state, false, report.nowMs() - state.minOffMs());
            state.contact.stopWaiting();
        } else if (relay.running && report.cause() == Cause.BOOT && !neverStarted) {
            // The start itself may have made it reboot, so it rests before the next.
            settle(state, false, report.nowMs());
            state.contact.stopWaiting();
            state.loseSight();
        }
    }

    private Cause likelyCause(PumpState state, Report report) {
        if (report.cause() != Cause.UNKNOWN || !state.relay.inSight) {
            return report.cause();
        }
        boolean leaseIsUp = report.nowMs() >= state.relay.earliestLeaseEndMs - settings.real(TIMER_DRIFT_REAL_MS);
        return !report.on() && leaseIsUp && !state.holds.isLocal() ? Cause.LEASE : Cause.LOCAL;
    }

    private void changedUnasked(PumpState state, Report report) {
        long nowMs = report.nowMs();
        boolean newRun = books.enter(state, report);
        // One that was thought to have stopped with its lease, and has not, is past its shortest run.
        settle(state, report.on(), report.on() && !newRun ? nowMs - state.minOnMs() : nowMs);
        state.contact.stopWaiting();
        state.regainSight();
        if (report.cause() == Cause.LOCAL) {
            leaveAlone(state, nowMs);
        } else if (report.on()) {
            // Nobody knows what lease it holds, if any. It needs a new one, or an OFF.
            state.runUnleased(nowMs);
            if (!state.holds.isLocal()) {
                state.offerLease(nowMs + settings.leaseMarginMs(), false);
            }
            state.contact.renewMs = nowMs;
        } else if (report.cause() == Cause.BOOT) {
            // This report has no seq to date it by. If it is an old one, the pump still runs.
            state.loseSight();
        }
    }

    private void leaveAlone(PumpState state, long nowMs) {
        state.holds.localUntilMs = nowMs + settings.protection().localHold().toMillis();
        if (state.relay.running) {
            state.runUnleased(nowMs);
        }
    }

    private static void settle(PumpState state, boolean on, long changedMs) {
        Relay relay = state.relay;
        relay.running = on;
        relay.changedMs = changedMs;
        relay.switching = false;
        if (!on) {
            relay.holdLease(NEVER);
        }
        state.contact.disobeys = false;
        state.meter.relayChanged();
        state.unsaved = true;
    }
}
