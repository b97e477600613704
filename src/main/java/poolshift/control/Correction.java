package poolshift.control;

import java.util.List;

/** What measurements say about a forecast: each hour's bias on earlier days, and the error seen last. */
final class Correction {
    private static final double BIAS_FADE_DAYS = 7;
    private static final long RECENT_FADE_MS = 3 * Times.HOUR_MS;

    /** A measurement, and the forecast for its time. */
    record Sample(long timeMs, double forecastKw, double generationKw) {}

    private final double[] bias = new double[24];
    private final long sampledMs;
    private final double recentRatio;

    /** @param past finished intervals, oldest first */
    Correction(List<Interval> past, List<Sample> fresh, long nowMs) {
        double[] forecastKw = new double[24];
        double[] generationKw = new double[24];
        for (Interval interval : past) {
            if (interval.forecastKw() != null && interval.generationKw() != null && interval.endMs() <= nowMs) {
                double weight = Math.exp((interval.startMs() - nowMs) / (BIAS_FADE_DAYS * Times.DAY_MS));
                forecastKw[hourOf(interval.startMs())] += weight * interval.forecastKw();
                generationKw[hourOf(interval.startMs())] += weight * interval.generationKw();
            }
        }
        for (int hour = 0; hour < 24; hour++) {
            bias[hour] = ratio(generationKw[hour], forecastKw[hour]);
        }
        sampledMs = fresh.isEmpty() ? nowMs : fresh.get(fresh.size() - 1).timeMs();
        recentRatio = ratio(
                fresh.stream().mapToDouble(Sample::generationKw).sum(),
                fresh.stream()
                        .mapToDouble(sample -> sample.forecastKw() * bias[hourOf(sample.timeMs())])
                        .sum());
    }

    double correctedKw(long timeMs, double forecastKw) {
        double recentShare = Math.max(0, 1 - Math.max(0, timeMs - sampledMs) / (double) RECENT_FADE_MS);
        return forecastKw * bias[hourOf(timeMs)] * (1 + (recentRatio - 1) * recentShare);
    }

    private static double ratio(double generationKw, double forecastKw) {
        return forecastKw > 0 ? Math.min(2, generationKw / forecastKw) : 1;
    }

    /** In UTC, since the sun does not change its clocks. */
    private static int hourOf(long timeMs) {
        return (int) (Math.floorMod(timeMs, Times.DAY_MS) / Times.HOUR_MS);
    }
}
