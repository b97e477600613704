package poolshift.control;

/** The order of precedence, and the guard that keeps each motor's limits and each pool's hours whatever the plan. */
final class Rules {
    private final ControlSettings settings;
    private final Frost frost;
    private final long toleranceMs;

    Rules(ControlSettings settings, Frost frost) {
        this.settings = settings;
        this.frost = frost;
        this.toleranceMs = settings.toleranceMs();
    }

    /** What the pump should do now, were the fleet under no limit. */
    Decision decide(PumpState state, Alarm now) {
        Holds holds = state.holds;
        if (holds.mode == Mode.SERVICE) {
            return Decision.IN_SERVICE;
        }
        if (holds.isLocal()) {
            return state.relay.running ? Decision.LEFT_ON : Decision.LEFT_OFF;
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
        if (frost.active && state.pump.frost()) {
            boolean mayRun = state.relay.running || (hasRested(state, now) && now.reached(state.turnMs));
            return mayRun ? Decision.AGAINST_FROST : Decision.RESTS_BEFORE_FROST_RUN;
        }
        if (!now.reached(state.day.openMs()) || now.reached(state.day.closeMs())) {
            return Decision.OUTSIDE_WINDOW;
        }
        return state.relay.running ? keepRunning(state, now) : start(state, now);
    }

    /** The operator's order starts a motor at once. After a stop that nobody ordered, the motor rests first. */
    private static Decision ordered(PumpState state, Alarm now) {
        boolean mayRun = state.relay.running || state.holds.startOrdered || hasRested(state, now);
        return mayRun ? Decision.ORDERED_ON : Decision.RESTING;
    }

    private Decision keepRunning(PumpState state, Alarm now) {
        long doneMs = state.doneMs(state.day, now.nowMs);
        long missingMs = state.day.minRunMs() - doneMs;
        boolean full = isReached(state, state.day.maxRunMs() - doneMs, now);
        boolean planned = state.plan.isOn(now.nowMs - state.offsetMs) || state.plan.isOn(now.nowMs);
        if ((planned && !full) || runsIntoNextWindow(state, now)) {
            return Decision.PLANNED_ON;
        }
        boolean finishing = state.decision == Decision.MUST_FINISH && missingMs < toleranceMs;
        if (!isReached(state, missingMs, now)
                && (finishing || (missingMs >= toleranceMs && !canFinishLater(state, missingMs, now.nowMs)))) {
            return Decision.MUST_FINISH;
        }
        if (!now.reached(state.relay.changedMs + state.minOnMs())) {
            return Decision.RUN_TOO_SHORT;
        }
        return missingMs < toleranceMs ? Decision.HOURS_DONE : Decision.PLANNED_OFF;
    }

    private Decision start(PumpState state, Alarm now) {
        long doneMs = state.doneMs(state.day, now.nowMs);
        long missingMs = state.day.minRunMs() - doneMs;
        boolean planned = state.isDependable()
                && state.day.maxRunMs() - doneMs >= toleranceMs
                && state.plan.isOn(now.nowMs - state.offsetMs)
                && state.plan.isOn(now.nowMs);
        boolean urgent = missingMs >= toleranceMs && now.reached(latestStartMs(state, missingMs));
        if (!planned && !urgent) {
            return missingMs < toleranceMs ? Decision.HOURS_DONE : Decision.PLANNED_OFF;
        }
        if (state.startsLeft(state.day) == 0) {
            return Decision.NO_STARTS_LEFT;
        }
        if (!hasRested(state, now)) {
            return Decision.RESTING;
        }
        long timerSlackMs = Math.min(toleranceMs, settings.real(250));
        if (!state.day.touchesNext() && now.nowMs + state.minOnMs() > state.day.closeMs() + timerSlackMs) {
            return Decision.TOO_LATE_TO_START;
        }
        if (!now.reached(state.turnMs)) {
            return Decision.AWAITS_ITS_TURN;
        }
        return planned ? Decision.PLANNED_ON : Decision.MUST_FINISH;
    }

    private static boolean hasRested(PumpState state, Alarm now) {
        return now.reached(state.relay.changedMs + state.minOffMs());
    }

    /** Whether so much run time is used up. While the pump filters, the alarm is set for when it will be. */
    private static boolean isReached(PumpState state, long leftMs, Alarm now) {
        return state.isFiltering(now.nowMs) ? now.reached(now.nowMs + leftMs) : leftMs <= 0;
    }

    private boolean runsIntoNextWindow(PumpState state, Alarm now) {
        Calendar.Day day = state.day;
        return day.touchesNext() && day.closeMs() - now.nowMs <= toleranceMs && state.plan.isOn(day.closeMs());
    }

    /** Whether a pump that stopped now could still start again and get its hours, and no more than its most. */
    boolean canFinishLater(PumpState state, long missingMs, long nowMs) {
        long restedMs = nowMs + state.minOffMs();
        long allowedMs = missingMs + state.day.maxRunMs() - state.day.minRunMs();
        return state.startsLeft(state.day) > 0
                && state.minOnMs() < allowedMs + toleranceMs
                && nowMs + toleranceMs < latestStartMs(state, missingMs)
                && restedMs + missingMs <= state.day.closeMs() + toleranceMs * 3 / 4
                && (state.day.touchesNext() || restedMs + state.minOnMs() <= state.day.closeMs());
    }

    /** The stop at the close is not delayed, so a last run as short as the motor allows is staggered early. */
    private static long latestStartMs(PumpState state, long missingMs) {
        Calendar.Day day = state.day;
        long forHoursMs = Math.max(day.openMs(), day.closeMs() - missingMs) + state.offsetMs;
        long forMotorMs = Math.max(day.openMs(), day.closeMs() - state.minOnMs() - state.offsetMs);
        return day.touchesNext() || state.minOnMs() == 0 ? forHoursMs : Math.min(forHoursMs, forMotorMs);
    }

    /** When a run that goes on from now is expected to end. */
    long runEndMs(PumpState state, Decision decision, long nowMs) {
        if (decision == Decision.ORDERED_ON) {
            return state.holds.modeUntilMs;
        }
        if (decision == Decision.AGAINST_FROST) {
            return nowMs + settings.protection().frostLease().toMillis();
        }
        Calendar.Day day = state.day;
        long doneMs = state.doneMs(day, nowMs);
        long endMs = Math.max(nowMs, (state.relay.running ? state.relay.changedMs : nowMs) + state.minOnMs());
        if (decision == Decision.MUST_FINISH) {
            endMs = Math.max(endMs, nowMs + day.minRunMs() - doneMs);
        } else if (decision == Decision.PLANNED_ON) {
            long fromMs = state.plan.isOn(nowMs) ? nowMs : nowMs - state.offsetMs;
            long plannedMs = state.plan.isOn(fromMs) ? state.plan.nextEdgeMs(fromMs) + state.offsetMs : day.closeMs();
            long fullMs = nowMs + day.maxRunMs() - doneMs;
            boolean intoNextWindow = day.touchesNext() && fullMs >= day.closeMs() - toleranceMs;
            endMs = Math.max(endMs, intoNextWindow ? plannedMs : Math.min(plannedMs, fullMs));
        }
        return day.touchesNext() ? endMs : Math.min(endMs, day.closeMs());
    }

    /** Every ON is a lease: to the run's end and a margin, which shrinks at the window's close. */
    long leaseEndMs(PumpState state, Decision decision, long nowMs) {
        long endMs = runEndMs(state, decision, nowMs) + settings.leaseMarginMs();
        boolean confined = !decision.reason.outranks(Reason.WINDOW) && !state.day.touchesNext();
        return confined ? Math.min(endMs, state.day.closeMs() + settings.closingMarginMs()) : endMs;
    }

    /** Whether the pump's hours no longer fit into what is left of its window. */
    boolean isAtRisk(PumpState state, Alarm now) {
        Calendar.Day day = state.day;
        long missingMs = state.missingMs(now.nowMs);
        if (missingMs < toleranceMs) {
            return false;
        }
        if (now.reached(day.closeMs())) {
            // A window that closed before the gateway ever saw it is nobody's fault.
            return state.atRisk;
        }
        long lastChanceMs = day.closeMs() - missingMs + toleranceMs;
        if (state.isFiltering(now.nowMs)) {
            return state.starved || now.nowMs >= lastChanceMs;
        }
        long freeMs = state.decision.on ? now.nowMs : state.holds.endMs();
        boolean outOfStarts = !state.relay.running && state.startsLeft(day) == 0;
        return state.starved || outOfStarts || freeMs >= lastChanceMs || now.reached(lastChanceMs);
    }
}
