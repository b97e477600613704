package poolshift.control.pump;

import static poolshift.control.api.SavedState.NEVER;

import org.jspecify.annotations.Nullable;
import poolshift.control.time.Times;

/** One pump's power readings: what is normal for it, and what is not. */
public final class Meter {
    /** Normal power rises quickly and falls slowly, so that a pump cannot teach that dry is normal. */
    private static final double RISE = 0.3;

    private static final double FALL = 0.02;

    /** The last reading since the relay changed. */
    @Nullable
    Double powerW;

    /** Whether it has ever sent a reading. */
    boolean exists;

    /** 0 until learned. */
    double normalW;

    double lastGoodW;
    boolean drewInThisRun;
    boolean askedAfterPriming;
    boolean askedAgain;
    boolean noPower;
    long lowSinceMs = NEVER;

    public double normalW() {
        return normalW;
    }

    public double lastGoodW() {
        return lastGoodW;
    }

    /** What it reads while that is no power at all, with the relay closed; else null. */
    public @Nullable Double noPowerW() {
        return noPower ? powerW : null;
    }

    void restore(double savedNormalW, boolean inRun) {
        normalW = savedNormalW;
        drewInThisRun = inRun;
    }

    void motorReplaced() {
        normalW = 0;
    }

    void relayChanged() {
        powerW = null;
        drewInThisRun = false;
        askedAfterPriming = false;
        noPower = false;
        lowSinceMs = NEVER;
    }

    /** A reading that says nothing about the motor still shows that there is a meter. */
    void spoke() {
        exists = true;
    }

    void readNothing(double readingW) {
        read(readingW);
        noPower = true;
        lowSinceMs = NEVER;
    }

    void powerIsBack() {
        assert noPower : "its power was never away";
        relayChanged();
        drewInThisRun = true;
    }

    void readLow(double readingW, long nowMs) {
        read(readingW);
        drewInThisRun = true;
        if (lowSinceMs == NEVER) {
            lowSinceMs = nowMs;
            askedAgain = false;
        }
    }

    /** @param teaches false for a surge, which says nothing of what is normal */
    void readSound(double readingW, boolean teaches) {
        read(readingW);
        drewInThisRun = true;
        lowSinceMs = NEVER;
        lastGoodW = readingW;
        if (teaches) {
            // One wild reading must not make every sound one look low.
            double boundedW = normalW == 0 ? readingW : Math.min(readingW, 1.2 * normalW);
            normalW += (normalW == 0 ? 1 : boundedW > normalW ? RISE : FALL) * (boundedW - normalW);
        }
    }

    private void read(double readingW) {
        powerW = readingW;
        askedAfterPriming = true;
    }

    void asked() {
        askedAgain |= askedAfterPriming;
        askedAfterPriming = true;
    }

    void forgetLow() {
        lowSinceMs = NEVER;
    }

    void shift(long jumpMs) {
        lowSinceMs = Times.shifted(lowSinceMs, jumpMs);
    }
}
