package poolshift.model;

import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Mean power over periods of any length. Time outside them is not covered.
 *
 * @param periods in order of time, and not overlapping
 */
public record Forecast(List<Period> periods) {
    public static final Forecast EMPTY = new Forecast(List.of());

    /** The most that a forecast may take up as a message or a download. A file may be larger. */
    public static final int MAX_MESSAGE_BYTES = 4 << 20;

    /** A mean power from one epoch millisecond up to another. */
    public record Period(long startMs, long endMs, double kw) {}

    public Forecast {
        periods = List.copyOf(periods);
        long lastEndMs = Long.MIN_VALUE;
        for (Period period : periods) {
            if (period.startMs() < lastEndMs || period.endMs() <= period.startMs() || !Double.isFinite(period.kw())) {
                throw new IllegalArgumentException("out of order, empty or not a number: " + period);
            }
            lastEndMs = period.endMs();
        }
    }

    /** One value for each slot of a horizon. */
    public static Forecast of(Horizon horizon, double... kw) {
        List<Period> periods = new ArrayList<>(kw.length);
        for (int slot = 0; slot < kw.length; slot++) {
            periods.add(new Period(horizon.startMsOf(slot), horizon.startMsOf(slot + 1), kw[slot]));
        }
        return new Forecast(periods);
    }

    /** Time that only some of them cover has the sum of those. */
    public static Forecast sum(Collection<Forecast> parts) {
        return parts.stream().reduce(Forecast::plus).orElse(EMPTY);
    }

    private Forecast plus(Forecast other) {
        long[] edgesMs = Stream.concat(periods.stream(), other.periods.stream())
                .flatMapToLong(period -> LongStream.of(period.startMs(), period.endMs()))
                .sorted()
                .toArray();
        List<Period> summed = new ArrayList<>();
        for (int i = 1; i < edgesMs.length; i++) {
            long startMs = edgesMs[i - 1];
            if (startMs < edgesMs[i] && (covers(startMs) || other.covers(startMs))) {
                summed.add(new Period(startMs, edgesMs[i], kwAt(startMs) + other.kwAt(startMs)));
            }
        }
        return new Forecast(summed);
    }

    private boolean covers(long epochMs) {
        int index = firstEndingAfter(epochMs);
        return index < periods.size() && periods.get(index).startMs() <= epochMs;
    }

    private double kwAt(long epochMs) {
        return covers(epochMs) ? periods.get(firstEndingAfter(epochMs)).kw() : 0;
    }

    /** The warning for a forecast that has nothing to say of the time to come. */
    public Optional<String> whollyPast(ZonedDateTime now) {
        return isEmpty() || end().isAfter(now.toInstant())
                ? Optional.empty()
                : Optional.of("it lies wholly in the past: it ends at %s, and now is %s"
                        .formatted(
                                end().atZone(now.getZone()).toOffsetDateTime(),
                                now.toOffsetDateTime().truncatedTo(ChronoUnit.MINUTES)));
    }

    public boolean isEmpty() {
        return periods.isEmpty();
    }

    /** The first instant covered. Only for a forecast that is not empty, like {@link #end()}. */
    public Instant start() {
        return Instant.ofEpochMilli(periods.get(0).startMs());
    }

    public Instant end() {
        return Instant.ofEpochMilli(periods.get(periods.size() - 1).endMs());
    }

    /** The part between two epoch milliseconds. */
    public Forecast between(long fromMs, long untilMs) {
        List<Period> kept = new ArrayList<>();
        for (int i = firstEndingAfter(fromMs); i < periods.size() && fromMs < untilMs; i++) {
            Period period = periods.get(i);
            if (period.startMs() >= untilMs) {
                break;
            }
            kept.add(new Period(Math.max(fromMs, period.startMs()), Math.min(untilMs, period.endMs()), period.kw()));
        }
        return new Forecast(kept);
    }

    public Forecast within(Horizon horizon) {
        return between(horizon.startMsOf(0), horizon.startMsOf(horizon.slots()));
    }

    /** The newer forecast wherever it covers the time, and this one elsewhere. */
    public Forecast overlaidWith(Forecast newer) {
        List<Period> merged = new ArrayList<>();
        long fromMs = Long.MIN_VALUE;
        for (Period period : newer.periods) {
            if (fromMs < period.startMs()) {
                merged.addAll(between(fromMs, period.startMs()).periods);
            }
            merged.add(period);
            fromMs = period.endMs();
        }
        merged.addAll(between(fromMs, Long.MAX_VALUE).periods);
        return new Forecast(merged);
    }

    /** The mean of each slot, keeping energy. Time not covered counts as 0 kW. */
    public double[] meanKw(Horizon horizon) {
        double[] kw = new double[horizon.slots()];
        double slotMs = (double) horizon.slot().toMillis();
        for (Period period : within(horizon).periods) {
            for (int slot = horizon.slotAt(period.startMs()); slot < horizon.slotFrom(period.endMs()); slot++) {
                long overlapMs = Math.min(period.endMs(), horizon.startMsOf(slot + 1))
                        - Math.max(period.startMs(), horizon.startMsOf(slot));
                kw[slot] += period.kw() * (overlapMs / slotMs);
            }
        }
        return kw;
    }

    public Forecast scaled(double factor) {
        return new Forecast(periods.stream()
                .map(period -> new Period(period.startMs(), period.endMs(), period.kw() * factor))
                .toList());
    }

    public double peakKw() {
        return periods.stream().mapToDouble(Period::kw).max().orElse(0);
    }

    public long coveredMs() {
        return periods.stream()
                .mapToLong(period -> period.endMs() - period.startMs())
                .sum();
    }

    public double energyKwh() {
        return periods.stream()
                        .mapToDouble(period -> period.kw() * (period.endMs() - period.startMs()))
                        .sum()
                / 3_600_000;
    }

    /** The index of that period, which is also the count of those that have ended by then. */
    public int firstEndingAfter(long epochMs) {
        int low = 0;
        int high = periods.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (periods.get(middle).endMs() > epochMs) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }
}
