package poolshift.control;

import static poolshift.control.SavedState.NEVER;

import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;
import poolshift.model.Pump;

/**
 * Decides what every pump does. Its host owns the clock, the store and the sockets, and calls it from one thread:
 * whenever inputs come, and when the last step's idle time is up.
 */
public final class Controller {
    private final StepBuilder builder;
    private final Timekeeper time;
    private final ControlState site;
    private final InputHandler inputHandler;
    private final PowerWatch powerWatch;
    private final Dispatcher dispatcher;
    private final Explainer explainer;
    private final Snapshots snapshots;

    public Controller(ControlSettings settings, List<Pump> fleet, SavedState saved, Moment start) {
        builder = new StepBuilder(saved);
        time = new Timekeeper(
                settings, start, saved.fleet() == null ? NEVER : saved.fleet().aliveMs());
        site = new ControlState(settings, saved, time.nowMs(), builder.intervals::add);
        powerWatch = new PowerWatch(settings);
        StatusReconciler reconciler = new StatusReconciler(settings, builder.confirmedAfterMs::add);
        inputHandler = new InputHandler(site, builder, reconciler, powerWatch);
        Leases leases = new Leases(settings);
        dispatcher = new Dispatcher(settings, site.calendar, leases, reconciler, builder.commands::add);
        explainer = new Explainer(site.calendar, leases, site.limiter);
        snapshots = new Snapshots(site, explainer);
        inputHandler.fleet(fleet, time.nowMs());
    }

    /** Takes in what has happened, in order, and returns what to store, send and plan. */
    public Step step(List<Input> inputs, Moment moment) {
        long jumpMs = time.advance(moment);
        WakeTimer now = new WakeTimer(time.nowMs());
        if (jumpMs != 0) {
            site.shift(jumpMs, now.nowMs);
        }
        if (site.intervalLog.advance(now.nowMs, site.loadW)) {
            site.calendar.forgetBefore(site.calendar.dateAt(now.nowMs).minusDays(3));
        }
        for (Input input : inputs) {
            inputHandler.take(input, now.nowMs);
        }
        reviewDuePumps(now);
        PlanRequest request = site.replanner.requestIfDue(site.fleetState.all(), now);
        updateFleetAlerts(now);
        now.ringAt(site.fleetState.nextWakeMs());
        now.ringAt(site.calendar.slotEndMs(now.nowMs));
        return builder.finish(site, now.nowMs, request, now.ringsMs() - now.nowMs);
    }

    /** The state after the last step. Its cost grows with the fleet, so the host chooses how often to ask. */
    public Snapshot snapshot() {
        return snapshots.take(time.nowMs());
    }

    private void reviewDuePumps(WakeTimer now) {
        Limiter limiter = site.limiter;
        if (limiter.isActive() && now.reached(limiter.untilMs)) {
            limiter.lift(now.nowMs);
        }
        limiter.wake(now);
        do {
            for (PumpState state = site.fleetState.nextDue(now.nowMs);
                    state != null;
                    state = site.fleetState.nextDue(now.nowMs)) {
                review(state, new WakeTimer(now.nowMs));
            }
            // A pump that starts above the limit, or stops under it, changes the others' room.
            limiter.wake(now);
        } while (site.fleetState.hasDue());
    }

    /** Brings one pump up to date, decides, acts, and lets it sleep until something about it may change. */
    private void review(PumpState state, WakeTimer now) {
        catchUp(state, now);
        state.decision = site.limiter.apply(state, site.rules.decide(state, now));
        boolean awaitsPlan = site.replanner.isAwaited(now.nowMs) && !state.decision.reason.outranks(Reason.HOURS);
        if ((site.brokerUp || !state.usesBroker()) && !awaitsPlan) {
            dispatcher.carryOut(state, now);
        }
        state.atRisk = site.rules.isAtRisk(state, now);
        account(state, now.nowMs);

        state.session.ringForTimeOuts(now, site.settings);
        now.ringAt(state.relay.earliestLeaseEndMs);
        now.ringAt(state.day.endMs());
        now.ringAt(site.calendar.slotEndMs(now.nowMs) + state.offsetMs);
        site.fleetState.sleepUntil(state, now.ringsMs());
    }

    /** Whatever follows from the mere passing of time. */
    private void catchUp(PumpState state, WakeTimer now) {
        if (!state.day.holds(now.nowMs)) {
            endDay(state, now.nowMs);
        }
        if (state.holds.expire(now)) {
            state.takeTurn(now.nowMs);
            site.limiter.shareSoon();
        }
        state.session.checkPatience(now, state.relay.switching, site.settings);
        if (state.session.silent) {
            state.loseSight();
        }
        powerWatch.check(state, now);
        Leases.expire(state, now);
    }

    private void endDay(PumpState state, long nowMs) {
        Calendar.Day day = state.day;
        long doneMs = state.doneMs(day, nowMs);
        builder.days.add(new DayResult(
                day.date(),
                state.id(),
                Times.hours(doneMs),
                Times.hours(day.minRunMs()),
                state.starts.countIn(day),
                day.minRunMs() - doneMs < site.settings.toleranceMs()));
        state.day = site.calendar.dayAt(state.pump, nowMs);
        state.ledger.forgetOld();
        state.starts.forgetOld();
        state.atRisk = false;
        state.starved = false;
    }

    private void account(PumpState state, long nowMs) {
        long loadW = state.loadW(nowMs);
        site.loadW += loadW - state.countedLoadW;
        state.countedLoadW = loadW;
        site.limiter.count(state);
        explainer.updateAlerts(state, site.alerts, nowMs);
        state.viewIsStale = true;
        builder.reviewed.add(state);
    }

    private void updateFleetAlerts(WakeTimer now) {
        site.alerts.set(Alert.Kind.TEMPERATURE, now.nowMs, site.frost.staleWarning(now, site.calendar));
        site.alerts.set(Alert.Kind.NO_FORECAST, now.nowMs, noForecast(site.calendar.dateAt(now.nowMs)));
        site.alerts.set(
                Alert.Kind.CLOCK,
                now.nowMs,
                time.isGuessing() ? "This box's clock is not set. Time goes on from when the gateway last ran." : null);
    }

    private @Nullable String noForecast(LocalDate today) {
        String fallback = site.supplyForecast.supply(today).fallback();
        return fallback == null ? null : "No forecast covers " + today + ", so the plan follows " + fallback + ".";
    }
}
