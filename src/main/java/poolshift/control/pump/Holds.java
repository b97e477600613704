package poolshift.control.pump;

import static poolshift.control.api.SavedState.NEVER;

import org.jspecify.annotations.Nullable;
import poolshift.control.api.DeviceHold;
import poolshift.control.api.Mode;
import poolshift.control.api.SavedState;
import poolshift.control.time.Times;
import poolshift.control.time.WakeTimer;

/** What takes one pump out of the plan's hands: an operator, a person at the switch, its device, or a dry run. */
public final class Holds {
    public record DryRun(long sinceMs, double powerW) {}

    /**
     * That the last local hold rests on no word of the device.
     *
     * @param endedAStart whether the change was a stop soon after a start
     */
    record Guess(long madeMs, long formerLocalUntilMs, boolean endedAStart) {}

    Mode mode = Mode.AUTO;
    long modeUntilMs = NEVER;
    long localUntilMs = NEVER;

    /** Apart from the mode, since it outlasts an order to be on or off. */
    long optOutUntilMs = NEVER;

    long dryRunMs = NEVER;
    double dryRunW;

    /** Whether an ON has been ordered and not yet sent. */
    boolean startOrdered;

    /** Not stored, since the broker retains it. */
    @Nullable
    DeviceHold byDevice;

    long byDeviceChangedMs = NEVER;

    private @Nullable Guess guess;

    public Mode mode() {
        return mode;
    }

    public long modeUntilMs() {
        return modeUntilMs;
    }

    public long optOutUntilMs() {
        return optOutUntilMs;
    }

    public long localUntilMs() {
        return localUntilMs;
    }

    /** Null unless it has been stopped as dry. */
    public @Nullable DryRun dryRun() {
        return isDry() ? new DryRun(dryRunMs, dryRunW) : null;
    }

    public boolean isLocal() {
        return localUntilMs != NEVER;
    }

    public boolean isDry() {
        return dryRunMs != NEVER;
    }

    public boolean isOverridden() {
        return modeUntilMs != NEVER;
    }

    public @Nullable DeviceHold byDevice() {
        return byDevice;
    }

    /** Whether nobody knows when the pump may run again. */
    public boolean isOpenEnded() {
        return mode == Mode.SERVICE || isDry() || (byDevice != null && byDevice.covers(false));
    }

    /** When the holds that end by themselves have ended. */
    public long endMs() {
        return Math.max(modeUntilMs, localUntilMs);
    }

    void restore(SavedState.OfPump saved) {
        mode = saved.mode();
        modeUntilMs = saved.modeUntilMs();
        localUntilMs = saved.localUntilMs();
        optOutUntilMs = saved.optOutUntilMs();
        dryRunMs = saved.dryRunMs();
        dryRunW = saved.dryRunW();
    }

    /** Takes over the holds of another record that only an operator can end. */
    void inherit(SavedState.OfPump other) {
        if (other.mode() == Mode.SERVICE) {
            order(Mode.SERVICE, NEVER);
        }
        if (other.dryRunMs() != NEVER && !isDry()) {
            ranDry(other.dryRunW(), other.dryRunMs());
        }
    }

    void switchedByHand(long untilMs) {
        localUntilMs = untilMs;
    }

    /** To be called before the local hold is set. */
    void guess(boolean isOne, boolean endedAStart, long nowMs) {
        guess = isOne ? new Guess(nowMs, localUntilMs, endedAStart) : null;
    }

    /** Undoes the local hold if it was guessed since then, and returns that guess. */
    @Nullable
    Guess takeGuessBack(long sinceMs) {
        Guess last = guess;
        guess = null;
        if (last == null || last.madeMs() < sinceMs || !isLocal()) {
            return null;
        }
        localUntilMs = last.formerLocalUntilMs();
        return last;
    }

    void heldByDevice(@Nullable DeviceHold hold, long nowMs) {
        byDevice = hold;
        byDeviceChangedMs = nowMs;
    }

    void ranDry(double powerW, long nowMs) {
        assert !isDry() : "the first reading is the one that the operator needs";
        dryRunMs = nowMs;
        dryRunW = powerW;
    }

    /** The ordered ON has left, or the pump has switched by itself since. Any further start waits for its rest. */
    void startSettled() {
        startOrdered = false;
    }

    void order(Mode ordered, long untilMs) {
        assert mode != Mode.SERVICE || ordered == Mode.SERVICE || ordered == Mode.AUTO : "only auto ends service";
        mode = ordered == Mode.OPT_OUT ? Mode.AUTO : ordered;
        startOrdered = ordered == Mode.ON;
        modeUntilMs = ordered == Mode.ON || ordered == Mode.OFF ? untilMs : NEVER;
        if (ordered == Mode.OPT_OUT) {
            optOutUntilMs = untilMs;
        }
        if (ordered == Mode.AUTO) {
            optOutUntilMs = NEVER;
            dryRunMs = NEVER;
            localUntilMs = NEVER;
        }
    }

    /** Ends those whose time is up, and says whether any was. */
    boolean expire(WakeTimer now) {
        boolean ended = false;
        if (isOverridden() && now.reached(modeUntilMs)) {
            mode = Mode.AUTO;
            modeUntilMs = NEVER;
            ended = true;
        }
        if (isLocal() && now.reached(localUntilMs)) {
            localUntilMs = NEVER;
            ended = true;
        }
        if (optOutUntilMs != NEVER && now.reached(optOutUntilMs)) {
            optOutUntilMs = NEVER;
            ended = true;
        }
        return ended;
    }

    void shift(long jumpMs) {
        modeUntilMs = Times.shifted(modeUntilMs, jumpMs);
        localUntilMs = Times.shifted(localUntilMs, jumpMs);
        optOutUntilMs = Times.shifted(optOutUntilMs, jumpMs);
        dryRunMs = Times.shifted(dryRunMs, jumpMs);
        byDeviceChangedMs = Times.shifted(byDeviceChangedMs, jumpMs);
        guess = null;
    }
}
