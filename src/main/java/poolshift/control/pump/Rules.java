package poolshift.control.pump;

import poolshift.control.api.ControlSettings;
import poolshift.control.api.DeviceHold;
import poolshift.control.api.Mode;
import poolshift.control.time.Calendar;
import poolshift.control.time.WakeTimer;

/** The order of precedence, and the guard that keeps each motor's limits and each pool's hours whatever the plan. */
public final class Rules {
    private final ControlSettings settings;
    private final Frost frost;
    private final long toleranceMs;

    public Rules(ControlSettings settings, Frost frost) {
        this.settings = settings;
        this.frost = frost;
        this.toleranceMs = settings.toleranceMs();
    }

    /** What the pump should do now, were the fleet under no limit. */
    public Decision decide(PumpState state, WakeTimer now) {
        Holds holds = state.holds;
        if (holds.mode == Mode.SERVICE) {
            return Decision.IN_SERVICE;
        }
        DeviceHold hold = holds.byDevice;
        if (hold != null && hold.covers(state.relay.running && !state.relay.switching)) {
            return switch (hold) {
                case SERVICE_MODE -> state.relay.running ? Decision.ON_IN_SERVICE_MODE : Decision.OFF_IN_SERVICE_MODE;
                case SPA -> Decision.SPA_IN_USE;
                case FREEZE -> Decision.FREEZE_PROTECTED;
                case COOL_DOWN -> Decision.COOLING_DOWN;
            };
        }
        if (holds.isLocal()) {
            return state.relay.running ? Decision.LEFT_ON : Decision.LEFT_OFF;
        }
        if (state.isLeaving()) {
            return Decision.POOL_CLOSED;
        }
        if (holds.isDry()) {
            return Decision.RAN_DRY;
        }
        if (holds.isOverridden()) {
            return holds.mode == Mode.ON ? ordered(state, now) : Decision.ORDERED_OFF;
        }
        if (state.pump.closed()) {
            return Decision.POOL_CLOSED;
        }
        if (frost.isActive() && state.pump.frost()) {
            boolean mayRun = state.relay.running || mayStart(state, now);
            return mayRun ? Decision.AGAINST_FROST : Decision.RESTS_BEFORE_FROST_RUN;
        }
        boolean inWindow = now.reached(state.day.openMs()) && !now.reached(state.day.closeMs());
        if (!state.relay.running) {
            return inWindow ? start(state, now) : Decision.OUTSIDE_WINDOW;
        }
        Decision decision = inWindow ? keepRunning(state, now) : Decision.OUTSIDE_WINDOW;
        return decision.on || mayStop(state, now) ? decision : Decision.ABOUT_TO_STOP;
    }

    private static boolean mayStart(PumpState state, WakeTimer now) {
        return now.reached(state.restedMs()) && now.reached(state.turnMs);
    }

    /** A stop waits for the pump's turn, except at the window's close. */
    private boolean mayStop(PumpState state, WakeTimer now) {
        long closedMs = now.nowMs < state.day.openMs() ? state.day.startMs() : state.day.closeMs();
        boolean atClose = closedMs <= now.nowMs && now.nowMs <= closedMs + settings.staggerMs();
        return atClose || now.reached(state.turnMs);
    }

    /** The operator's order starts a motor at once. After a stop that nobody ordered, the motor rests first. */
    private static Decision ordered(PumpState state, WakeTimer now) {
        boolean mayRun = state.relay.running || state.holds.startOrdered || mayStart(state, now);
        return mayRun ? Decision.ORDERED_ON : Decision.RESTING;
    }

    private Decision keepRunning(PumpState state, WakeTimer now) {
        long doneMs = state.doneMs(state.day, now.nowMs);
        long missingMs = state.day.minRunMs() - doneMs;
        boolean full = isReached(state, state.day.maxRunMs() - doneMs, now);
        boolean planned = state.plan.isOn(now.nowMs - state.offsetMs)
                || state.plan.isOn(now.nowMs)
                || isEarlyForALimit(state, now);
        if ((planned && !full) || runsIntoNextWindow(state, now)) {
            return Decision.PLANNED_ON;
        }
        boolean finishing = state.decision == Decision.MUST_FINISH && missingMs < toleranceMs;
        if (!isReached(state, missingMs, now)
                && (finishing || (missingMs >= toleranceMs && !canFinishLater(state, missingMs, now.nowMs)))) {
            return Decision.MUST_FINISH;
        }
        if (!now.reached(state.shortestRunEndMs())) {
            return Decision.RUN_TOO_SHORT;
        }
        return missingMs < toleranceMs ? Decision.HOURS_DONE : Decision.PLANNED_OFF;
    }

