package poolshift.control.view;

import static poolshift.control.api.SavedState.NEVER;

import org.jspecify.annotations.Nullable;
import poolshift.control.api.Mode;
import poolshift.control.api.PumpView;
import poolshift.control.grid.LimitTiming;
import poolshift.control.grid.Limiter;
import poolshift.control.pump.Decision;
import poolshift.control.pump.DeviceSession;
import poolshift.control.pump.Holds;
import poolshift.control.pump.LeasePolicy;
import poolshift.control.pump.PumpState;
import poolshift.control.time.Calendar;
import poolshift.control.time.Times;
import poolshift.model.Figures;
import poolshift.model.GridEvent;

/** Says in plain words what a pump is doing and why. */
public final class Explainer {
    private final Calendar calendar;
    private final LeasePolicy leases;
    private final Limiter limiter;
    private final LimitTiming timing;

    public Explainer(Calendar calendar, LeasePolicy leases, Limiter limiter, LimitTiming timing) {
        this.calendar = calendar;
        this.leases = leases;
        this.limiter = limiter;
        this.timing = timing;
    }

    /** While a limit has no room for a pump, that is why the plan keeps it off. */
    PumpView view(PumpState state, boolean linkUp, long nowMs) {
        GridEvent limit = state.decision().on ? null : limiter.inTheWay(state, nowMs);
        Decision shown =
                limit != null && state.decision() == Decision.PLANNED_OFF ? Decision.OVER_LIMIT : state.decision();
        long nextMs = nextChangeMs(state, limit, nowMs);
        Holds holds = state.holds();
        boolean optedOut = holds.mode() == Mode.AUTO && holds.optOutUntilMs() > nowMs;
        long modeUntilMs = optedOut ? holds.optOutUntilMs() : holds.modeUntilMs();
        DeviceSession session = state.session();
        boolean reachable = linkUp && !session.isOutOfReach();
        String next = nextMs == NEVER ? "" : " until " + calendar.clock(nextMs, nowMs);
        boolean on = state.isTurning(nowMs) || (state.meter().noPowerW() != null && state.isRunning());
        return new PumpView(
                state.pump(),
                on,
                reachable && session.wasEverHeard(),
                state.loadW(nowMs),
                optedOut ? Mode.OPT_OUT : holds.mode(),
                modeUntilMs == NEVER || modeUntilMs == GridEvent.OPEN_END ? null : calendar.local(modeUntilMs),
                shown.reason,
                explain(state, shown, limit, next, reachable, nowMs),
                shownHours(state.doneMs(state.day(), nowMs)),
                shownHours(state.day().minRunMs()),
                state.startsIn(state.day()),
                state.isAtRisk(),
                nextMs == NEVER ? null : calendar.local(nextMs),
                state.plan().edges(),
                state.ranEdgesMs(),
                shownHours(state.shortMs()));
    }

    private static double shownHours(long lengthMs) {
        return Math.round(Times.hours(lengthMs) * 100) / 100.0;
    }

    private String explain(
            PumpState state, Decision shown, @Nullable GridEvent limit, String until, boolean reachable, long nowMs) {
        Holds holds = state.holds();
        String sentence =
                switch (shown) {
                    case IN_SERVICE -> "Off for service, until it is set to auto.";
                    case ON_IN_SERVICE_MODE, OFF_IN_SERVICE_MODE ->
                        "Left alone while its pool controller is in service mode.";
                    case SPA_IN_USE -> "Left alone while the spa, which shares its pump, is in use.";
                    case FREEZE_PROTECTED -> "On for as long as its pool controller's freeze protection lasts.";
                    case COOLING_DOWN -> "On until its heater has cooled down.";
                    case LEFT_ON, LEFT_OFF ->
                        "Switched " + (state.decision().on ? "on" : "off") + " by hand, and left alone until "
                                + calendar.clock(holds.localUntilMs(), nowMs) + ".";
                    case RAN_DRY -> "Off because it ran dry. Check it, then set it to auto.";
                    case ORDERED_ON, ORDERED_OFF ->
                        "Held " + holds.mode().label() + " by an operator until "
                                + calendar.clock(holds.modeUntilMs(), nowMs) + ".";
                    case POOL_CLOSED -> "Off because the pool is closed.";
                    case AGAINST_FROST -> "On against frost, until the air is warmer.";
                    case RESTS_BEFORE_FROST_RUN -> "About to start against frost, once its motor has rested.";
                    case OVER_LIMIT ->
                        limit == null
                                ? "Off until there is room under a limit."
                                : "Off to keep %s under its limit of %s kW."
                                        .formatted(limit.group().label(), Figures.plain(limit.watts() / 1000.0));
                    case TOO_NEAR_A_LIMIT -> "Off" + until + ": a limit begins before its shortest run would end.";
                    case ABOUT_TO_RETURN -> "About to come back after a limit, in its turn.";
                    case OUTSIDE_WINDOW ->
                        "Off" + until + ": it is outside its window, "
                                + state.pump().window() + ".";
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

    private long nextChangeMs(PumpState state, @Nullable GridEvent limit, long nowMs) {
        return switch (state.decision()) {
            case IN_SERVICE, RAN_DRY, POOL_CLOSED, AGAINST_FROST -> NEVER;
            case ON_IN_SERVICE_MODE, OFF_IN_SERVICE_MODE, SPA_IN_USE, FREEZE_PROTECTED, COOLING_DOWN -> NEVER;
            case LEFT_ON, LEFT_OFF -> state.holds().localUntilMs();
            case ORDERED_ON, ORDERED_OFF -> state.holds().modeUntilMs();
            case OVER_LIMIT -> limit == null || limit.isOpenEnded() ? nextStartMs(state, nowMs) : limit.endMs();
            case ABOUT_TO_RETURN -> timing.returnMs(state, nowMs);
            case RESTING, RESTS_BEFORE_FROST_RUN, ABOUT_TO_START -> Math.max(state.restedMs(), state.turnMs());
            case ABOUT_TO_STOP -> state.turnMs();
            case PLANNED_ON, MUST_FINISH, RUN_TOO_SHORT -> leases.runEndMs(state, nowMs);
            case NO_STARTS_LEFT, TOO_LATE_TO_START ->
                nextStartMs(state, state.day().closeMs() - 1);
            case TOO_NEAR_A_LIMIT, OUTSIDE_WINDOW, HOURS_DONE, PLANNED_OFF ->
                nextStartMs(state, nowMs - state.offsetMs());
        };
    }

    private static long nextStartMs(PumpState state, long afterMs) {
        long edgeMs = state.plan().nextEdgeMs(afterMs);
        edgeMs = state.plan().isOn(afterMs) ? state.plan().nextEdgeMs(edgeMs) : edgeMs;
        return edgeMs == Long.MAX_VALUE ? NEVER : edgeMs + state.offsetMs();
    }
}
