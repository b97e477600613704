package poolshift.control.planning;

import static poolshift.control.api.SavedState.NEVER;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.Input;
import poolshift.control.api.PlanRequest;
import poolshift.control.api.Preview;
import poolshift.control.grid.GridEvents;
import poolshift.control.grid.Shortfalls;
import poolshift.control.pump.PlannedRuns;
import poolshift.control.pump.PumpState;
import poolshift.control.solving.Situation;
import poolshift.control.time.Calendar;
import poolshift.control.time.Times;
import poolshift.control.time.WakeTimer;
import poolshift.model.GridEvent;
import poolshift.model.Group;
import poolshift.model.Horizon;
import poolshift.model.Profile;
import poolshift.model.Schedule;
import poolshift.model.Task;
import poolshift.plan.EventSlots;

/** Asks for a plan before each interval and when something changes, and puts the answer in force. */
public final class Replanner {
    /** An overdue plan is still taken until it is this old. */
    private static final long STALE_MS = Times.HOUR_MS;

    private final ControlSettings settings;
    private final Calendar calendar;
    private final Situations situations;
    private final IntervalLog intervalLog;
    private final Shortfalls shortfalls;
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
    private long firstPlanOfSupply;

    public Replanner(
            ControlSettings settings,
            Calendar calendar,
            Situations situations,
            IntervalLog intervalLog,
            Shortfalls shortfalls,
            GridEvents grid,
            long plannedUntilMs) {
        this.settings = settings;
        this.calendar = calendar;
        this.situations = situations;
        this.intervalLog = intervalLog;
        this.shortfalls = shortfalls;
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

    /** The forecast or the fleet has changed, and with it what would happen without each event. */
    public void supplyChanged(long nowMs) {
        replanAtOnce();
        firstPlanOfSupply = requests + 1;
        grid.outdateBaselines(nowMs);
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
            PlanRequest request = request(calendar.slotStartMs(now.nowMs), now.nowMs);
            Schedule stopgap = Stopgap.schedule(request.situation().problem(request.events()));
            putInForce(request, request.unchecked(stopgap), fleet, now.nowMs, changed);
        }
    }

    @Nullable
    public PlanRequest requestIfDue(WakeTimer now) {
        long nowMs = now.nowMs;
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
        long startMs =
                !covers(nowMs) ? calendar.slotStartMs(nowMs) : wantedAtOnce ? earliestChangeMs(nowMs) : slotEndMs;
        wanted = false;
        wantedAtOnce = false;
        watch.asked(++requests, now);
        return request(startMs, nowMs);
    }

    private PlanRequest request(long startMs, long nowMs) {
        Situation situation = situations.from(startMs, plannedUntilMs > startMs, nowMs);
        return new PlanRequest(requests, situation, grid.open(), grid.lackingBaselines(situation.horizon()), epoch);
    }

    /** A plan may still change the present interval in its first half. */
    private long earliestChangeMs(long nowMs) {
        long slotStartMs = calendar.slotStartMs(nowMs);
        return nowMs - slotStartMs < settings.slotMs() / 2 ? slotStartMs : calendar.slotEndMs(nowMs);
    }

    public Preview preview(GridEvent event, long nowMs) {
        GridEvent ahead = event.between(Math.max(nowMs, event.startMs()), event.endMs());
        return situations.preview(ahead, earliestChangeMs(nowMs), plannedUntilMs, nowMs);
    }

    /** Null unless the plan in force knows the present forecast and fleet. */
    public GridEvents.@Nullable GroupPlan planOf(Group group, long nowMs) {
        if (inForce == null || inForce.request().number() < firstPlanOfSupply || !covers(nowMs)) {
            return null;
        }
        Horizon horizon = Horizon.between(
                Instant.ofEpochMilli(calendar.slotStartMs(nowMs)),
                Instant.ofEpochMilli(plannedUntilMs),
                settings.slot(),
                settings.zone());
        return new GridEvents.GroupPlan(horizon, situations.plannedLoad(group, horizon, nowMs));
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
            putInForce(request, planned.solution(), fleet, nowMs, changed);
            if (request.number() >= firstPlanOfSupply) {
                grid.fillBaselines(request.horizon(), planned.solution().baselines());
                grid.followPlan(request.horizon(), group -> situations.plannedLoad(group, request.horizon(), nowMs));
            }
        }
    }

    /** A pump that is away keeps its old part. */
    private void putInForce(
            PlanRequest request,
            PlanRequest.Solution solution,
            Collection<PumpState> fleet,
            long nowMs,
            Consumer<PumpState> changed) {
        Horizon horizon = request.horizon();
        long startMs = horizon.startMsOf(0);
        Situation situation = request.situation();
        Map<String, List<Long>> edges = edgesByPump(request, solution.schedule());
        Set<String> starved = shortfalls.adopt(solution.shortfalls(), situation.tasks(), horizon);
        situations.planned(request);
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
            if (!after.equals(before) || wasBlind || starved.contains(state.id())) {
                changed.accept(state);
            }
        }
        plannedFromMs = wasBlind ? startMs : Math.min(plannedFromMs, startMs);
        plannedUntilMs = horizon.startMsOf(horizon.slots());
        long[] plannedW = solution.schedule().load(situation.tasks()).toWatts();
        long[] heldW = situation.heldW(Group.FLEET, true);
        Arrays.setAll(plannedW, slot -> plannedW[slot] + heldW[slot]);
        Profile target = EventSlots.target(situation.supply(), request.events(), horizon);
        intervalLog.expect(horizon, target, Profile.ofWatts(plannedW), solution.unbound());
    }

    private static Map<String, List<Long>> edgesByPump(PlanRequest request, Schedule schedule) {
        Map<String, List<Long>> byPump = new HashMap<>();
        List<Task> tasks = request.situation().tasks();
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
