package poolshift.control.planning;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Interval;
import poolshift.control.api.SavedState;
import poolshift.control.grid.GridEvents;
import poolshift.control.time.Calendar;
import poolshift.control.time.Times;
import poolshift.model.Forecast;
import poolshift.model.Horizon;
import poolshift.model.Profile;

/** The fleet's power over time: what is planned for each interval, and what was measured in it. */
public final class IntervalLog {
    private static final long KEPT_MS = SavedState.INTERVAL_DAYS * Times.DAY_MS;
    /** A meter that reports every second still gives a bounded list. */
    private static final int MAX_SAMPLES = 4000;

    /** What the plan in force expects of an interval. */
    public record Expected(double targetKw, double plannedKw) {}

    /** @param unboundKw the part of the planned load that not every limit can move */
    private record Planned(double targetKw, double plannedKw, double unboundKw) {}

    private record Reading(long timeMs, double generationKw) {
        boolean isFresh(long nowMs) {
            return timeMs <= nowMs && nowMs < timeMs + Times.FRESH_MS;
        }

        /** A reading weighs as long as it stood, so that a burst of them weighs no more than one. */
        long heldMs(long untilMs) {
            return Math.max(1, untilMs - timeMs);
        }
    }

    private final Calendar calendar;
    private final SupplyForecast supplyForecast;
    private final GridEvents grid;
    private final Consumer<Interval> finished;
    private final NavigableMap<Long, Interval> past = new TreeMap<>();
    private final NavigableMap<Long, Planned> expected = new TreeMap<>();
    private final List<Reading> samples = new ArrayList<>();
    private final GenerationDoubts doubts;
    private @Nullable Reading lastHeard;

    private long sinceMs;
    private long untilMs;
    private double loadWattMs;
    private double generationKwMs;
    private long generationMs;
    private @Nullable Reading holding;
    private boolean reviewDue = true;

    public IntervalLog(
            Calendar calendar,
            SupplyForecast supplyForecast,
            GridEvents grid,
            List<Interval> stored,
            long nowMs,
            Consumer<Interval> finished) {
        this.calendar = calendar;
        this.supplyForecast = supplyForecast;
        this.grid = grid;
        this.finished = finished;
        doubts = new GenerationDoubts(calendar);
        stored.forEach(interval -> past.put(interval.startMs(), interval));
        restartAt(nowMs);
    }

    public void clockJumped(long jumpMs, long nowMs) {
        doubts.shift(jumpMs);
        restartAt(nowMs);
    }

    private void restartAt(long nowMs) {
        sinceMs = nowMs;
        untilMs = nowMs;
        loadWattMs = 0;
        generationKwMs = 0;
        generationMs = 0;
        holding = null;
        reviewDue = true;
    }

    /** Counts a load that has held since the last call, and says whether an interval ended. */
    public boolean advance(long nowMs, long loadW) {
        boolean ended = false;
        for (long endMs = calendar.slotEndMs(sinceMs); endMs <= nowMs; endMs = calendar.slotEndMs(sinceMs)) {
            loadWattMs += (double) loadW * (endMs - untilMs);
            finish(calendar.slotStartMs(sinceMs), endMs);
            restartAt(endMs);
            ended = true;
        }
        loadWattMs += (double) loadW * (nowMs - untilMs);
        untilMs = nowMs;
        if (reviewDue) {
            reviewDue = false;
            doubts.review(past.headMap(calendar.slotStartMs(nowMs)).values(), peakKwAt(nowMs));
        }
        return ended;
    }

    private void finish(long startMs, long endMs) {
        double loadKw = loadWattMs / (endMs - sinceMs) / 1000;
        Expected plan = expectedAt(startMs);
        if (plan == null) {
            // The gateway started in this interval, under a plan that an earlier process made.
            Forecast target = supplyForecast.supply(calendar.dateAt(startMs)).target();
            plan = new Expected(meanKw(target.between(startMs, endMs), endMs - startMs), loadKw);
        }
        countGenerationUntil(endMs);
        Interval interval = new Interval(
                startMs,
                endMs,
                plan.targetKw(),
                plan.plannedKw(),
                loadKw,
                forecastKwAt(startMs),
                generationMs == 0 ? null : generationKwMs / generationMs,
                scaleAt(startMs));
        past.put(startMs, interval);
        past.headMap(startMs - KEPT_MS).clear();
        expected.headMap(startMs, true).clear();
        finished.accept(interval);
    }

