package poolshift.control.planning;

import static poolshift.control.api.SavedState.NEVER;

import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.Input;
import poolshift.control.api.PlanRequest;
import poolshift.control.grid.GridEvents;
import poolshift.control.pump.Frost;
import poolshift.control.pump.PlannedRuns;
import poolshift.control.pump.PumpState;
import poolshift.control.time.Calendar;
import poolshift.control.time.Times;
import poolshift.control.time.WakeTimer;
import poolshift.model.Horizon;
import poolshift.model.Profile;
import poolshift.model.Schedule;
import poolshift.model.Task;
import poolshift.plan.Problem;

/** Asks for a plan before each interval and when something changes, and puts the answer in force. */
public final class Replanner {
    /** An overdue plan is still taken until it is this old. */
    private static final long STALE_MS = Times.HOUR_MS;

    private final ControlSettings settings;
    private final Calendar calendar;
    private final SupplyForecast supplyForecast;
    private final IntervalLog intervalLog;
    private final Frost frost;
    private final GridEvents grid;
    private final PlannerWatch watch;

    private long plannedUntilMs;
    private Input.@Nullable Planned inForce;
    private long plannedFromMs = NEVER;
    private long nextRoutineMs = NEVER;
    private boolean wanted = true;
    private boolean wantedAtOnce;
    private int epoch;
    private long requests;

    public Replanner(
            ControlSettings settings,
            Calendar calendar,
            SupplyForecast supplyForecast,
            IntervalLog intervalLog,
            Frost frost,
            GridEvents grid,
            long plannedUntilMs) {
        this.settings = settings;
        this.calendar = calendar;
        this.supplyForecast = supplyForecast;
        this.intervalLog = intervalLog;
        this.frost = frost;
        this.grid = grid;
        this.watch = new PlannerWatch(settings);
        this.plannedUntilMs = plannedUntilMs;
    }

    public long plannedUntilMs() {
        return plannedUntilMs;
    }

    public Input.@Nullable Planned inForce() {
        return inForce;
    }

    /** The number of the first plan that takes in all that has happened so far. */
    public long upToDatePlan() {
        return isWanted() ? requests + 1 : requests;
    }

    private boolean isWanted() {
        return wanted || (isFailing() && !watch.isWaiting());
    }

    private boolean isFailing() {
        return watch.trouble() != null;
    }

    public @Nullable String warning() {
        return isFailing()
                ? watch.trouble() + ". The old plan stays while it lasts, and then each pump gets one run a day."
                : null;
    }

    /** Asks for a plan that may change the present interval too. */
    public void replanAtOnce() {
        wanted = true;
        wantedAtOnce = true;
    }

    public void clockJumped(long jumpMs) {
        watch.shift(jumpMs);
        epoch++;
        wanted = true;
        nextRoutineMs = NEVER;
        plannedUntilMs = NEVER;
    }

    private boolean covers(long nowMs) {
        return plannedFromMs <= nowMs && nowMs < plannedUntilMs;
    }

    /** Whether the plan has nothing to say about now, but soon will. */
    public boolean isAwaited(long nowMs) {
        return !covers(nowMs) && (wanted || watch.isWaiting());
    }

    /** Gives up on an overdue plan. While the planner fails, a stopgap takes over where the plan in force ends. */
    public void passTime(Collection<PumpState> fleet, WakeTimer now, Consumer<PumpState> changed) {
        watch.passTime(now);
        if (isFailing() && !covers(now.nowMs)) {
            PlanRequest request = request(fleet, calendar.slotStartMs(now.nowMs), now.nowMs);
            putInForce(request, Stopgap.schedule(request.problem()), fleet, now.nowMs, changed);
        }
    }

    @Nullable
    public PlanRequest requestIfDue(Collection<PumpState> fleet, WakeTimer now) {
        long nowMs = now.nowMs;
        long slotStartMs = calendar.slotStartMs(nowMs);
        long slotEndMs = calendar.slotEndMs(nowMs);
        if (nextRoutineMs == NEVER || nowMs >= nextRoutineMs) {
            wanted |= nextRoutineMs != NEVER;
            long beforeNextMs = slotEndMs - settings.planLeadMs();
            nextRoutineMs = nowMs < beforeNextMs ? beforeNextMs : calendar.slotEndMs(slotEndMs) - settings.planLeadMs();
        }
        now.ringAt(nextRoutineMs);
        if (!isWanted() || !watch.mayAsk(now)) {
            return null;
        }
        boolean fromNow = !covers(nowMs) || (wantedAtOnce && nowMs - slotStartMs < settings.slotMs() / 2);
        wanted = false;
        wantedAtOnce = false;
        watch.asked(++requests, now);
        return request(fleet, fromNow ? slotStartMs : slotEndMs, nowMs);
    }

