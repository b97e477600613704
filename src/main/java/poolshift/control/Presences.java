package poolshift.control;

/** Follows the comings and goings of pumps, and of the broker through which they are reached. */
final class Presences {
    /** Time for a pump that has just connected to send its status, before it is commanded blind. */
    private static final long GREETING_REAL_MS = 1000;

    private final ControlSettings settings;

    Presences(ControlSettings settings) {
        this.settings = settings;
    }

    void connected(PumpState state, long nowMs) {
        Contact contact = state.contact;
        contact.announces = true;
        interrupt(state, nowMs);
        boolean wasAway = contact.hasBeenAway();
        contact.heard(nowMs);
        contact.announcedAfterAbsence = wasAway;
        state.takeTurn(nowMs);
        if (state.relay.running) {
            contact.renewMs = Math.max(contact.renewMs, nowMs + settings.real(GREETING_REAL_MS));
        }
    }

    void leftItsWill(PumpState state, long nowMs) {
        state.contact.announces = true;
        interrupt(state, nowMs);
        state.contact.offline = true;
        state.contact.willIsRecent = true;
        state.contact.silent = false;
        state.relay.vanished = true;
    }

    void brokerLost(PumpState state, long nowMs) {
        state.contact.willIsRecent = false;
        interrupt(state, nowMs);
    }

    /** A will may have been lost with the broker. If it still holds, it comes again. */
    void brokerBack(PumpState state, long nowMs) {
        state.contact.offline &= state.contact.willIsRecent;
        state.contact.silent = false;
        state.takeTurn(nowMs);
    }

    /** A pump that has a last will, and was in sight, is known to have run until now. */
    private static void interrupt(PumpState state, long nowMs) {
        if (state.relay.inSight && state.contact.announces) {
            state.ledger.vouchedMs = state.creditedUntilMs(nowMs);
        }
        state.loseSight();
        state.contact.stopWaiting();
    }
}
