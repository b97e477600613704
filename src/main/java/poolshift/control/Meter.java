package poolshift.control;

import static poolshift.control.SavedState.NEVER;

import org.jspecify.annotations.Nullable;

/** One pump's power readings: what is normal for it, and what is not. */
final class Meter {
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

    void relayChanged() {
        powerW = null;
        drewInThisRun = false;
        askedAfterPriming = false;
        noPower = false;
        lowSinceMs = NEVER;
    }

    void learn(double readingW) {
        // One wild reading must not make every sound one look low.
        double boundedW = normalW == 0 ? readingW : Math.min(readingW, 1.2 * normalW);
        normalW += (normalW == 0 ? 1 : boundedW > normalW ? RISE : FALL) * (boundedW - normalW);
    }
}
