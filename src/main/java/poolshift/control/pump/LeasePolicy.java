package poolshift.control.pump;

import poolshift.control.api.ControlSettings;
import poolshift.control.api.Reason;
import poolshift.control.time.Calendar;
import poolshift.control.time.WakeTimer;

/** Every ON is a lease: to the expected end of its run, and a margin. */
public final class LeasePolicy {
    private final ControlSettings settings;

    public LeasePolicy(ControlSettings settings) {
        this.settings = settings;
    }

    /** When the run that has been decided is expected to end. */
    public long runEndMs(PumpState state, long nowMs) {
        Calendar.Day day = state.day;
        long shortestMs = Math.max(nowMs, state.relay.running ? state.shortestRunEndMs() : nowMs + state.minOnMs());
        long endMs =
                switch (state.decision) {
                    case ORDERED_ON -> state.holds.modeUntilMs;
                    case AGAINST_FROST ->
                        nowMs + settings.protection().frostLease().toMillis();
                    case MUST_FINISH -> day.confine(Math.max(shortestMs, nowMs + state.missingMs(nowMs)));
                    case PLANNED_ON -> day.confine(Math.max(shortestMs, plannedEndMs(state, nowMs)));
                    default -> day.confine(shortestMs);
                };
        return Math.min(endMs, Math.max(nowMs, state.cutoff.stopMs()));
    }

    private long plannedEndMs(PumpState state, long nowMs) {
        Calendar.Day day = state.day;
        long fromMs = state.plan.isOn(nowMs) ? nowMs : nowMs - state.offsetMs;
        long plannedMs = state.plan.isOn(fromMs) ? state.plan.nextEdgeMs(fromMs) + state.offsetMs : day.closeMs();
        long fullMs = nowMs + day.maxRunMs() - state.doneMs(day, nowMs);
        boolean intoNextWindow = day.touchesNext() && fullMs >= day.closeMs() - settings.toleranceMs();
        return intoNextWindow ? plannedMs : Math.min(plannedMs, fullMs);
    }

    /** The margin shrinks at the window's close, and before a limit. */
    long endMs(PumpState state, long nowMs) {
        long endMs = Math.min(runEndMs(state, nowMs) + settings.leaseMarginMs(), state.cutoff.leaseEndMs());
        if (state.decision.reason != Reason.FROST) {
            endMs = Math.min(
                    endMs,
                    nowMs + settings.real(1000 * state.pump.device().kind().maxLeaseS()));
        }
        boolean confined = !state.decision.reason.outranks(Reason.WINDOW) && !state.day.touchesNext();
        return confined ? Math.min(endMs, state.day.closeMs() + settings.closingMarginMs()) : endMs;
    }

    /** Whether a run is to go on past a lease that is about to end, as one that was cut for a limit with room for it. */
    boolean runsShort(PumpState state, WakeTimer now) {
        long marginMs = settings.leaseMarginMs();
        long sentEndMs = state.lease.sentEndMs;
        if (!now.reached(sentEndMs - marginMs / 2)) {
            return false;
        }
        long endMs = endMs(state, now.nowMs);
        return endMs > sentEndMs + marginMs / 4 || Math.min(endMs, runEndMs(state, now.nowMs)) > sentEndMs;
    }

    /** Whether the lease reaches into a limit that has since been found to have no place for the pump. */
    boolean runsLong(PumpState state) {
        return state.lease.sentEndMs > state.cutoff.leaseEndMs();
    }

    /** Without news, a pump is taken to have stopped as its lease ended. The ledger waits for its own word. */
    public static void expire(PumpState state, WakeTimer now) {
        Relay relay = state.relay;
        if (relay.running && now.reached(state.lease.earliestEndMs)) {
            relay.leaseExpired(state.lease.earliestEndMs);
            state.session.stopWaiting();
            state.loseSight();
        }
        boolean stuckOn =
                !state.pump.device().kind().keepsItsLease() || (state.session.disobeys && state.ledger.isOpen());
        if (relay.isStopping() && !stuckOn && now.reached(state.lease.latestEndMs)) {
            relay.confirmed(false, Math.max(relay.changedMs, state.lease.latestEndMs));
            state.loseSight();
        }
    }
}
