package poolshift.control;

import static poolshift.control.SavedState.NEVER;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The state of the fleet as a whole, and the parts that keep it. */
final class ControlState {
    final ControlSettings settings;
    final Calendar calendar;
    final FleetState fleetState;
    final SupplyForecast supplyForecast;
    final IntervalLog intervalLog;
    final Frost frost;
    final Rules rules;
    final Limiter limiter;
    final Replanner replanner;
    final Alerts alerts = new Alerts();

    boolean brokerUp = true;
    long loadW;
    long forecastMs;
    Snapshot.@Nullable LastForecast lastForecast;

    ControlState(ControlSettings settings, SavedState saved, long nowMs, Consumer<Interval> finished) {
        SavedState.OfFleet stored = saved.fleet() == null
                ? new SavedState.OfFleet(nowMs, NEVER, 0, NEVER, false, 0, NEVER, NEVER)
                : saved.fleet();
        this.settings = settings;
        calendar = new Calendar(settings);
        fleetState = new FleetState(settings, calendar, saved.pumps(), stored.aliveMs());
        supplyForecast = new SupplyForecast(settings, calendar, saved.forecast());
        intervalLog = new IntervalLog(calendar, supplyForecast, saved.intervals(), nowMs, finished);
        frost = new Frost(settings.protection().frostC());
        frost.active = stored.frost();
        frost.celsius = stored.temperatureC();
        frost.measuredMs = stored.temperatureMs();
        rules = new Rules(settings, frost);
        limiter = new Limiter(settings, calendar, fleetState, rules);
        limiter.limitW = stored.limitW();
        limiter.untilMs = stored.limitUntilMs();
        replanner =
                new Replanner(settings, calendar, supplyForecast, intervalLog, frost, limiter, stored.plannedUntilMs());
        forecastMs = stored.forecastMs();
        if (nowMs < stored.aliveMs()) {
            shift(nowMs - stored.aliveMs(), nowMs);
        }
    }

    /** Moves every time-out with the clock, so that each lasts as long as it would have. */
    void shift(long jumpMs, long nowMs) {
        frost.measuredMs = Times.shifted(frost.measuredMs, jumpMs);
        limiter.untilMs = Times.shifted(limiter.untilMs, jumpMs);
        forecastMs = Times.shifted(forecastMs, jumpMs);
        limiter.shareAtOnce();
        intervalLog.restartAt(nowMs);
        replanner.clockJumped();
        for (PumpState state : fleetState.all()) {
            state.shift(jumpMs);
            state.day = calendar.dayAt(state.pump, nowMs);
            state.takeTurn(nowMs);
            fleetState.markDue(state);
        }
    }

    SavedState.OfFleet toSaved(long nowMs) {
        return new SavedState.OfFleet(
                nowMs,
                replanner.plannedUntilMs,
                limiter.limitW,
                limiter.untilMs,
                frost.active,
                frost.celsius,
                frost.measuredMs,
                forecastMs);
    }
}