    public void measure(double generationKw, long nowMs) {
        Reading reading = new Reading(nowMs, generationKw);
        lastHeard = reading;
        if (!doubts.hear(generationKw, peakKwAt(nowMs), nowMs)) {
            return;
        }
        countGenerationUntil(nowMs);
        holding = reading;
        long slotMs = calendar.slotEndMs(nowMs) - calendar.slotStartMs(nowMs);
        samples.removeIf(sample -> sample.timeMs() <= nowMs - slotMs || sample.timeMs() > nowMs);
        if (samples.size() == MAX_SAMPLES) {
            samples.remove(0);
        }
        samples.add(reading);
    }

    private void countGenerationUntil(long timeMs) {
        if (holding != null) {
            generationKwMs += holding.generationKw() * holding.heldMs(timeMs);
            generationMs += holding.heldMs(timeMs);
        }
    }

    /** The last measurement on the fleet's scale, believed or not, unless it is stale. */
    @Nullable
    public Double generationKw(long nowMs) {
        return lastHeard != null && lastHeard.isFresh(nowMs) ? lastHeard.generationKw() * scaleAt(nowMs) : null;
    }

    public @Nullable String generationWarning(long nowMs) {
        return doubts.warning(nowMs);
    }

    /** Null while there is no measurement to believe. */
    @Nullable
    Correction correction(long nowMs) {
        List<Correction.Sample> fresh = new ArrayList<>();
        for (int i = 0; i < samples.size() && !doubts.isStuck(); i++) {
            Reading reading = samples.get(i);
            Double forecastKw = reading.isFresh(nowMs) ? forecastKwAt(reading.timeMs()) : null;
            if (forecastKw != null) {
                long heldMs = reading.heldMs(
                        i + 1 < samples.size() ? samples.get(i + 1).timeMs() : nowMs);
                fresh.add(new Correction.Sample(
                        calendar.slotStartMs(reading.timeMs()), forecastKw, reading.generationKw(), heldMs));
            }
        }
        return fresh.isEmpty() && doubts.believed().isEmpty()
                ? null
                : new Correction(doubts.believed(), fresh, peakKwAt(nowMs), nowMs);
    }

    private double peakKwAt(long timeMs) {
        return supplyForecast.supply(calendar.dateAt(timeMs)).peakKw();
    }

    private @Nullable Double forecastKwAt(long timeMs) {
        long startMs = calendar.slotStartMs(timeMs);
        long endMs = calendar.slotEndMs(timeMs);
        Forecast covered = supplyForecast.forecast().between(startMs, endMs);
        return covered.isEmpty() ? null : meanKw(covered, endMs - startMs);
    }

    private static double meanKw(Forecast part, long lengthMs) {
        return part.energyKwh() / Times.hours(lengthMs);
    }

    private double scaleAt(long timeMs) {
        return supplyForecast.supply(calendar.dateAt(timeMs)).scale();
    }

    void expect(Horizon horizon, Profile target, Profile planned, Profile unbound) {
        expected.tailMap(horizon.startMsOf(0)).clear();
        for (int slot = 0; slot < horizon.slots(); slot++) {
            expected.put(
                    horizon.startMsOf(slot),
                    new Planned(
                            target.wattsAt(slot) / 1000.0,
                            planned.wattsAt(slot) / 1000.0,
                            unbound.wattsAt(slot) / 1000.0));
        }
    }

    @Nullable
    public Expected expectedAt(long startMs) {
        Planned ahead = expected.get(startMs);
        Interval gone = past.get(startMs);
        if (ahead != null) {
            // The plan may be older than a limit, which holds all the same.
            double roomKw = grid.fleetLimit(startMs, calendar.slotEndMs(startMs))
                    .map(limit -> Math.max(limit.watts() / 1000.0, ahead.unboundKw()))
                    .orElse(Double.MAX_VALUE);
            return new Expected(ahead.targetKw(), Math.min(ahead.plannedKw(), roomKw));
        }
        return gone == null ? null : new Expected(gone.targetKw(), gone.plannedKw());
    }

    @Nullable
    public Interval pastAt(long startMs) {
        return past.get(startMs);
    }
}