    private Decision start(PumpState state, WakeTimer now) {
        long doneMs = state.doneMs(state.day, now.nowMs);
        long missingMs = state.day.minRunMs() - doneMs;
        boolean planned = state.isDependable()
                && state.day.maxRunMs() - doneMs >= toleranceMs
                && (missingMs >= toleranceMs || state.day.maxRunMs() - doneMs + toleranceMs > state.minOnMs())
                && ((state.plan.isOn(now.nowMs - state.offsetMs) && state.plan.isOn(now.nowMs))
                        || isEarlyForALimit(state, now));
        boolean urgent = missingMs >= toleranceMs && now.reached(latestStartMs(state, missingMs));
        if (!planned && !urgent) {
            return missingMs < toleranceMs ? Decision.HOURS_DONE : Decision.PLANNED_OFF;
        }
        if (state.startsLeft(state.day) == 0) {
            return Decision.NO_STARTS_LEFT;
        }
        if (!now.reached(state.restedMs())) {
            return Decision.RESTING;
        }
        long timerSlackMs = Math.min(toleranceMs, settings.real(250));
        // Under a limit its place is free only once another pump has stopped, in that one's turn.
        long queuedMs = state.decision == Decision.OVER_LIMIT && state.plan.isOn(now.nowMs)
                ? settings.staggerMs() + timerSlackMs
                : 0;
        if (!state.day.hasRoomFor(state.minOnMs() - timerSlackMs - queuedMs, now.nowMs)) {
            return Decision.TOO_LATE_TO_START;
        }
        if (!now.reached(state.turnMs)) {
            return Decision.ABOUT_TO_START;
        }
        return planned ? Decision.PLANNED_ON : Decision.MUST_FINISH;
    }

    /** A run that must stop early for a limit starts as much earlier, since there may be no room to make that up. */
    private boolean isEarlyForALimit(PumpState state, WakeTimer now) {
        long fromMs = state.plan.nextEdgeMs(now.nowMs - state.offsetMs);
        if (fromMs >= state.cutoff.stopMs() || state.plan.isOn(now.nowMs - state.offsetMs)) {
            return false;
        }
        long cutMs = state.plan.nextEdgeMs(fromMs) + state.offsetMs - state.cutoff.stopMs();
        return 0 < cutMs && cutMs <= toleranceMs && now.reached(fromMs + state.offsetMs - cutMs);
    }

    /** Whether so much run time is used up. While the pump filters, the alarm is set for when it will be. */
    private static boolean isReached(PumpState state, long leftMs, WakeTimer now) {
        return state.isFiltering(now.nowMs) ? now.reached(now.nowMs + leftMs) : leftMs <= 0;
    }

    private boolean runsIntoNextWindow(PumpState state, WakeTimer now) {
        Calendar.Day day = state.day;
        return day.touchesNext() && day.closeMs() - now.nowMs <= toleranceMs && state.plan.isOn(day.closeMs());
    }

    /** Whether a pump that stopped now could still start again and get its hours, and no more than its most. */
    public boolean canFinishLater(PumpState state, long missingMs, long nowMs) {
        long restedMs = nowMs + state.minOffMs();
        long allowedMs = missingMs + state.day.maxRunMs() - state.day.minRunMs();
        return state.startsLeft(state.day) > 0
                && state.minOnMs() < allowedMs + toleranceMs
                && nowMs + toleranceMs < latestStartMs(state, missingMs)
                && restedMs + missingMs <= state.day.closeMs() + toleranceMs * 3 / 4
                && state.day.hasRoomFor(state.minOnMs(), restedMs);
    }

    /** The stop at the close is not delayed, so a last run as short as the motor allows is staggered early. */
    private static long latestStartMs(PumpState state, long missingMs) {
        Calendar.Day day = state.day;
        long forHoursMs = Math.max(day.openMs(), day.closeMs() - missingMs) + state.offsetMs;
        long forMotorMs = Math.max(day.openMs(), day.closeMs() - state.minOnMs() - state.offsetMs);
        return day.touchesNext() || state.minOnMs() == 0 ? forHoursMs : Math.min(forHoursMs, forMotorMs);
    }

    /**
     * What the pump will miss today: because its hours no longer fit into what is left of its window, or because the
     * plan has no room for them under a limit. A shortfall within the tolerance is none.
     */
    public long shortMs(PumpState state, boolean starved, long slotEndMs, WakeTimer now) {
        Calendar.Day day = state.day;
        long missingMs = state.missingMs(now.nowMs);
        if (missingMs < toleranceMs) {
            return 0;
        }
        if (now.reached(day.closeMs())) {
            // A window that closed before the gateway ever saw it is nobody's fault.
            return state.isAtRisk() ? missingMs : 0;
        }
        boolean filtering = state.isFiltering(now.nowMs);
        boolean startsNoMore = state.startsLeft(day) == 0 || state.decision == Decision.TOO_LATE_TO_START;
        if (!filtering && !state.relay.running && startsNoMore) {
            return missingMs;
        }
        long lastChanceMs = day.closeMs() - missingMs + toleranceMs;
        long freeMs = filtering || state.decision.on ? now.nowMs : Math.max(now.nowMs, state.holds.endMs());
        boolean late = freeMs >= lastChanceMs || (!filtering && now.reached(lastChanceMs));
        boolean runsNoMore =
                late && !filtering && (state.holds.isOpenEnded() || !day.hasRoomFor(state.minOnMs(), freeMs));
        long leftMs = runsNoMore ? 0 : Math.max(0, day.closeMs() - freeMs);
        long presentMs = Math.max(0, Math.min(slotEndMs, state.cutoff.stopMs()) - now.nowMs);
        if (starved) {
            boolean runs = filtering || state.plan.isOn(now.nowMs);
            leftMs = Math.min(leftMs, (runs ? presentMs : 0) + state.plan.onMs(slotEndMs, day.closeMs()));
        } else if (slotEndMs >= day.closeMs() && state.cutoff.stopMs() + toleranceMs < day.closeMs()) {
            // No plan is made for the last interval once it is under way.
            leftMs = Math.min(leftMs, presentMs);
        }
        return missingMs - leftMs >= toleranceMs ? missingMs - leftMs : 0;
    }
}
