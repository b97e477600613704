package poolshift.replay;

import java.util.Arrays;

/**
 * How closely a load followed the generation. Reserve up covers a load above it; reserve down takes what is left over.
 *
 * @param shortPumpDays how often a pump missed any part of its hours
 */
public record Score(
        double rmsKw,
        double reserveUpKwh,
        double reserveDownKwh,
        double peakUpKw,
        double peakDownKw,
        long starts,
        long shortPumpDays) {

    /** @param excessKw load less generation, in each scored slot */
    static Score of(double[] excessKw, double slotHours, long starts, long shortPumpDays) {
        var up = Arrays.stream(excessKw).map(kw -> Math.max(0, kw)).summaryStatistics();
        var down = Arrays.stream(excessKw).map(kw -> Math.max(0, -kw)).summaryStatistics();
        return new Score(
                Math.sqrt(Arrays.stream(excessKw).map(kw -> kw * kw).average().orElse(0)),
                up.getSum() * slotHours,
                down.getSum() * slotHours,
                Math.max(0, up.getMax()),
                Math.max(0, down.getMax()),
                starts,
                shortPumpDays);
    }

    public double mismatchKwh() {
        return reserveUpKwh + reserveDownKwh;
    }
}
