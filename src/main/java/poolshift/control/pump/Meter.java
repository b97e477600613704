package poolshift.control.pump;

import static poolshift.control.api.SavedState.NEVER;

import org.jspecify.annotations.Nullable;
import poolshift.control.time.Times;

/** One pump's power readings: what is normal for it, and what is not. */
public final class Meter {
    /** Normal power rises within hours of running and falls over days, so that a pump cannot teach that dry is normal. */
    private static final double RISE_MS = 0.5 * Times.HOUR_MS;

    private static final double FALL_MS = 2.0 * Times.DAY_MS;
    /** A reading above this many times the rated power is a surge or a fault, and teaches nothing. */
    private static final double SURGE_SHARE = 1.4;

    /** A fleet file may understate a motor, but not by more. A wrong unit, or an inrush that is reported late, must not shed a feeder. */
    private static final double MAX_BELIEVED_SHARE = 2.5;

    /** Meters scatter. Within this, a pump is as rated, or chance would decide who fits under a limit. */
    private static final double SCATTER_SHARE = 1.06;

    private static final double UNUSUAL_SHARE = 1.1;
    private static final double LIKE_SPEED_SHARE = 0.03;

    /** That it runs dry. */
    final Suspicion low = new Suspicion();
    /** That its power has gone or come back, or that it draws with its relay open. */
    final Suspicion change = new Suspicion();

    /** The last reading since the relay changed that was believed. */
    @Nullable
    Double powerW;

    /** Whether it has ever sent a reading. */
    boolean exists;

    /** 0 until learned. */
    double normalW;

    /** The speed at which that was learnt; 0 for a pump that tells none. */
    int rpm;

    boolean drewInThisRun;
    boolean askedAfterPriming;
    boolean noPower;
    private double lastW;
    private double lastGoodW;
    /** The same, but neither a wild reading takes its place, nor one that scatters a little below it. */
    private double lastBelievedW;

    private double weldedW;
    private long learntMs = NEVER;

    /** What it draws with its relay open; 0 as it should be. */
    public double weldedW() {
        return weldedW;
    }

    boolean isWelded() {
        return weldedW > 0;
    }

    public double normalW() {
        return normalW;
    }

    /** The most that it is believed to draw; 0 unless that is clearly above its rating. */
    double highW(int ratedW) {
        double highW = Math.max(normalW, Math.max(believed(lastBelievedW, ratedW), believed(weldedW, ratedW)));
        return highW > SCATTER_SHARE * ratedW ? highW : 0;
    }

    private static double believed(double readingW, int ratedW) {
        return readingW <= MAX_BELIEVED_SHARE * ratedW ? readingW : 0;
    }

    /** What a restart must remember beside the normal power, which is never taught so much; 0 as a rule. */
    double unusualW() {
        return lastBelievedW > UNUSUAL_SHARE * normalW ? lastBelievedW : 0;
    }

    public double lastGoodW() {
        return lastGoodW;
    }

    /** What it reads while that is no power at all, with the relay closed; else null. */
    public @Nullable Double noPowerW() {
        return noPower ? powerW : null;
    }

    void restore(double savedNormalW, int savedRpm, double savedHighW, boolean inRun) {
        lastBelievedW = savedHighW;
        rpm = savedRpm;
        normalW = savedNormalW;
        drewInThisRun = inRun;
    }

    void motorReplaced() {
        lastGoodW = 0;
        lastBelievedW = 0;
        normalW = 0;
    }

    /** Power goes with the cube of the speed, so what was normal at another says nothing. */
    void turnsAt(int readRpm) {
        if (readRpm > 0 && Math.abs(readRpm - rpm) > LIKE_SPEED_SHARE * rpm) {
            rpm = readRpm;
            normalW = 0;
            low.drop();
        }
    }

    void relayChanged() {
        powerW = null;
        drewInThisRun = false;
        askedAfterPriming = false;
        noPower = false;
        learntMs = NEVER;
        dropSuspicions();
    }

    /** @param primed whether the motor runs, and has for long enough to be judged */
    void read(double readingW, boolean primed) {
        exists = true;
        lastW = readingW;
        askedAfterPriming |= primed;
    }

    /** Each of these says how the last reading was judged. */
    void drawsWhileOff(boolean draws) {
        weldedW = draws ? lastW : 0;
        change.drop();
    }

    void drawsNothing() {
        powerW = lastW;
        noPower = true;
        dropSuspicions();
    }

    void drawsLittle() {
        powerW = lastW;
        drewInThisRun = true;
        change.drop();
    }

    void drawsEnough(int ratedW, long nowMs) {
        drawsLittle();
        low.drop();
        lastGoodW = lastW;
        boolean scatters =
                lastW > SCATTER_SHARE * ratedW && lastW < lastBelievedW && UNUSUAL_SHARE * lastW > lastBelievedW;
        lastBelievedW = believed(lastW, ratedW) > 0 && !scatters ? lastW : lastBelievedW;
        if (lastW > SURGE_SHARE * ratedW) {
            return;
        }
        // By time and not by count, or a meter that speaks often would soon teach anything.
        double passedMs = learntMs == NEVER ? 0 : Math.min(Times.HOUR_MS, Math.max(0, nowMs - learntMs));
        double boundedW = Math.min(lastW, Math.max(normalW, Math.min(1.2 * normalW, 1.1 * ratedW)));
        double share = -Math.expm1(-passedMs / (boundedW > normalW ? RISE_MS : FALL_MS));
        normalW = normalW == 0 ? lastW : normalW + share * (boundedW - normalW);
        learntMs = nowMs;
    }

    void asked() {
        askedAfterPriming = true;
    }

    void dropSuspicions() {
        low.drop();
        change.drop();
    }

    void shift(long jumpMs) {
        low.shift(jumpMs);
        change.shift(jumpMs);
        learntMs = Times.shifted(learntMs, jumpMs);
    }
}
