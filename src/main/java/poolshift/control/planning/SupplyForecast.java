package poolshift.control.planning;

import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.ControlSettings;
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
    private static final int MAX_PERIODS = 100_000;
    private static final long KEPT_MS = 8 * Times.DAY_MS;

    /**
     * One day's supply, on the fleet's scale.
     *
     * @param scale what brings a measurement to that scale
     * @param shape the day in the forecast's own scale, before any fitting
     * @param fallback a sentence on where the shape comes from, if not from a forecast of this day
     */
    public record Supply(FleetDay day, Forecast target, double scale, Forecast shape, @Nullable String fallback) {}

    private final ControlSettings settings;
    private final Calendar calendar;
    private final Map<LocalDate, Supply> supplies = new HashMap<>();
    private List<Pump> fleet = List.of();
    private Forecast forecast;
    private long receivedMs;
    private Snapshot.@Nullable LastForecast last;

    public SupplyForecast(ControlSettings settings, Calendar calendar, Forecast stored, long receivedMs) {
        this.settings = settings;
        this.calendar = calendar;
        this.forecast = stored;
        this.receivedMs = receivedMs;
    }

    public Forecast forecast() {
        return forecast;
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

    public void refuse(String error, long nowMs) {
        last = new Snapshot.LastForecast(calendar.local(nowMs), false, error);
    }

    public void serve(List<Pump> pumps) {
        fleet = pumps;
        supplies.clear();
    }

    /** Says whether the forecast in force changed. */
    public boolean accept(Forecast newer, String summary, long nowMs) {
        receivedMs = nowMs;
        last = new Snapshot.LastForecast(calendar.local(nowMs), true, summary);
        // The newer forecast has a say in what is old, so that a wrong clock drops nothing that matters.
        long keptFromMs = Math.min(nowMs, newer.start().toEpochMilli()) - KEPT_MS;
        List<Forecast.Period> periods =
                forecast.overlaidWith(newer).between(keptFromMs, Long.MAX_VALUE).periods();
        int past = (int) periods.stream()
                .filter(period -> period.endMs() < nowMs - KEPT_MS)
                .count();
        int from = Math.min(past, Math.max(0, periods.size() - MAX_PERIODS));
        Forecast merged = new Forecast(periods.subList(from, Math.min(periods.size(), from + MAX_PERIODS)));
        if (merged.equals(forecast)) {
            return false;
        }
        forecast = merged;
        supplies.clear();
        return true;
    }

    boolean covers(LocalDate date) {
        return !forecastOf(date).isEmpty();
    }

    public Supply supply(LocalDate date) {
        if (supplies.size() > 8) {
            supplies.clear();
        }
        return supplies.computeIfAbsent(date, this::workOut);
    }

    private Supply workOut(LocalDate date) {
        FleetDay day = FleetDay.of(fleet, date, settings.slot(), settings.zone());
        Forecast shape = forecastOf(date);
        if (!shape.isEmpty()) {
            return supply(day, shape, settings.fit(), null);
        }
        Horizon slots = calendar.horizonOf(date);
        LocalDate lastGood = lastGoodDayBefore(date);
        if (lastGood == null) {
            Supply clear = supply(day, SolarDay.clearSky(slots), true, null);
            return new Supply(day, clear.target(), 1, clear.target(), "a clear-sky curve");
        }
        long shiftMs = (date.toEpochDay() - lastGood.toEpochDay()) * Times.DAY_MS;
        Horizon then = new Horizon(slots.start().minusMillis(shiftMs), slots.slot(), slots.slots(), slots.zone());
        return supply(day, Forecast.of(slots, forecast.meanKw(then)), settings.fit(), "the shape of " + lastGood);
    }

    private static Supply supply(FleetDay day, Forecast shape, boolean fit, @Nullable String fallback) {
        if (!fit) {
            return new Supply(day, shape, 1, shape, fallback);
        }
        Fit fitted = Fit.of(day, shape);
        return new Supply(day, Forecast.of(day.horizon(), fitted.target().toKw()), fitted.factor(), shape, fallback);
    }

    /** The latest earlier day with most of its sun: a forecast often ends just after a midnight. */
    private @Nullable LocalDate lastGoodDayBefore(LocalDate date) {
        Forecast earlier = forecast.between(Long.MIN_VALUE, calendar.midnightMs(date));
        if (earlier.isEmpty()) {
            return null;
        }
        LocalDate last = calendar.dateAt(earlier.end().toEpochMilli() - 1);
        for (LocalDate day = last; day.isAfter(last.minusDays(8)); day = day.minusDays(1)) {
            Forecast part = forecastOf(day);
            if (part.energyKwh() > 0 && part.coveredMs() >= 8 * Times.HOUR_MS) {
                return day;
            }
        }
        return null;
    }

    private Forecast forecastOf(LocalDate date) {
        return forecast.between(calendar.midnightMs(date), calendar.midnightMs(date.plusDays(1)));
    }
}
