package poolshift.control.planning;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import poolshift.control.api.Interval;
import poolshift.control.api.SavedState;
import poolshift.control.time.Times;

/**
 * What measurements say about a forecast. Its error has a part that returns every day at the same time, such as shade
 * or curtailment, and a part that passes, such as a cloud. The first is learned from earlier days; the second is what
 * the first leaves of the latest measurements.
 */
final class Correction {
    private static final double BIAS_FADE_MS = 7.0 * Times.DAY_MS;
    private static final double RECENT_FADE_MS = 4.0 * Times.HOUR_MS;

    /** One cloudy day is weather. The bias is believed in full only after so many. */
    private static final double DAYS_TO_BELIEVE = 4;

    /** A bias that no measurement renews holds for so long, and has faded away by the second time. */
    private static final double BIAS_HOLDS_MS = 2.0 * Times.DAY_MS;

    private static final double BIAS_GONE_MS = 5.0 * Times.DAY_MS;

    /** This share of the forecast's peak is added to both sides of a ratio, or dawn's few watts would decide it. */
    private static final double DIM_SHARE = 0.05;

    private static final double MAX_RATIO = 2;
    private static final long BIN_MS = Times.HOUR_MS / 4;
    private static final int BINS = (int) (Times.DAY_MS / BIN_MS);

    /** A measurement, with the start of its interval, the forecast now in force for that, and how long it held. */
    record Sample(long intervalMs, double forecastKw, double generationKw, long heldMs) {}

    private final double[] bias = new double[BINS];
    private final long sampledIntervalMs;
    private final double recentRatio;

    /**
     * @param past finished intervals, oldest first
     * @param fresh the samples of the last interval's length, oldest first
     * @param peakKw the highest forecast of about this day
     */
    Correction(Collection<Interval> past, List<Sample> fresh, double peakKw, long nowMs) {
        learnBias(past, nowMs);
        double dimKw = DIM_SHARE * peakKw;
        double expectedKw = 0;
        double generationKw = 0;
        double heldMs = fresh.stream().mapToLong(Sample::heldMs).sum();
        for (Sample sample : fresh) {
            double share = sample.heldMs() / heldMs;
            expectedKw += share * (sample.forecastKw() * bias[binOf(sample.intervalMs())] + dimKw);
            // One wild reading must not outweigh a thousand sound ones.
            generationKw += share * (Math.min(sample.generationKw(), MAX_RATIO * peakKw) + dimKw);
        }
        recentRatio = expectedKw > 0 ? Math.min(MAX_RATIO, generationKw / expectedKw) : 1;
        sampledIntervalMs =
                fresh.isEmpty() ? nowMs : fresh.get(fresh.size() - 1).intervalMs();
    }

    private void learnBias(Collection<Interval> past, long nowMs) {
        double[] forecastKw = new double[BINS];
        double[] generationKw = new double[BINS];
        int[] days = new int[BINS];
        long[] lastMs = new long[BINS];
        Arrays.fill(lastMs, SavedState.NEVER);
        for (Interval interval : past) {
            Double forecast = interval.forecastKw();
            Double generation = interval.generationKw();
            if (forecast == null || forecast <= 0 || generation == null || interval.endMs() > nowMs) {
                continue;
            }
            int bin = binOf(interval.startMs());
            double weight = Math.exp((interval.startMs() - nowMs) / BIAS_FADE_MS);
            forecastKw[bin] += weight * forecast;
            generationKw[bin] += weight * Math.min(generation, MAX_RATIO * forecast);
            long day = Math.floorDiv(interval.startMs(), Times.DAY_MS);
            days[bin] += day == Math.floorDiv(lastMs[bin], Times.DAY_MS) ? 0 : 1;
            lastMs[bin] = interval.startMs();
        }
        for (int bin = 0; bin < BINS; bin++) {
            double ratio = forecastKw[bin] > 0 ? generationKw[bin] / forecastKw[bin] : 1;
            double left = (BIAS_GONE_MS - (nowMs - lastMs[bin])) / (BIAS_GONE_MS - BIAS_HOLDS_MS);
            double belief = Math.min(1, days[bin] / DAYS_TO_BELIEVE) * Math.max(0, Math.min(1, left));
            bias[bin] = 1 + (ratio - 1) * belief;
        }
    }

    double correctedKw(long intervalMs, double forecastKw) {
        if (forecastKw == 0) {
            return 0;
        }
        double recentShare = Math.exp(-Math.max(0, intervalMs - sampledIntervalMs) / RECENT_FADE_MS);
        return forecastKw * bias[binOf(intervalMs)] * (1 + (recentRatio - 1) * recentShare);
    }

    /** In UTC, since the sun does not change its clocks. */
    private static int binOf(long timeMs) {
        return (int) (Math.floorMod(timeMs, Times.DAY_MS) / BIN_MS);
    }
}
