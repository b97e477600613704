package poolshift.control;

import static poolshift.control.api.SavedState.NEVER;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Alert;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.DayResult;
import poolshift.control.api.Input;
import poolshift.control.api.Moment;
import poolshift.control.api.PlanRequest;
import poolshift.control.api.Reason;
import poolshift.control.api.SavedState;
import poolshift.control.api.Snapshot;
import poolshift.control.api.Step;
import poolshift.control.grid.Limiter;
import poolshift.control.pump.Dispatcher;
import poolshift.control.pump.LeasePolicy;
import poolshift.control.pump.PowerWatch;
import poolshift.control.pump.PumpState;
import poolshift.control.pump.StatusReconciler;
import poolshift.control.time.Calendar;
import poolshift.control.time.Timekeeper;
import poolshift.control.time.WakeTimer;
import poolshift.model.GridEvent;
import poolshift.model.Group;
import poolshift.model.Pump;
import poolshift.plan.Limit;

/**
 * Decides what every pump does. Its host owns the clock, the store and the sockets, and calls it from one thread:
 * whenever inputs come, and when the last step's idle time is up.
 */
public final class Controller {
    private final StepBuilder builder;
    private final Timekeeper time;
    private final ControlState control;
    private final InputHandler inputHandler;
    private final StatusReconciler reconciler;
    private final PowerWatch powerWatch;
    private final Dispatcher dispatcher;

    public Controller(ControlSettings settings, List<Pump> pumps, SavedState saved, Moment start) {
        builder = new StepBuilder(saved);
        time = new Timekeeper(
                settings, start, saved.fleet() == null ? NEVER : saved.fleet().aliveMs());
        control = new ControlState(settings, saved, time.nowMs(), builder.intervals::add);
        powerWatch = new PowerWatch(settings);
        reconciler = new StatusReconciler(settings, builder.confirmedAfterMs::add);
        inputHandler = new InputHandler(control, builder, reconciler, powerWatch);
        dispatcher = new Dispatcher(settings, control.calendar, reconciler, builder.commands::add);
        control.serve(pumps, time.nowMs());
    }

    /** Takes in what has happened, in order, and returns what to store, send and plan. */
    public Step step(List<Input> inputs, Moment moment) {
        builder.begin();
        long jumpMs = time.advance(moment);
        WakeTimer now = new WakeTimer(time.nowMs());
        if (jumpMs != 0) {
            control.shift(jumpMs, now.nowMs);
        }
        if (control.intervalLog.advance(now.nowMs, control.groups.loadW(Group.FLEET))) {
            control.calendar.forgetBefore(control.calendar.dateAt(now.nowMs).minusDays(3));
        }
        if (control.grid.passTime(now)) {
            control.eventsChanged();
        }
        control.loadHistory.passTime(control.grid, now.nowMs);
        for (Input input : inputs) {
            inputHandler.take(input, now.nowMs);
        }
        if (control.frost.passTime(now)) {
            control.frostChanged(now.nowMs);
        }
        control.replanner.passTime(control.fleet.all(), now, control.fleet::markDue);
        reviewDuePumps(now);
        control.grid.settle(now);
        PlanRequest request = control.replanner.requestIfDue(now);
        updateFleetAlerts(now);
        now.ringAt(control.fleet.nextWakeMs());
        now.ringAt(control.calendar.slotEndMs(now.nowMs));
        return builder.finish(control, now.nowMs, request, now.ringsMs() - now.nowMs);
    }

    /** The state after the last step. Its cost grows with the fleet, so the host chooses how often to ask. */
    public Snapshot snapshot() {
        return control.snapshots.take(builder.number(), control.replanner, control.alerts.list(), time.nowMs());
    }

    private void reviewDuePumps(WakeTimer now) {
        Limiter limiter = control.limiter;
        limiter.wake(now);
        do {
            for (PumpState state = control.fleet.nextDue(now.nowMs);
                    state != null;
                    state = control.fleet.nextDue(now.nowMs)) {
                review(state, new WakeTimer(now.nowMs));
            }
            // A pump that starts above the limit, or stops under it, changes the others' room.
            limiter.wake(now);
        } while (control.fleet.hasDue());
    }

    /** Brings one pump up to date, decides, acts, and lets it sleep until something about it may change. */
    private void review(PumpState state, WakeTimer now) {
        catchUp(state, now);
        control.limiter.apply(state, control.rules.decide(state, now), now);
        boolean awaitsPlan =
                control.replanner.isAwaited(now.nowMs) && !state.decision().outranks(Reason.HOURS);
        if (control.fleet.hasLinkTo(state) && !awaitsPlan) {
            dispatcher.carryOut(state, now);
        }
        boolean linkUp = control.fleet.hasLinkTo(state);
        Limit starvedBy = control.shortfalls.cause(state);
        state.assess(control.rules.shortMs(state, starvedBy != null, control.calendar.slotEndMs(now.nowMs), now));
        control.limiter.count(state, now.nowMs);
        control.grid.observe(
                state, linkUp && !state.session().isOutOfReach(), hindrances(state, starvedBy, now.nowMs), now.nowMs);
        control.pumpAlerts.update(state, linkUp, starvedBy, now.nowMs);
        control.snapshots.outdate(state);
        builder.reviewed.add(state);

        state.ringForTimeOuts(now, control.settings);
        now.ringAt(control.calendar.slotEndMs(now.nowMs) + state.offsetMs());
        if (state.hasLeft(now)) {
            control.fleet.drop(state, now.nowMs);
            control.forget(state, now.nowMs);
        } else {
            control.fleet.sleep(state, now);
        }
    }

    private Set<String> hindrances(PumpState state, @Nullable Limit starvedBy, long nowMs) {
        GridEvent shedBy = state.decision().reason == Reason.LIMIT ? control.limiter.inTheWay(state, nowMs) : null;
        if (shedBy == null) {
            return starvedBy == null ? Set.of() : Set.of(starvedBy.eventId());
        }
        return Set.copyOf(List.of(shedBy.id(), starvedBy == null ? shedBy.id() : starvedBy.eventId()));
    }

    /** Whatever follows from the mere passing of time. */
    private void catchUp(PumpState state, WakeTimer now) {
        if (!state.day().holds(now.nowMs)) {
            Calendar.Day next = control.calendar.dayAt(state.pump(), now.nowMs);
            DayResult result = state.endDay(next, control.settings, now.nowMs);
            if (!state.isLeaving()) {
                builder.days.add(result);
            }
        }
        if (state.passTime(now, control.settings)) {
            control.limiter.shareSoon();
        }
        reconciler.check(state, now);
        powerWatch.check(state, now);
        LeasePolicy.expire(state, now);
    }

    private void updateFleetAlerts(WakeTimer now) {
        control.alerts.set(Alert.Kind.TEMPERATURE, now.nowMs, control.frost.warning(now, control.calendar));
        control.alerts.set(Alert.Kind.CLOCK, now.nowMs, time.warning());
        control.alerts.set(Alert.Kind.PLANNER, now.nowMs, control.replanner.warning());
        control.alerts.set(Alert.Kind.NO_FORECAST, now.nowMs, control.supplyForecast.warning(now.nowMs));
        control.alerts.set(Alert.Kind.GENERATION, now.nowMs, control.intervalLog.generationWarning(now.nowMs));
    }
}
