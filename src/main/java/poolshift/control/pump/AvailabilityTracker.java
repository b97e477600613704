package poolshift.control.pump;

import poolshift.control.api.ControlSettings;

/** Follows the comings and goings of pumps, and of the broker through which they are reached. */
public final class AvailabilityTracker {
    /** Time for a pump that has just connected to send its status, before it is commanded blind. */
    private static final long GREETING_REAL_MS = 1000;

    private final ControlSettings settings;
    private final Attribution attribution;

    public AvailabilityTracker(ControlSettings settings) {
        this.settings = settings;
        this.attribution = new Attribution(settings);
    }

    public void presence(PumpState state, boolean online, long nowMs) {
        DeviceSession session = state.session;
        if (state.pump.device().kind().leavesAWill()) {
            session.announced();
        }
        attribution.presenceChanged(state, nowMs);
        Relay relay = state.relay;
        boolean justStarted = (relay.inSight || relay.vanished) && nowMs < relay.changedMs + settings.holdingMs();
        if (relay.running && state.guard.startMayHaveArrived && (relay.switching || justStarted)) {
            state.guard.doubtRun(true);
        }
        interrupt(state, nowMs);
        if (!online) {
            session.leftItsWill();
            state.relay.vanish();
            return;
        }
        session.connected(nowMs);
        state.takeTurn(nowMs);
        if (state.relay.running) {
            session.renewAt(Math.max(session.renewMs, nowMs + settings.real(GREETING_REAL_MS)));
        }
    }

    static void brokerLink(PumpState state, boolean up, long nowMs) {
        if (up) {
            state.session.brokerBack();
            state.ledger.resumeWatch(nowMs);
            state.takeTurn(nowMs);
        } else {
            state.session.brokerLost();
            interrupt(state, nowMs);
        }
    }

    /** A pump that has a last will, and was in sight, is known to have run until now. */
    private static void interrupt(PumpState state, long nowMs) {
        if (state.relay.inSight && state.session.announces) {
            state.ledger.vouch(state.creditedUntilMs(nowMs));
        }
        state.loseSight();
        state.session.stopWaiting();
    }
}
