package poolshift.control;

import poolshift.control.Event.Cause;

/** Enters reports in a pump's ledger and its count of starts. In doubt it counts less time: the pool comes first. */
final class Bookkeeper {
    /** An answer that comes this soon dates the change. */
    private static final long PROMPT_REAL_MS = 2000;

    private final ControlSettings settings;

    Bookkeeper(ControlSettings settings) {
        this.settings = settings;
    }

    /** To be called before the relay's state is brought up to date. Says whether a new run began. */
    boolean enter(PumpState state, Report report) {
        if (report.on()) {
            return enterRunning(state, report);
        }
        enterStanding(state, report);
        return false;
    }

    private boolean enterRunning(PumpState state, Report report) {
        Ledger ledger = state.ledger;
        if (ledger.isOpen() && !mayHavePaused(state, report)) {
            ledger.vouchedMs = report.nowMs();
            // An ON finds it running, and starts nothing.
            state.starts.takeBack(false);
            return false;
        }
        if (state.meter.noPower && Boolean.TRUE.equals(state.relay.reportedOn)) {
            return false;
        }
        ledger.close(stoppedMs(state, report));
        ledger.open(state.relay.isStarting() ? switchedMs(state, report) : report.nowMs(), report.nowMs());
        state.starts.happened(report.nowMs());
        state.unsaved = true;
        return true;
    }

    private void enterStanding(PumpState state, Report report) {
        Starts starts = state.starts;
        state.unsaved |= state.ledger.isOpen() || starts.hasUnconfirmed();
        if (state.ledger.isOpen()) {
            state.ledger.close(stoppedMs(state, report));
        }
        if (disprovesStart(state, report)) {
            boolean refused = report.sawCommand() && report.cause() != Cause.BOOT;
            starts.takeBack(state.relay.isStarting() && !refused);
        } else if (!state.relay.isStarting()) {
            starts.letStand();
        }
    }

    /** Whether a pump that is off shows that our unconfirmed ONs did not start it. */
    boolean disprovesStart(PumpState state, Report report) {
        if (report.cause() == Cause.BOOT) {
            return report.endsAbsence() || state.contact.disobeys;
        }
        boolean refuses = state.relay.isStarting() && report.sawCommand() && !report.isOwnDoing();
        return refuses || state.starts.missedBy(report.seq());
    }

    /** Whether a pump that was running, and says so again, may have stood still in between. */
    private static boolean mayHavePaused(PumpState state, Report report) {
        Relay relay = state.relay;
        if (state.starts.hasUnconfirmed() && !state.starts.missedBy(report.seq())) {
            return true;
        }
        if (report.isOwnDoing()) {
            return !relay.running || (!relay.inSight && !state.holds.isLocal());
        }
        // After a last will, an answer does not say whether the ON found it running.
        return relay.vanished && relay.running && state.contact.awaitsAnswer() && report.sawCommand();
    }

    /** The latest time at which the change that a report confirms can have come. */
    long switchedMs(PumpState state, Report report) {
        boolean byCommand = report.seq() != null && !report.isOwnDoing();
        return byCommand && report.on()
                ? Math.min(report.nowMs(), state.relay.changedMs + settings.flightMs())
                : report.nowMs();
    }

    /** When the open run ended, as early as is likely. */
    private long stoppedMs(PumpState state, Report report) {
        Relay relay = state.relay;
        Ledger ledger = state.ledger;
        boolean unexplained = report.nowMs() < ledger.presumedMs;
        long likelyMs =
                switch (report.cause()) {
                    case BOOT -> relay.inSight && state.contact.announces ? ledger.presumedMs : ledger.vouchedMs;
                    case LOCAL -> relay.inSight ? ledger.presumedMs : ledger.vouchedMs;
                    case LEASE ->
                        state.starts.hasUnconfirmed()
                                ? ledger.presumedMs
                                : Math.max(ledger.presumedMs, relay.earliestLeaseEndMs);
                    case FALLBACK -> ledger.presumedMs;
                    case COMMAND, UNKNOWN -> {
                        if (relay.inSight) {
                            yield ledger.presumedMs + settings.real(PROMPT_REAL_MS);
                        }
                        yield relay.vanished || unexplained ? ledger.vouchedMs : ledger.presumedMs;
                    }
                };
        return Math.min(report.nowMs(), Math.max(ledger.vouchedMs, likelyMs));
    }
}
