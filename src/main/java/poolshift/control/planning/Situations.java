package poolshift.control.planning;

import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.PlanRequest;
import poolshift.control.api.PlannedPreview;
import poolshift.control.api.Preview;
import poolshift.control.grid.GridEvents;
import poolshift.control.grid.Groups;
import poolshift.control.grid.LimitTiming;
import poolshift.control.pump.Frost;
import poolshift.control.pump.PlannedRuns;
import poolshift.control.pump.PumpState;
import poolshift.control.solving.Situation;
import poolshift.control.time.Calendar;
import poolshift.model.GridEvent;
import poolshift.model.Group;
import poolshift.model.Horizon;
import poolshift.model.Profile;
import poolshift.model.Schedule;
import poolshift.model.Task;
import poolshift.plan.EventSlots;

/** Draws up what a plan depends on, from the state of the pumps and the forecast. */
public final class Situations {
    private final ControlSettings settings;
    private final Calendar calendar;
    private final SupplyForecast supplyForecast;
    private final IntervalLog intervalLog;
    private final Frost frost;
    private final Groups groups;
    private final GridEvents grid;
    private final LimitTiming timing;

    /** The pumps whose rows in force were planned under a limit that they could opt out of. */
    private Set<String> disturbed = Set.of();

    public Situations(
            ControlSettings settings,
            Calendar calendar,
            SupplyForecast supplyForecast,
            IntervalLog intervalLog,
            Frost frost,
            Groups groups,
            GridEvents grid,
            LimitTiming timing) {
        this.settings = settings;
        this.calendar = calendar;
        this.supplyForecast = supplyForecast;
        this.intervalLog = intervalLog;
        this.frost = frost;
        this.groups = groups;
        this.grid = grid;
        this.timing = timing;
    }

    /** Yesterday's windows may still be open. Tomorrow joins once it is forecast, or shares supply with today. */
    Situation from(long startMs, boolean hasPlan, long nowMs) {
        LocalDate today = calendar.dateAt(startMs);
        LocalDate tomorrow = today.plusDays(1);
        boolean twoDays = isOvernight(today) || supplyForecast.covers(tomorrow);
        return situation(startMs, twoDays ? tomorrow : today, grid.open(), hasPlan, nowMs);
    }

    private boolean isOvernight(LocalDate date) {
        return endOf(date).toEpochMilli() > calendar.midnightMs(date.plusDays(1));
    }

    private Instant endOf(LocalDate date) {
        return supplyForecast.supply(date).day().horizon().end();
    }

    /** Over the day on which the event begins, and the next if it lasts so long. */
    Preview preview(GridEvent event, long earliestMs, long plannedUntilMs, long nowMs) {
        LocalDate first = calendar.dateAt(Math.max(earliestMs, event.startMs()));
        LocalDate last = event.endMs() > calendar.midnightMs(first.plusDays(1)) ? first.plusDays(1) : first;
        long startMs = Math.max(earliestMs, calendar.midnightMs(isOvernight(first) ? first.minusDays(1) : first));
        List<GridEvent> all = grid.open();
        List<GridEvent> others =
                all.stream().filter(other -> !other.id().equals(event.id())).toList();
        // The plan in force already makes way for an event that this one would replace.
        boolean hasPlan = plannedUntilMs > startMs && others.size() == all.size();
        List<GridEvent> events =
                Stream.concat(others.stream(), Stream.of(event)).toList();
        return new PlannedPreview(situation(startMs, last, events, hasPlan, nowMs), others, event);
    }

