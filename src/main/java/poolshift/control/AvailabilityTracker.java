package poolshift.control;

/** Follows the comings and goings of pumps, and of the broker through which they are reached. */
final class AvailabilityTracker {
    /** Time for a pump that has just connected to send its status, before it is commanded blind. */
    private static final long GREETING_REAL_MS = 1000;

    private final ControlSettings settings;

    AvailabilityTracker(ControlSettings settings) {
        this.settings = settings;
    }

    void connected(PumpState state, long nowMs) {
        DeviceSession session = state.session;
        session.announces = true;
        interrupt(state, nowMs);
        boolean wasAway = session.hasBeenAway();
        session.heard(nowMs);
        session.announcedAfterAbsence = wasAway;
        state.takeTurn(nowMs);
        if (state.relay.running) {
            session.renewMs = Math.max(session.renewMs, nowMs + settings.real(GREETING_REAL_MS));
        }
    }

    void leftItsWill(PumpState state, long nowMs) {
        state.session.announces = true;
        interrupt(state, nowMs);
        state.session.offline = true;
        state.session.willIsRecent = true;
        state.session.silent = false;
        state.relay.vanished = true;
    }

    void brokerLost(PumpState state, long nowMs) {
        state.session.willIsRecent = false;
        interrupt(state, nowMs);
    }

    /** A will may have been lost with the broker. If it still holds, it comes again. */
    void brokerBack(PumpState state, long nowMs) {
        state.session.offline &= state.session.willIsRecent;
        state.session.silent = false;
        state.takeTurn(nowMs);
    }

    /** A pump that has a last will, and was in sight, is known to have run until now. */
    private static void interrupt(PumpState state, long nowMs) {
        if (state.relay.inSight && state.session.announces) {
            state.ledger.vouchedMs = state.creditedUntilMs(nowMs);
        }
        state.loseSight();
        state.session.stopWaiting();
    }
}
