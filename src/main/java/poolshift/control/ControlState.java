package poolshift.control;

import static poolshift.control.api.SavedState.NEVER;

import java.util.List;
import java.util.function.Consumer;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.Interval;
import poolshift.control.api.SavedState;
import poolshift.control.grid.GridEvents;
import poolshift.control.grid.Groups;
import poolshift.control.grid.LimitTiming;
import poolshift.control.grid.Limiter;
import poolshift.control.grid.LoadHistory;
import poolshift.control.grid.Shortfalls;
import poolshift.control.planning.IntervalLog;
import poolshift.control.planning.Replanner;
import poolshift.control.planning.Situations;
import poolshift.control.planning.SupplyForecast;
import poolshift.control.pump.FleetState;
import poolshift.control.pump.Frost;
import poolshift.control.pump.LeasePolicy;
import poolshift.control.pump.PumpState;
import poolshift.control.pump.Rules;
import poolshift.control.time.Calendar;
import poolshift.control.view.Alerts;
import poolshift.control.view.Explainer;
import poolshift.control.view.GroupViews;
import poolshift.control.view.PumpAlerts;
import poolshift.control.view.Snapshots;
import poolshift.model.Pump;

/** The owners of the controller's state, wired together. It holds nothing of its own. */
final class ControlState {
    final ControlSettings settings;
    final Calendar calendar;
    final FleetState fleet;
    final SupplyForecast supplyForecast;
    final IntervalLog intervalLog;
    final Frost frost;
    final Rules rules;
    final Groups groups = new Groups();
    final LoadHistory loadHistory;
    final GridEvents grid;
    final Shortfalls shortfalls = new Shortfalls();
    final Limiter limiter;
    final Replanner replanner;
    final Alerts alerts = new Alerts();
    final PumpAlerts pumpAlerts;
    final Snapshots snapshots;

    ControlState(ControlSettings settings, SavedState saved, long nowMs, Consumer<Interval> finished) {
        SavedState.OfFleet stored =
                saved.fleet() == null ? new SavedState.OfFleet(nowMs, NEVER, false, 0, NEVER, NEVER) : saved.fleet();
        this.settings = settings;
        calendar = new Calendar(settings);
        fleet = new FleetState(settings, calendar, saved.pumps(), stored.aliveMs());
        supplyForecast = new SupplyForecast(settings, calendar, saved.forecasts(), stored.forecastMs());
        loadHistory = new LoadHistory(settings, calendar, groups, saved.groupDays(), nowMs);
        grid = new GridEvents(settings, calendar, groups, loadHistory, saved, nowMs);
        intervalLog = new IntervalLog(calendar, supplyForecast, grid, saved.intervals(), nowMs, finished);
        frost = new Frost(settings.protection().frostC(), stored);
        rules = new Rules(settings, frost);
        LimitTiming timing = new LimitTiming(settings, grid);
        limiter = new Limiter(settings, calendar, fleet, rules, groups, grid, timing);
        Situations situations =
                new Situations(settings, calendar, supplyForecast, intervalLog, frost, groups, grid, timing);
        replanner =
                new Replanner(settings, calendar, situations, intervalLog, shortfalls, grid, stored.plannedUntilMs());
        pumpAlerts = new PumpAlerts(calendar, alerts);
        Explainer explainer = new Explainer(calendar, new LeasePolicy(settings), limiter, timing);
        GroupViews groupViews = new GroupViews(groups, grid);
        snapshots = new Snapshots(
                settings, calendar, fleet, frost, grid, supplyForecast, intervalLog, explainer, groupViews);
        if (nowMs < stored.aliveMs()) {
            shift(nowMs - stored.aliveMs(), nowMs);
        }
    }

    /** Moves every time-out with the clock, so that each lasts as long as it would have. */
    void shift(long jumpMs, long nowMs) {
        frost.shift(jumpMs);
        grid.shift(jumpMs);
        supplyForecast.shift(jumpMs);
        fleet.shift(jumpMs, nowMs);
        limiter.shareAtOnce();
        intervalLog.clockJumped(jumpMs, nowMs);
        replanner.clockJumped(jumpMs);
    }

    void frostChanged(long nowMs) {
        replanner.replanAtOnce();
        limiter.shareAtOnce();
        fleet.all().forEach(state -> state.takeTurn(nowMs));
        fleet.markAllDue();
    }

    /** An event has been made, changed or cancelled, or has begun or ended. */
    void eventsChanged() {
        limiter.shareAtOnce();
        fleet.markAllDue();
    }

    void serve(List<Pump> pumps, long nowMs) {
        fleet.replace(pumps, nowMs).forEach(gone -> forget(gone, nowMs));
        groups.serve(fleet.all());
        supplyForecast.serve(pumps);
        limiter.shareAtOnce();
    }

    void forget(PumpState gone, long nowMs) {
        limiter.forget(gone, nowMs);
        pumpAlerts.forget(gone);
        snapshots.forget(gone);
    }

    SavedState.OfFleet toSaved(long nowMs) {
        return new SavedState.OfFleet(
                nowMs,
                replanner.plannedUntilMs(),
                frost.isActive(),
                frost.celsius(),
                frost.measuredMs(),
                supplyForecast.receivedMs());
    }
}
