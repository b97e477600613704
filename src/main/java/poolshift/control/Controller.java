package poolshift.control;

import static poolshift.control.Memory.NEVER;

import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;
import poolshift.model.Pump;

/**
 * Decides what every pump does. Its host owns the clock, the store and the sockets, and calls it from one thread:
 * whenever events come, and when the last step's idle time is up.
 */
public final class Controller {
    private final Draft draft = new Draft();
    private final Timekeeper time;
    private final Site site;
    private final Intake intake;
    private final PowerWatch powerWatch;
    private final Commander commander;
    private final Explainer explainer;
    private final Snapshots snapshots;

    public Controller(ControlSettings settings, List<Pump> fleet, Memory memory, Moment start) {
        time = new Timekeeper(
                settings, start, memory.fleet() == null ? NEVER : memory.fleet().aliveMs());
        site = new Site(settings, memory, time.nowMs(), draft.intervals::add);
        powerWatch = new PowerWatch(settings);
        Reports reports = new Reports(settings, draft.confirmedAfterMs::add);
        intake = new Intake(site, draft, reports, powerWatch);
        Leases leases = new Leases(settings);
        commander = new Commander(settings, site.calendar, leases, reports, draft.commands::add);
        explainer = new Explainer(site.calendar, leases, site.limiter);
        snapshots = new Snapshots(site, explainer);
        intake.fleet(fleet, time.nowMs());
    }

    /** Takes in what has happened, in order, and returns what to store, send and plan. */
    public Step step(List<Event> events, Moment moment) {
        long jumpMs = time.advance(moment);
        Alarm now = new Alarm(time.nowMs());
        if (jumpMs != 0) {
            site.shift(jumpMs, now.nowMs);
        }
        if (site.timeline.advance(now.nowMs, site.loadW)) {
            site.calendar.forgetBefore(site.calendar.dateAt(now.nowMs).minusDays(3));
        }
        for (Event event : events) {
            intake.take(event, now.nowMs);
        }
        reviewDuePumps(now);
        PlanRequest request = site.planning.requestIfDue(site.roster.all(), now);
        updateFleetAlerts(now);
        now.ringAt(site.roster.nextWakeMs());
        now.ringAt(site.calendar.slotEndMs(now.nowMs));
        return draft.finish(site, now.nowMs, request, now.ringsMs() - now.nowMs);
    }

    /** The state after the last step. Its cost grows with the fleet, so the host chooses how often to ask. */
    public Snapshot snapshot() {
        return snapshots.take(time.nowMs());
    }

    private void reviewDuePumps(Alarm now) {
        Limiter limiter = site.limiter;
        if (limiter.isActive() && now.reached(limiter.untilMs)) {
            limiter.lift(now.nowMs);
            draft.fleetChanged = true;
        }
        limiter.wake(now);
        do {
            for (PumpState state = site.roster.nextDue(now.nowMs);
                    state != null;
                    state = site.roster.nextDue(now.nowMs)) {
                review(state, new Alarm(now.nowMs));
            }
            // A pump that starts above the limit, or stops under it, changes the others' room.
            limiter.wake(now);
        } while (site.roster.hasDue());
    }

    /** Brings one pump up to date, decides, acts, and lets it sleep until something about it may change. */
    private void review(PumpState state, Alarm now) {
        catchUp(state, now);
        state.decision = site.limiter.apply(state, site.rules.decide(state, now));
        boolean awaitsPlan = site.planning.isAwaited(now.nowMs) && !state.decision.reason.outranks(Reason.HOURS);
        if ((site.brokerUp || !state.usesBroker()) && !awaitsPlan) {
            commander.carryOut(state, now);
        }
        state.atRisk = site.rules.isAtRisk(state, now);
        account(state, now.nowMs);

        state.contact.ringForTimeOuts(now, site.settings);
        now.ringAt(state.relay.earliestLeaseEndMs);
        now.ringAt(state.day.endMs());
        now.ringAt(site.calendar.slotEndMs(now.nowMs) + state.offsetMs);
        site.roster.sleepUntil(state, now.ringsMs());
    }

    /** Whatever follows from the mere passing of time. */
    private void catchUp(PumpState state, Alarm now) {
        if (!state.day.holds(now.nowMs)) {
            endDay(state, now.nowMs);
        }
        if (state.holds.expire(now)) {
            state.takeTurn(now.nowMs);
            state.unsaved = true;
            site.limiter.shareSoon();
        }
        state.contact.checkPatience(now, state.relay.switching, site.settings);
        if (state.contact.silent) {
            state.loseSight();
        }
        powerWatch.check(state, now);
        Leases.expire(state, now);
    }

    private void endDay(PumpState state, long nowMs) {
        Calendar.Day day = state.day;
        long doneMs = state.doneMs(day, nowMs);
        draft.days.add(new DayResult(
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
        state.unsaved = true;
    }

    private void account(PumpState state, long nowMs) {
        long loadW = state.loadW(nowMs);
        site.loadW += loadW - state.countedLoadW;
        state.countedLoadW = loadW;
        site.limiter.count(state);
        explainer.updateAlerts(state, site.alerts, nowMs);
        state.viewIsStale = true;
        if (state.unsaved) {
            state.unsaved = false;
            draft.unsaved.add(state);
        }
    }

    private void updateFleetAlerts(Alarm now) {
        site.alerts.set(Alert.Kind.TEMPERATURE, now.nowMs, site.frost.staleWarning(now, site.calendar));
        site.alerts.set(Alert.Kind.NO_FORECAST, now.nowMs, noForecast(site.calendar.dateAt(now.nowMs)));
        site.alerts.set(
                Alert.Kind.CLOCK,
                now.nowMs,
                time.isGuessing() ? "This box's clock is not set. Time goes on from when the gateway last ran." : null);
    }

    private @Nullable String noForecast(LocalDate today) {
        String fallback = site.outlook.supply(today).fallback();
        return fallback == null ? null : "No forecast covers " + today + ", so the plan follows " + fallback + ".";
    }
}
