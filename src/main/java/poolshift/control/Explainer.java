package poolshift.control;

import static poolshift.control.SavedState.NEVER;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import poolshift.model.Figures;

/** Says in plain words what a pump is doing and why, and what is wrong with it. */
final class Explainer {
    /** What an at-risk alert says. Under a limit most of a fleet may have one, so it is worded only as this changes. */
    record Risk(Calendar.Day day, long doneMs, boolean starved, boolean over) {
        private static final long GRAIN_MS = Times.HOUR_MS / 100;

        static Risk of(PumpState state, long nowMs) {
            long doneMs = (state.doneMs(state.day, nowMs) + GRAIN_MS / 2) / GRAIN_MS * GRAIN_MS;
            return new Risk(state.day, doneMs, state.starved, nowMs >= state.day.closeMs());
        }
    }

    private final Calendar calendar;
    private final Leases leases;
    private final Limiter limiter;

    Explainer(Calendar calendar, Leases leases, Limiter limiter) {
        this.calendar = calendar;
        this.leases = leases;
        this.limiter = limiter;
    }

    /** While the limit is below the supply, it is why the plan keeps a pump off. */
    PumpView view(PumpState state, boolean linkUp, boolean limitBinds, long nowMs) {
        Decision shown = limitBinds && state.decision == Decision.PLANNED_OFF ? Decision.OVER_LIMIT : state.decision;
        long nextMs = nextChangeMs(state, nowMs);
        DeviceSession session = state.session;
        boolean reachable = !session.offline && !session.silent && (linkUp || !state.usesBroker());
        String next = nextMs == NEVER ? "" : " until " + calendar.clock(nextMs, nowMs);
        boolean on = state.isTurning(nowMs) || (state.meter.noPower && state.relay.running);
        return new PumpView(
                state.pump,
                on,
                reachable && session.heardMs != NEVER,
                state.loadW(nowMs),
                state.holds.mode,
                state.holds.isOverridden() ? calendar.local(state.holds.modeUntilMs) : null,
                shown.reason,
                explain(state, shown, next, reachable, nowMs),
                Math.round(Times.hours(state.doneMs(state.day, nowMs)) * 100) / 100.0,
                Math.round(Times.hours(state.day.minRunMs()) * 100) / 100.0,
                state.starts.countIn(state.day),
                state.atRisk,
                nextMs == NEVER ? null : calendar.local(nextMs),
                state.plan.edges(),
                state.ledger.edges());
    }

    private String explain(PumpState state, Decision shown, String until, boolean reachable, long nowMs) {
        Holds holds = state.holds;
        String sentence =
                switch (shown) {
                    case IN_SERVICE -> "Off for service, until it is set to auto.";
                    case LEFT_ON, LEFT_OFF ->
                        "Switched " + (state.decision.on ? "on" : "off") + " by hand, and left alone until "
                                + calendar.clock(holds.localUntilMs, nowMs) + ".";
                    case RAN_DRY -> "Off because it ran dry. Check it, then set it to auto.";
                    case ORDERED_ON, ORDERED_OFF ->
                        "Held " + holds.mode.label() + " by an operator until "
                                + calendar.clock(holds.modeUntilMs, nowMs) + ".";
                    case POOL_CLOSED -> "Off because the pool is closed.";
                    case AGAINST_FROST -> "On against frost, until the air is warmer.";
                    case RESTS_BEFORE_FROST_RUN -> "About to start against frost, once its motor has rested.";
                    case OVER_LIMIT ->
                        "Off to keep the fleet under its limit of " + Figures.plain(limiter.limitW / 1000.0) + " kW.";
                    case OUTSIDE_WINDOW -> "Off" + until + ": it is outside its window, " + state.pump.window() + ".";
                    case RUN_TOO_SHORT -> "On" + until + ", since a shorter run would wear its motor.";
                    case RESTING -> "Off" + until + " to rest its motor.";
                    case NO_STARTS_LEFT -> "Off" + until + ": it has used all its starts for today.";
                    case TOO_LATE_TO_START -> "Off" + until + ": its window closes before its shortest run would end.";
                    case MUST_FINISH -> "On" + until + ", or its hours would no longer fit.";
                    case HOURS_DONE -> "Off" + until + ": it has had its hours today.";
                    case PLANNED_ON -> "On" + until + ", to follow generation.";
                    case PLANNED_OFF -> "Off" + until + ", to follow generation.";
                    case ABOUT_TO_START -> "About to start, in its turn.";
                    case ABOUT_TO_STOP -> "About to stop, in its turn.";
                };
        return reachable
                ? sentence
                : "Out of reach. It should be " + Character.toLowerCase(sentence.charAt(0)) + sentence.substring(1);
    }

