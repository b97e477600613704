package poolshift.control.api;

import org.jspecify.annotations.Nullable;

/**
 * One interval as it went, in mean power.
 *
 * @param forecastKw in the forecast's own scale, uncorrected; null if there was none
 * @param generationKw in the forecast's own scale; null if nothing was measured
 * @param scale what brings those two to the fleet's scale: that day's factor under {@code --fit}, else 1
 */
public record Interval(
        long startMs,
        long endMs,
        double targetKw,
        double plannedKw,
        double loadKw,
        @Nullable Double forecastKw,
        @Nullable Double generationKw,
        double scale) {}
