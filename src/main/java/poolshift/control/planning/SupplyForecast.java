package poolshift.control.planning;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.SavedState;
import poolshift.control.api.Snapshot;
import poolshift.control.time.Calendar;
import poolshift.control.time.Times;
import poolshift.model.FleetDay;
import poolshift.model.Forecast;
import poolshift.model.Horizon;
import poolshift.model.Pump;
import poolshift.solar.Fit;
import poolshift.solar.SolarDay;

/** The forecasts in force, and the supply that they give the fleet on each day. */
public final class SupplyForecast {
    /** A gap with less of the day's energy than this is filled without a word. */
    private static final double NOTABLE_SHARE = 0.1;

    /** Zeros over this much of a day's sun are not the end of an evening. */
    private static final double DARKENED_SHARE = 0.25;

    /** A day stands in for others only if this much of its sun was forecast. */
    private static final double GOOD_SHARE = 0.5;

    /**
     * One day's supply, on the fleet's scale.
     *
     * @param scale what brings a measurement to that scale
     * @param shape the whole day in the forecast's own scale, before any fitting
     * @param forecast whether this day's own forecast sets the shape's scale
     * @param peakKw the shape's highest value; 0 if no forecast at all sets its scale
     */
    public record Supply(
            FleetDay day, Forecast target, double scale, Forecast shape, boolean forecast, double peakKw) {}

    /** A supply, its gaps and how much in them is worth an alert, and in words what stands in for them. */
    private record Worked(Supply supply, Forecast gaps, double notableKwh, String standIn) {}

    /** Where the other sources have energy on a day, and this one is not there to add its own. */
    private record Lack(String source, Forecast gaps, double notableKwh) {}

    private final ControlSettings settings;
    private final Calendar calendar;
    private final Map<LocalDate, Worked> supplies = new HashMap<>();
    private final Map<LocalDate, List<Lack>> lacks = new HashMap<>();
    private final ForecastSources sources;
    private List<Pump> fleet = List.of();
    private long receivedMs;
    private Snapshot.@Nullable LastForecast last;

    public SupplyForecast(
            ControlSettings settings, Calendar calendar, Map<String, SavedState.OfSource> stored, long receivedMs) {
        this.settings = settings;
        this.calendar = calendar;
        this.sources = new ForecastSources(stored);
        this.receivedMs = receivedMs;
    }

    /** The sum of all sources. */
    public Forecast forecast() {
        return sources.sum();
    }

    public ForecastSources sources() {
        return sources;
    }

    /** When the last good one came. */
    public long receivedMs() {
        return receivedMs;
    }

    public Snapshot.@Nullable LastForecast last() {
        return last;
    }

    public void shift(long jumpMs) {
        receivedMs = Times.shifted(receivedMs, jumpMs);
    }

    public void answered(boolean accepted, String message, long nowMs) {
        last = new Snapshot.LastForecast(calendar.local(nowMs), accepted, message);
    }

    public void serve(List<Pump> pumps) {
        fleet = pumps;
        supplies.clear();
    }

    /** Under {@code --fit}, the days from today on that it and the other sources leave with no energy, and so with no shape. */
    public List<LocalDate> darkDays(String source, Forecast newer, long nowMs) {
        Forecast others = sources.sumWithout(source);
        List<LocalDate> dark = new ArrayList<>();
        LocalDate date = calendar.dateAt(Math.max(nowMs, newer.start().toEpochMilli()));
        for (; settings.fit() && calendar.midnightMs(date) < newer.end().toEpochMilli(); date = date.plusDays(1)) {
            Forecast part = dayOf(newer, date);
            if (!part.isEmpty()
                    && part.energyKwh() == 0
                    && dayOf(others, date).energyKwh() == 0
                    && Coverage.of(part, sunOf(date)).share() > DARKENED_SHARE) {
                dark.add(date);
            }
        }
        return dark;
    }

    private Forecast sunOf(LocalDate date) {
        Forecast good = goodShapeOf(date);
        return good != null ? good : SolarDay.clearSky(calendar.horizonOf(date));
    }

    /** All but these days, which are in order. */
    public Forecast without(Forecast newer, List<LocalDate> dates) {
        List<Forecast.Period> kept = new ArrayList<>();
        long fromMs = Long.MIN_VALUE;
        for (LocalDate date : dates) {
            kept.addAll(newer.between(fromMs, calendar.midnightMs(date)).periods());
            fromMs = calendar.midnightMs(date.plusDays(1));
        }
        kept.addAll(newer.between(fromMs, Long.MAX_VALUE).periods());
        return new Forecast(kept);
    }

    /** Each of these says whether the forecast in force changed. */
    public boolean accept(String source, Forecast newer, long nowMs) {
        receivedMs = nowMs;
        return outdate(sources.accept(source, newer, nowMs));
    }

    public boolean end(String source) {
        return outdate(sources.end(source));
    }

    public boolean feedFrom(Map<String, String> namesBySource) {
        return outdate(sources.feedFrom(namesBySource));
    }

    private boolean outdate(boolean sumChanged) {
        lacks.clear();
        if (sumChanged) {
            supplies.clear();
        }
        return sumChanged;
    }

    boolean covers(LocalDate date) {
        return !dayOf(forecast(), date).isEmpty() && supply(date).forecast();
    }

    public Supply supply(LocalDate date) {
        return worked(date).supply();
    }

