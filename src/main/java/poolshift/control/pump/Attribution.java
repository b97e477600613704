package poolshift.control.pump;

import org.jspecify.annotations.Nullable;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.DeviceHold;
import poolshift.control.api.Input.Cause;

/**
 * Says whose doing a change is that nobody asked for and that names no cause. In doubt it is a person's, and the pump is
 * held at once. Devices tell of a change before they tell why, so an explanation that follows closely takes that back.
 */
public final class Attribution {
    /** A pool's controller tells of its mode up to 3 s after it has stopped the pump. */
    private static final long HOLD_LAG_REAL_MS = 5000;

    private static final long RESTART_LAG_REAL_MS = 2000;

    private final ControlSettings settings;

    public Attribution(ControlSettings settings) {
        this.settings = settings;
    }

    Cause likelyCause(PumpState state, RelayStatus status) {
        if (status.cause() != Cause.UNKNOWN || !state.relay.inSight || isDevicesDoing(state, status)) {
            return status.cause();
        }
        if (status.on() && !state.holds.isLocal() && state.session.isInFlight(true, status.nowMs(), settings)) {
            // The ON crossed the report of a stop.
            return Cause.COMMAND;
        }
        boolean byLease = !status.on() && state.lease.isUp(status.nowMs(), settings) && !state.holds.isLocal();
        return byLease ? Cause.LEASE : Cause.LOCAL;
    }

    boolean isDevicesDoing(PumpState state, RelayStatus status) {
        DeviceHold hold = state.holds.byDevice;
        return (hold != null && (hold.covers(status.on()) || hold == DeviceHold.COOL_DOWN))
                || status.nowMs() < state.holds.byDeviceChangedMs + settings.real(RESTART_LAG_REAL_MS);
    }

    public void heldByDevice(PumpState state, @Nullable DeviceHold hold, long nowMs) {
        if (hold != state.holds.byDevice) {
            state.holds.takeGuessBack(nowMs - settings.real(HOLD_LAG_REAL_MS));
            state.holds.heldByDevice(hold, nowMs);
            state.takeTurn(nowMs);
        }
    }

    /** The device has come or gone. If its relay dropped out a moment before, it has restarted. */
    void presenceChanged(PumpState state, long nowMs) {
        Holds.Guess wrong = state.holds.takeGuessBack(nowMs - settings.real(RESTART_LAG_REAL_MS));
        if (wrong != null && wrong.endedAStart()) {
            state.guard.startFailed(false);
        }
    }
}