    private PlanRequest request(Collection<PumpState> fleet, long startMs, long nowMs) {
        List<LocalDate> dates = datesFrom(calendar.dateAt(startMs));
        Instant end = supplyForecast
                .supply(dates.get(dates.size() - 1))
                .day()
                .horizon()
                .end();
        Horizon horizon = Horizon.between(Instant.ofEpochMilli(startMs), end, settings.slot(), settings.zone());
        RemainingTasks remaining = new RemainingTasks(settings, horizon, frost.isActive(), nowMs);
        List<Task> tasks = new ArrayList<>();
        List<PlannedRuns> before = new ArrayList<>();
        long[] heldW = new long[horizon.slots()];
        for (PumpState state : fleet) {
            if (!state.isDependable() || state.holds().isOpenEnded()) {
                continue;
            }
            if (remaining.isHeldOn(state)) {
                int heldSlots = Math.min(horizon.slots(), horizon.slotFrom(remaining.heldUntilMs(state)));
                for (int slot = 0; slot < heldSlots; slot++) {
                    heldW[slot] += state.pump().powerW();
                }
            }
            for (LocalDate date : dates) {
                if (date.isBefore(state.day().date())) {
                    continue;
                }
                Task task = remaining.task(
                        state, date.equals(state.day().date()) ? state.day() : calendar.day(state.pump(), date));
                if (task != null) {
                    tasks.add(task);
                    before.add(state.plan());
                }
            }
        }
        Profile supply = supply(dates, horizon, nowMs);
        long[] roomW = new long[horizon.slots()];
        long[] targetW = new long[horizon.slots()];
        for (int slot = 0; slot < horizon.slots(); slot++) {
            roomW[slot] = grid.roomW(horizon.startMsOf(slot) + settings.toleranceMs(), heldW[slot]);
            targetW[slot] = Math.min(roomW[slot], Math.max(0, supply.wattsAt(slot) - heldW[slot]));
        }
        Schedule rows = plannedUntilMs > startMs ? rows(tasks, before, horizon) : null;
        Problem problem = new Problem(tasks, Profile.ofWatts(targetW), rows);
        return new PlanRequest(
                requests,
                settings.policy(),
                horizon,
                problem,
                supply,
                Profile.ofWatts(heldW),
                Profile.ofWatts(roomW),
                epoch);
    }

    /** Yesterday's windows may still be open. Tomorrow joins once it is forecast, or shares supply with today. */
    private List<LocalDate> datesFrom(LocalDate today) {
        LocalDate tomorrow = today.plusDays(1);
        boolean overnight =
                supplyForecast.supply(today).day().horizon().end().toEpochMilli() > calendar.midnightMs(tomorrow);
        return overnight || supplyForecast.covers(tomorrow)
                ? List.of(today.minusDays(1), today, tomorrow)
                : List.of(today.minusDays(1), today);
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

    public void failed(Input.PlanFailed failed, long nowMs) {
        if (watch.awaits(failed.request().number())) {
            watch.failed("A new plan was refused: " + failed.error(), nowMs);
        }
    }

    /** Puts a plan in force unless it has been overtaken, and names each pump whose part changed. */
    public void adopt(Input.Planned planned, Collection<PumpState> fleet, long nowMs, Consumer<PumpState> changed) {
        PlanRequest request = planned.request();
        if (watch.awaits(request.number())) {
            watch.answered();
        } else if (nowMs >= request.horizon().startMsOf(0) + STALE_MS
                || (inForce != null && request.number() <= inForce.request().number())) {
            return;
        }
        if (request.epoch() == epoch) {
            inForce = planned;
            putInForce(request, planned.solution().schedule(), fleet, nowMs, changed);
        }
    }

    /** A pump that is away keeps its old part. */
    private void putInForce(
            PlanRequest request,
            Schedule schedule,
            Collection<PumpState> fleet,
            long nowMs,
            Consumer<PumpState> changed) {
        Horizon horizon = request.horizon();
        long startMs = horizon.startMsOf(0);
        Map<String, List<Long>> edges = edgesByPump(request, schedule);
        boolean wasBlind = !covers(nowMs);
        long keptFromMs = calendar.midnightMs(calendar.dateAt(nowMs)) - settings.slotMs();
        for (PumpState state : fleet) {
            PlannedRuns before = state.plan();
            PlannedRuns after = state.isDependable() || edges.containsKey(state.id())
                    ? before.continued(keptFromMs, startMs, edges.getOrDefault(state.id(), List.of()))
                    : before;
            // A plan that comes in mid-interval still starts its pumps one by one.
            boolean joinsLate = startMs + state.offsetMs() < nowMs
                    && !state.isRunning()
                    && after.isOn(nowMs)
                    && (wasBlind || !before.isOn(nowMs));
            state.adoptPlan(after, joinsLate, nowMs);
            if (!after.equals(before) || wasBlind) {
                changed.accept(state);
            }
        }
        plannedFromMs = wasBlind ? startMs : Math.min(plannedFromMs, startMs);
        plannedUntilMs = horizon.startMsOf(horizon.slots());
        double[] plannedKw = schedule.load(request.problem().tasks()).toKw();
        double[] heldKw = request.held().toKw();
        Arrays.setAll(plannedKw, slot -> plannedKw[slot] + heldKw[slot]);
        intervalLog.expect(horizon, request.supply().toKw(), plannedKw);
    }

    private static Map<String, List<Long>> edgesByPump(PlanRequest request, Schedule schedule) {
        Map<String, List<Long>> byPump = new HashMap<>();
        List<Task> tasks = request.problem().tasks();
        for (int row = 0; row < tasks.size(); row++) {
            Task task = tasks.get(row);
            List<Long> edges = byPump.computeIfAbsent(task.pumpId(), id -> new ArrayList<>());
            boolean wasOn = false;
            for (int slot = task.fromSlot(); slot <= task.untilSlot(); slot++) {
                boolean on = slot < task.untilSlot() && schedule.isOn(row, slot);
                if (on != wasOn) {
                    edges.add(request.horizon().startMsOf(slot));
                    wasOn = on;
                }
            }
        }
        return byPump;
    }
}