    /** Says so while the plan for the rest of today follows a stand-in, in whole or in a part that matters. */
    public @Nullable String warning(long nowMs) {
        LocalDate today = calendar.dateAt(nowMs);
        Worked worked = worked(today);
        if (!worked.supply().forecast()) {
            return "No forecast covers %s%s, so the plan follows %s."
                    .formatted(dayOf(forecast(), today).isEmpty() ? "" : "the sun of ", today, worked.standIn());
        }
        Forecast ahead = worked.gaps().between(calendar.slotStartMs(nowMs), Long.MAX_VALUE);
        return ahead.energyKwh() <= worked.notableKwh()
                ? lackWarning(today, nowMs)
                : "The forecast covers only part of %s, so for the rest the plan follows %s."
                        .formatted(today, worked.standIn());
    }

    private @Nullable String lackWarning(LocalDate today, long nowMs) {
        lacks.keySet().retainAll(List.of(today));
        List<String> lacking = lacks.computeIfAbsent(today, this::lacksOn).stream()
                .filter(lack -> lack.gaps()
                                .between(calendar.slotStartMs(nowMs), Long.MAX_VALUE)
                                .energyKwh()
                        > lack.notableKwh())
                .map(lack -> sources.nameOf(lack.source()))
                .toList();
        return lacking.isEmpty()
                ? null
                : "Part of the sun of %s is not covered by %s, so there the plan follows the other sources alone."
                        .formatted(today, String.join(", ", lacking));
    }

    private List<Lack> lacksOn(LocalDate date) {
        Forecast all = dayOf(forecast(), date);
        List<Lack> found = new ArrayList<>();
        sources.saved().forEach((source, own) -> {
            // A broker brings back a retained forecast at each start, however long its sender has been gone.
            if (own.forecast().end().toEpochMilli() > calendar.midnightMs(date) - ForecastSources.KEPT_MS) {
                Forecast gaps = Coverage.of(dayOf(own.forecast(), date), all).gaps();
                found.add(new Lack(source, gaps, NOTABLE_SHARE * all.energyKwh()));
            }
        });
        return found;
    }

    private Worked worked(LocalDate date) {
        if (supplies.size() > 8) {
            supplies.clear();
        }
        return supplies.computeIfAbsent(date, this::workOut);
    }

    private Worked workOut(LocalDate date) {
        FleetDay day = FleetDay.of(fleet, date, settings.slot(), settings.zone());
        Horizon slots = calendar.horizonOf(date);
        LocalDate lastGood = lastGoodDayBefore(date);
        Forecast standIn = lastGood == null ? SolarDay.clearSky(slots) : moved(lastGood, date);
        String words = lastGood == null ? "a clear-sky curve" : "the shape of " + lastGood;
        Forecast own = dayOf(forecast(), date);
        Coverage coverage = Coverage.of(own, standIn);
        double notableKwh = NOTABLE_SHARE * standIn.energyKwh();
        if (!settings.fit() && (own.energyKwh() > 0 || coverage.tellsScale())) {
            // It is a target as it stands, and may leave out the hours in which nothing is to run.
            return new Worked(supply(day, own, true), coverage.gaps(), notableKwh, "a target of 0 kW");
        }
        if (coverage.tellsScale() && own.energyKwh() > 0) {
            return new Worked(supply(day, coverage.filled(), true), coverage.gaps(), notableKwh, words);
        }
        Forecast given = settings.fit() ? Forecast.EMPTY : own;
        if (lastGood != null) {
            return new Worked(supply(day, standIn.overlaidWith(given), false), standIn, 0, words);
        }
        Forecast clear = targetOf(day, Fit.of(day, standIn)).overlaidWith(given);
        return new Worked(new Supply(day, clear, 1, clear, false, 0), standIn, 0, words);
    }

    private Supply supply(FleetDay day, Forecast shape, boolean isForecast) {
        if (!settings.fit()) {
            return new Supply(day, shape, 1, shape, isForecast, shape.peakKw());
        }
        Fit fitted = Fit.of(day, shape);
        return new Supply(day, targetOf(day, fitted), fitted.factor(), shape, isForecast, shape.peakKw());
    }

    private static Forecast targetOf(FleetDay day, Fit fitted) {
        return Forecast.of(day.horizon(), fitted.target().toKw());
    }

    /** By whole days of 24 hours, since the sun does not change its clocks. */
    private Forecast moved(LocalDate good, LocalDate date) {
        Horizon slots = calendar.horizonOf(date);
        long shiftMs = (date.toEpochDay() - good.toEpochDay()) * Times.DAY_MS;
        Horizon then = new Horizon(slots.start().minusMillis(shiftMs), slots.slot(), slots.slots(), slots.zone());
        return Forecast.of(slots, sunOf(good).meanKw(then));
    }

    private @Nullable LocalDate lastGoodDayBefore(LocalDate date) {
        Forecast earlier = forecast().between(Long.MIN_VALUE, calendar.midnightMs(date));
        if (earlier.isEmpty()) {
            return null;
        }
        LocalDate last = calendar.dateAt(earlier.end().toEpochMilli() - 1);
        for (LocalDate day = last; day.isAfter(last.minusDays(8)); day = day.minusDays(1)) {
            if (goodShapeOf(day) != null) {
                return day;
            }
        }
        return null;
    }

    /** The whole day, if most of its sun is forecast: a forecast often ends just after a midnight. */
    private @Nullable Forecast goodShapeOf(LocalDate date) {
        Forecast own = dayOf(forecast(), date);
        if (own.energyKwh() <= 0) {
            return null;
        }
        Coverage coverage = Coverage.of(own, SolarDay.clearSky(calendar.horizonOf(date)));
        return coverage.share() >= GOOD_SHARE ? coverage.filled() : null;
    }

    private Forecast dayOf(Forecast whole, LocalDate date) {
        return whole.between(calendar.midnightMs(date), calendar.midnightMs(date.plusDays(1)));
    }
}