    private long nextChangeMs(PumpState state, long nowMs) {
        long restedMs = state.relay.changedMs + state.minOffMs();
        return switch (state.decision) {
            case IN_SERVICE, RAN_DRY, POOL_CLOSED, AGAINST_FROST -> NEVER;
            case LEFT_ON, LEFT_OFF -> state.holds.localUntilMs;
            case ORDERED_ON, ORDERED_OFF -> state.holds.modeUntilMs;
            case OVER_LIMIT -> limiter.untilMs;
            case RESTING, RESTS_BEFORE_FROST_RUN, ABOUT_TO_START -> Math.max(restedMs, state.turnMs);
            case ABOUT_TO_STOP -> state.turnMs;
            case PLANNED_ON, MUST_FINISH, RUN_TOO_SHORT -> leases.runEndMs(state, nowMs);
            case NO_STARTS_LEFT, TOO_LATE_TO_START -> nextStartMs(state, state.day.closeMs() - 1);
            case OUTSIDE_WINDOW, HOURS_DONE, PLANNED_OFF -> nextStartMs(state, nowMs - state.offsetMs);
        };
    }

    private static long nextStartMs(PumpState state, long afterMs) {
        long edgeMs = state.plan.nextEdgeMs(afterMs);
        edgeMs = state.plan.isOn(afterMs) ? state.plan.nextEdgeMs(edgeMs) : edgeMs;
        return edgeMs == Long.MAX_VALUE ? NEVER : edgeMs + state.offsetMs;
    }

    void updateAlerts(PumpState state, Alerts alerts, long nowMs) {
        boolean troubled = state.holds.isDry() || state.atRisk || !state.isDependable();
        if (!troubled && !state.hasAlerts) {
            return;
        }
        state.hasAlerts = troubled;
        String id = state.id();
        alerts.set(Alert.Kind.DRY_RUN, id, state.holds.dryRunMs, dryRun(state));
        alerts.set(Alert.Kind.NO_POWER, id, nowMs, noPower(state));
        Risk risk = state.atRisk ? Risk.of(state, nowMs) : null;
        if (!Objects.equals(risk, state.wordedRisk)) {
            state.wordedRisk = risk;
            alerts.set(Alert.Kind.AT_RISK, id, nowMs, risk == null ? null : atRisk(id, risk));
        }
        alerts.set(Alert.Kind.NOT_OBEYING, id, nowMs, notObeying(state));
        alerts.set(Alert.Kind.OFFLINE, id, nowMs, offline(state));
    }

    private static @Nullable String dryRun(PumpState state) {
        return !state.holds.isDry()
                ? null
                : "%s was stopped as running dry: it drew %s W, and normally draws %s W. Check it, then set it to auto."
                        .formatted(
                                state.id(),
                                Figures.plain(state.holds.dryRunW, 0),
                                Figures.plain(state.meter.normalW, 0));
    }

    private static @Nullable String noPower(PumpState state) {
        Meter meter = state.meter;
        if (!meter.noPower || meter.powerW == null) {
            return null;
        }
        String before = meter.lastGoodW > 0 ? ", after " + Figures.plain(meter.lastGoodW, 0) + " W" : "";
        return "%s reports %s W with its relay closed%s, so it is not filtering. Check its breaker and its meter's unit."
                .formatted(state.id(), Figures.plain(meter.powerW, 1), before);
    }

    private String atRisk(String id, Risk risk) {
        String supplyForecast = risk.starved() ? " will go short under the fleet's limit" : " will go short";
        return id + (risk.over() ? " went short" : supplyForecast) + ": it has had " + Times.hoursText(risk.doneMs())
                + " of its " + Times.hoursText(risk.day().minRunMs()) + ", and its window "
                + (risk.over() ? "closed" : "closes") + " at "
                + calendar.clock(risk.day().closeMs()) + ".";
    }

    private static @Nullable String notObeying(PumpState state) {
        return state.session.disobeys && !state.session.offline
                ? state.id() + " answers, but does not switch " + (state.relay.running ? "on." : "off.")
                : null;
    }

    private static @Nullable String offline(PumpState state) {
        if (state.session.offline) {
            return state.id() + " is offline.";
        }
        return state.session.silent ? state.id() + " does not answer." : null;
    }
}
