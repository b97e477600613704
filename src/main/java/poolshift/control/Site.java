package poolshift.control;

import static poolshift.control.Memory.NEVER;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The state of the fleet as a whole, and the parts that keep it. */
final class Site {
    final ControlSettings settings;
    final Calendar calendar;
    final Roster roster;
    final Outlook outlook;
    final Timeline timeline;
    final Frost frost;
    final Rules rules;
    final Limiter limiter;
    final Planning planning;
    final Alerts alerts = new Alerts();

    boolean brokerUp = true;
    long loadW;
    long forecastMs;
    Snapshot.@Nullable LastForecast lastForecast;

    Site(ControlSettings settings, Memory memory, long nowMs, Consumer<Interval> finished) {
        Memory.OfFleet stored = memory.fleet() == null
                ? new Memory.OfFleet(nowMs, NEVER, 0, NEVER, false, 0, NEVER, NEVER)
                : memory.fleet();
        this.settings = settings;
        calendar = new Calendar(settings);
        roster = new Roster(settings, calendar, memory.pumps(), stored.aliveMs());
        outlook = new Outlook(settings, calendar, memory.forecast());
        timeline = new Timeline(calendar, outlook, memory.intervals(), nowMs, finished);
        frost = new Frost(settings.protection().frostC());
        frost.active = stored.frost();
        frost.celsius = stored.temperatureC();
        frost.measuredMs = stored.temperatureMs();
        rules = new Rules(settings, frost);
        limiter = new Limiter(settings, calendar, roster, rules);
        limiter.limitW = stored.limitW();
        limiter.untilMs = stored.limitUntilMs();
        planning = new Planning(settings, calendar, outlook, timeline, frost, limiter, stored.plannedUntilMs());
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
        timeline.restartAt(nowMs);
        planning.clockJumped();
        for (PumpState state : roster.all()) {
            state.shift(jumpMs);
            state.day = calendar.dayAt(state.pump, nowMs);
            state.takeTurn(nowMs);
            roster.markDue(state);
        }
    }

    Memory.OfFleet toMemory(long nowMs) {
        return new Memory.OfFleet(
                nowMs,
                planning.plannedUntilMs,
                limiter.limitW,
                limiter.untilMs,
                frost.active,
                frost.celsius,
                frost.measuredMs,
                forecastMs);
    }
}
