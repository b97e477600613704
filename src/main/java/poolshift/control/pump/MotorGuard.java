package poolshift.control.pump;

import poolshift.control.api.DeviceHold;
import poolshift.control.api.Mode;
import poolshift.control.time.Times;
import poolshift.control.time.WakeTimer;

/**
 * The last word on every command to one motor. An ON that may have arrived is a start and earns a rest, whatever the
 * device then says. Whatever undoes a command gets back-off, and never a duel.
 */
public final class MotorGuard {
    /** The least rest after so many failed starts in a row. From the last on, it is tried once a day. */
    private static final long[] RESTS_MS = {0, Times.MINUTE_MS, 15 * Times.MINUTE_MS, Times.HOUR_MS, Times.DAY_MS};
    /** How long it is left running after so many stops in a row were undone. Someone may be beside it, so at first not at all. */
    private static final long[] STOP_WAITS_MS = {
        0, 0, 0, 10_000, Times.MINUTE_MS, 5 * Times.MINUTE_MS, 15 * Times.MINUTE_MS
    };

    private static final int UNDONE_STOPS_TO_ALERT = 3;

    private int failedStarts;
    private int undoneStops;
    private boolean refused;

    /** Whether the pump was in reach for any copy of its last start. */
    boolean startMayHaveArrived;
    /** Whether it has since dropped off the network, as a relay does that the motor's inrush resets. */
    boolean mayHaveReset;
    /** Whether another ON, which would otherwise only renew the run, may start the motor again. */
    private boolean runIsInDoubt;

    public int failedStarts() {
        return failedStarts;
    }

    /** One reset may be a power cut that came by chance, but a refusal is not. */
    public boolean keepsFailing() {
        return refused || failedStarts > 1;
    }

    public boolean keepsRestarting() {
        return undoneStops >= UNDONE_STOPS_TO_ALERT;
    }

    boolean backsOff() {
        return failedStarts > 0 || undoneStops > 0;
    }

    long restMs(long minOffMs) {
        return Math.max(minOffMs, RESTS_MS[Math.min(failedStarts, RESTS_MS.length - 1)]);
    }

    /** Whether a command, new or repeated, may leave now. If not, the timer is set for when it may. */
    boolean permits(boolean on, PumpState state, WakeTimer now) {
        Relay relay = state.relay;
        if (!on
                && state.holds.byDevice == DeviceHold.FREEZE
                && (keepsRestarting() || state.holds.mode != Mode.SERVICE)) {
            // Only service tries, since the protection may not cover this circuit. If it does, each try cycles the
            // motor.
            return false;
        }
        if (!on) {
            return !relay.running || now.reached(relay.changedMs + STOP_WAITS_MS[undoneStops]);
        }
        if (relay.running && !runIsInDoubt) {
            return true;
        }
        return state.holds.startOrdered || now.reached(state.restedMs() + (relay.running ? Times.MINUTE_MS : 0));
    }

    /** Whether an ON that is about to leave counts as a start. */
    boolean starts(Relay relay) {
        return !relay.running || runIsInDoubt;
    }

    void startSent() {
        failedStarts += runIsInDoubt ? 1 : 0;
        undoneStops = 0;
        startMayHaveArrived = false;
        clearDoubt();
    }

    /** A stop ends the doubt about a start, which has failed if the pump dropped off the network after it. */
    void stopSent(boolean startWasConfirmed) {
        if (mayHaveReset) {
            startFailed(false);
        } else if (startWasConfirmed) {
            held(true);
        }
        clearDoubt();
    }

    void startMayArrive() {
        startMayHaveArrived = true;
    }

    /** @param droppedOff false if it only says that it is off, which may be older than the ON */
    void doubtRun(boolean droppedOff) {
        runIsInDoubt = true;
        mayHaveReset |= droppedOff;
    }

    void clearDoubt() {
        runIsInDoubt = false;
        mayHaveReset = false;
    }

    void startFailed(boolean byRefusal) {
        failedStarts++;
        refused = byRefusal;
        clearDoubt();
    }

    void stopUndone(boolean soon) {
        undoneStops = soon ? Math.min(undoneStops + 1, STOP_WAITS_MS.length - 1) : 0;
    }

    /** The relay has stayed as it was told for long enough. */
    void held(boolean on) {
        if (on) {
            failedStarts = 0;
            refused = false;
        } else {
            undoneStops = 0;
        }
    }

    void restore(int savedFailedStarts) {
        failedStarts = Math.max(0, savedFailedStarts);
    }

    /** An operator has seen to it. */
    void forgive() {
        held(true);
        held(false);
    }
}
