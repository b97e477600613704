package poolshift.control.pump;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Command;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.Reason;
import poolshift.control.time.Calendar;
import poolshift.control.time.Times;
import poolshift.control.time.WakeTimer;

/** Turns decisions into commands: at each change, again each interval, and again while unanswered. */
public final class Dispatcher {
    private static final long FALLBACK_AFTER_MS = Times.DAY_MS;

    private final ControlSettings settings;
    private final Calendar calendar;
    private final LeasePolicy leases;
    private final StatusReconciler reconciler;
    private final Consumer<Command> outbox;

    public Dispatcher(
            ControlSettings settings, Calendar calendar, StatusReconciler reconciler, Consumer<Command> outbox) {

        this.settings = settings;
        this.calendar = calendar;
        this.leases = new LeasePolicy(settings);
        this.reconciler = reconciler;
        this.outbox = outbox;
    }

    public void carryOut(PumpState state, WakeTimer now) {
        DeviceSession session = state.session;
        Decision decision = state.decision;
        if (decision.isLeftAlone() && state.holds.byDevice != null && !state.relay.switching) {
            leaveToDevice(state, now.nowMs);
        }
        if (decision.isLeftAlone() || (decision.on && session.offline && state.mayDraw())) {
            session.stopWaiting();
            return;
        }
        // An ON for a pump that has gone could wait in a broker's queue, and start it at night. An OFF still finds
        // one that is back and has not said so.
        boolean on = decision.on && !session.offline;
        if (!state.guard.permits(on, state, now)) {
            return;
        }
        boolean due = now.reached(session.renewMs)
                || (on && (leases.runsShort(state, now) || leases.runsLong(state)) && !session.isGreeting());
        if (on != state.relay.running || (due && !isBestLeftUnsaid(state, now.nowMs))) {
            command(state, on, now.nowMs);
        } else if (session.retryIsDue(now)) {
            session.retried(now.nowMs, settings);
            send(state, true, now.nowMs);
        }
    }

    /** No command will renew the run or ask after it. The device keeps it going, and would tell of a change. */
    private void leaveToDevice(PumpState state, long nowMs) {
        if (state.relay.running && state.lease.earliestEndMs < nowMs + Times.DAY_MS) {
            state.runUnleased(nowMs);
        }
        reconciler.assumeAnswered(state, nowMs);
    }

    /** While nobody knows what the relay is, a mere renewal may switch it, and so must keep the motor's limits too. */
    private static boolean isBestLeftUnsaid(PumpState state, long nowMs) {
        Relay relay = state.relay;
        return switch (state.decision) {
            case ABOUT_TO_STOP -> true;
            case RESTING, RESTS_BEFORE_FROST_RUN -> relay.switching || !relay.inSight;
            case RUN_TOO_SHORT -> relay.switching;
            case PLANNED_ON, MUST_FINISH -> relay.switching && !state.day.hasRoomFor(state.minOnMs(), nowMs);
            default -> false;
        };
    }

    private void command(PumpState state, boolean on, long nowMs) {
        Relay relay = state.relay;
        boolean starts = on && state.guard.starts(relay);
        boolean first = on && !relay.running;
        boolean answersRepeats = state.pump.device().kind().answersRepeats();
        if (on != relay.running) {
            state.ledger.presumeAtMost(nowMs);
        }
        if (!on && relay.running) {
            state.guard.stopSent(!relay.switching);
        }
        relay.commanded(on, answersRepeats, nowMs);
        state.session.advanceSeq();
        if (starts) {
            state.starts.commanded(state.session.seq, nowMs);
            state.guard.startSent();
        }
        if (on) {
            state.offerLease(leases.endMs(state, nowMs), first);
            state.holds.startSettled();
        }
        state.session.renewAt(nextTurnMs(state, nowMs));
        state.session.sent(nowMs, settings);
        send(state, false, nowMs);
        if (!answersRepeats && !relay.switching) {
            reconciler.assumeAnswered(state, nowMs);
        }
    }

    private long nextTurnMs(PumpState state, long nowMs) {
        long thisIntervalMs = calendar.slotStartMs(nowMs) + state.offsetMs;
        return nowMs < thisIntervalMs ? thisIntervalMs : calendar.slotEndMs(nowMs) + state.offsetMs;
    }

    private void send(PumpState state, boolean retry, long nowMs) {
        Relay relay = state.relay;
        if (relay.switching) {
            relay.mayStillSwitch(nowMs);
            // A pump that has never been heard, or is away, is tried without using up its starts.
            boolean exists = state.session.wasEverHeard() || !state.ranEdgesMs().isEmpty();
            if (relay.running && exists && !state.session.isOutOfReach()) {
                state.guard.startMayArrive();
            }
            if (relay.running && !state.starts.hasUnconfirmed()) {
                state.starts.commanded(state.session.seq, nowMs);
            }
        }
        state.session.left(relay.running, nowMs);
        // A pump that has the command already ignores a retry, so a retry gives only what is left of the lease.
        long leaseS = relay.running ? settings.deviceSeconds(state.lease.sentEndMs - nowMs) : 0;
        outbox.accept(new Command(
                state.pump,
                relay.running,
                state.session.seq,
                leaseS,
                calendar.local(nowMs),
                fallback(state, nowMs),
                retry,
                relay.running && state.decision.reason == Reason.FROST));
    }

    /** Each pump has its own place in its window, so that a fleet left alone does not start as one. */
    private Command.@Nullable Fallback fallback(PumpState state, long nowMs) {
        Calendar.Day day = state.day;
        if (state.decision.reason.outranks(Reason.FROST) || state.holds.isOverridden() || day.minRunMs() == 0) {
            return null;
        }
        long dailyMs = day.openMs() + (long) (state.spread * (day.closeMs() - day.openMs() - day.minRunMs()));
        long firstInMs = FALLBACK_AFTER_MS + Math.floorMod(dailyMs - nowMs, Times.DAY_MS);
        return new Command.Fallback(
                settings.deviceSeconds(FALLBACK_AFTER_MS),
                settings.deviceSeconds(firstInMs),
                settings.deviceSeconds(day.minRunMs()));
    }
}