    private Situation situation(long startMs, LocalDate last, List<GridEvent> events, boolean hasPlan, long nowMs) {
        List<LocalDate> dates = calendar.dateAt(startMs)
                .minusDays(1)
                .datesUntil(last.plusDays(1))
                .toList();
        Horizon horizon = Horizon.between(Instant.ofEpochMilli(startMs), endOf(last), settings.slot(), settings.zone());
        boolean limited = !EventSlots.limits(events, horizon).isEmpty();
        RemainingTasks remaining = new RemainingTasks(settings, horizon, frost.isActive(), limited, nowMs);
        List<Task> tasks = new ArrayList<>();
        List<PlannedRuns> before = new ArrayList<>();
        List<Situation.Held> held = new ArrayList<>();
        Map<String, Situation.OptOut> optOuts = new HashMap<>();
        for (PumpState state : groups.members(Group.FLEET)) {
            Situation.Held own = remaining.held(state);
            if (own != null) {
                held.add(own);
            }
            if (!RemainingTasks.isPlanned(state)) {
                continue;
            }
            if (state.holds().optOutUntilMs() > nowMs) {
                optOuts.put(
                        state.id(),
                        new Situation.OptOut(state.holds().optOutUntilMs(), !disturbed.contains(state.id())));
            }
            for (LocalDate date : dates) {
                if (date.isBefore(state.day().date())) {
                    continue;
                }
                Calendar.Day day = date.equals(state.day().date()) ? state.day() : calendar.day(state.pump(), date);
                Task task =
                        remaining.task(state, day, timing.cut(state, Math.max(startMs, day.openMs()), day.closeMs()));
                if (task != null) {
                    tasks.add(task);
                    before.add(state.plan());
                }
            }
        }
        Schedule rows = hasPlan ? rows(tasks, before, horizon) : null;
        return new Situation(settings.policy(), horizon, tasks, rows, supply(dates, horizon, nowMs), held, optOuts);
    }

    void planned(PlanRequest request) {
        Situation situation = request.situation();
        boolean limited = request.events().stream()
                .anyMatch(event -> event.isLimit()
                        && !event.emergency()
                        && event.startMs() < situation.horizon().end().toEpochMilli());
        disturbed = !limited
                ? Set.of()
                : situation.tasks().stream()
                        .map(Task::pumpId)
                        .filter(id -> !situation.optOuts().containsKey(id))
                        .collect(Collectors.toSet());
    }

    /** A group's load as the pumps' parts of the plan in force have it. */
    Profile plannedLoad(Group group, Horizon horizon, long nowMs) {
        RemainingTasks remaining = new RemainingTasks(settings, horizon, frost.isActive(), false, nowMs);
        long[] watts = new long[horizon.slots()];
        for (PumpState state : groups.members(group)) {
            Situation.Held held = remaining.held(state);
            int heldSlots = held != null && held.expected() ? held.untilSlot() : 0;
            boolean planned = RemainingTasks.isPlanned(state);
            for (int slot = 0; slot < watts.length; slot++) {
                boolean on = slot < heldSlots || (planned && state.plan().isOn(horizon.startMsOf(slot)));
                watts[slot] += on ? state.pump().powerW() : 0;
            }
        }
        return Profile.ofWatts(watts);
    }

    private Profile supply(List<LocalDate> dates, Horizon horizon, long nowMs) {
        Correction correction = intervalLog.correction(nowMs);
        double[] kw = new double[horizon.slots()];
        for (LocalDate date : dates) {
            SupplyForecast.Supply supply = supplyForecast.supply(date);
            boolean corrected = correction != null && supply.forecast();
            double[] dayKw = (corrected ? supply.shape() : supply.target()).meanKw(horizon);
            for (int slot = 0; slot < kw.length; slot++) {
                kw[slot] += correction != null && corrected
                        ? supply.scale() * correction.correctedKw(horizon.startMsOf(slot), dayKw[slot])
                        : dayKw[slot];
            }
        }
        return Profile.ofKw(kw);
    }

    private static Schedule rows(List<Task> tasks, List<PlannedRuns> plans, Horizon horizon) {
        Schedule schedule = new Schedule(tasks.size(), horizon.slots());
        for (int row = 0; row < tasks.size(); row++) {
            Task task = tasks.get(row);
            List<Long> edges = plans.get(row).edges();
            for (int i = 0; i < edges.size(); i += 2) {
                int untilSlot = Math.min(task.untilSlot(), horizon.slotFrom(edges.get(i + 1)));
                for (int slot = Math.max(task.fromSlot(), horizon.slotFrom(edges.get(i))); slot < untilSlot; slot++) {
                    schedule.set(row, slot, true);
                }
            }
        }
        return schedule;
    }
}
