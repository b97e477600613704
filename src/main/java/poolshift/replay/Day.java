package poolshift.replay;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import poolshift.model.FleetDay;
import poolshift.model.Forecast;
import poolshift.model.Horizon;
import poolshift.solar.Fit;

/** One recorded day, from midnight to midnight, cut into slots. */
final class Day {
    private final LocalDate date;
    private final Horizon horizon;
    private final Forecast forecast;
    private final double factor;
    private final double[] targetKw;
    private final double[] measuredKw;
    private final boolean scored;

    private Day(Replay replay, LocalDate date) {
        this.date = date;
        horizon = Horizon.ofDay(date, replay.slot(), replay.zone());
        forecast = replay.recording().dayAhead().within(horizon);
        if (replay.fit()) {
            Fit fit = Fit.of(FleetDay.of(replay.fleet(), date, replay.slot(), replay.zone()), forecast);
            factor = fit.factor();
            targetKw = fit.target().toKw();
        } else {
            factor = 1;
            targetKw = forecast.meanKw(horizon);
        }
        Forecast actual = replay.recording().actual();
        measuredKw = actual.meanKw(horizon);
        for (int slot = 0; slot < measuredKw.length; slot++) {
            Forecast part = actual.between(horizon.startMsOf(slot), horizon.startMsOf(slot + 1));
            if (part.coveredMs() < replay.slot().toMillis()) {
                measuredKw[slot] = Double.NaN;
            }
        }
        scored = replay.includes(date) && !forecast.isEmpty() && factor > 0 && unmeasuredSlots() < horizon.slots();
    }

    /** Where windows cross midnight, one more day at each end is run but not scored, so that no night is cut. */
    static List<Day> allOf(Replay replay) {
        int margin = replay.isOvernight() ? 1 : 0;
        return replay.from()
                .minusDays(margin)
                .datesUntil(replay.to().plusDays(1L + margin))
                .map(date -> new Day(replay, date))
                .toList();
    }

    LocalDate date() {
        return date;
    }

    Horizon horizon() {
        return horizon;
    }

    /** In the recording's scale. */
    Forecast forecast() {
        return forecast;
    }

    boolean scored() {
        return scored;
    }

    boolean isMeasured(int slot) {
        return !Double.isNaN(measuredKw[slot]);
    }

    /** In the recording's scale. */
    double measuredKw(int slot) {
        return measuredKw[slot];
    }

    /** On the fleet's scale. */
    double generationKw(int slot) {
        return factor * measuredKw[slot];
    }

    /** What the forecast asks of the fleet. A fitted one may reach past midnight. */
    double[] targetKw() {
        return targetKw;
    }

    /** The generation, and the forecast where none was measured. */
    double[] hindsightKw() {
        double[] kw = forecast.meanKw(horizon);
        Arrays.setAll(kw, slot -> isMeasured(slot) ? generationKw(slot) : factor * kw[slot]);
        return kw;
    }

    int unmeasuredSlots() {
        return (int) Arrays.stream(measuredKw).filter(Double::isNaN).count();
    }

    double unforecastHours() {
        return (horizon.slots() * horizon.slot().toMillis() - forecast.coveredMs()) / 3_600_000.0;
    }

    double generationKwh() {
        return factor
                * horizon.slotHours()
                * Arrays.stream(measuredKw).filter(Double::isFinite).sum();
    }
}
