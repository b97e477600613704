package poolshift.control;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns decisions into commands: at each change, again each interval, and again while unanswered. */
final class Commander {
    private static final long FALLBACK_AFTER_MS = Times.DAY_MS;

    private final ControlSettings settings;
    private final Calendar calendar;
    private final Rules rules;
    private final Reports reports;
    private final Consumer<Command> outbox;

    Commander(ControlSettings settings, Calendar calendar, Rules rules, Reports reports, Consumer<Command> outbox) {
        this.settings = settings;
        this.calendar = calendar;
        this.rules = rules;
        this.reports = reports;
        this.outbox = outbox;
    }

    /** Without news, a pump is taken to have stopped as its lease ended. The ledger waits for its own word. */
    void expireLease(PumpState state, Alarm now) {
        Relay relay = state.relay;
        if (relay.mayDraw() && !state.holds.isLocal() && now.reached(relay.leaseEndMs)) {
            relay.changedMs = Math.max(relay.changedMs, relay.leaseEndMs);
            relay.switching = !relay.running && relay.switching && state.contact.disobeys;
            state.unsaved |= relay.running;
            relay.running = false;
            relay.loseSight();
        }
    }

    void carryOut(PumpState state, Decision decision, Alarm now) {
        Contact contact = state.contact;
        // An ON for a pump that has gone could wait in a broker's queue, and start it at night.
        if (decision.reason == Reason.LOCAL || (decision.on && contact.offline)) {
            contact.stopWaiting();
            return;
        }
        boolean changes = decision.on != state.relay.running;
        boolean due = now.reached(contact.renewMs);
        if (changes || due || (decision.on && leaseRunsShort(state, decision, now))) {
            if (changes) {
                switchTo(state, decision.on, now.nowMs);
            }
            state.unsaved |= contact.advanceSeq();
            contact.renewMs = nextTurnMs(state, now.nowMs);
            contact.sent(now.nowMs, settings);
            send(state, decision, false, now.nowMs);
            if (!state.relay.switching && !state.pump.device().kind().answersRepeats()) {
                reports.assumeAnswered(state, now.nowMs);
            }
        } else if (contact.retryIsDue(now)) {
            contact.retried(now.nowMs, settings);
            send(state, decision, true, now.nowMs);
        }
        now.ringAt(contact.renewMs);
        contact.retryIsDue(now);
    }

    private long nextTurnMs(PumpState state, long nowMs) {
        long thisIntervalMs = calendar.slotStartMs(nowMs) + state.offsetMs;
        return nowMs < thisIntervalMs ? thisIntervalMs : calendar.slotEndMs(nowMs) + state.offsetMs;
    }

    private boolean leaseRunsShort(PumpState state, Decision decision, Alarm now) {
        long halfMarginMs = settings.leaseMarginMs() / 2;
        return now.reached(state.relay.sentLeaseEndMs - halfMarginMs)
                && rules.leaseEndMs(state, decision, now.nowMs) > state.relay.sentLeaseEndMs + halfMarginMs / 2;
    }

    private static void switchTo(PumpState state, boolean on, long nowMs) {
        Relay relay = state.relay;
        if (on) {
            state.ledger.close(state.creditedUntilMs(nowMs));
            state.ledger.countStart(nowMs);
        }
        relay.running = on;
        relay.changedMs = nowMs;
        // A device that does not answer repeats will not answer being told what it already is.
        relay.switching = state.pump.device().kind().answersRepeats()
                || !Boolean.valueOf(on).equals(relay.reportedOn);
        state.unsaved = true;
    }

    private void send(PumpState state, Decision decision, boolean retry, long nowMs) {
        Relay relay = state.relay;
        long leaseS = 0;
        if (decision.on) {
            // A pump that has the command already ignores a retry, so a retry must not move the lease.
            if (!retry) {
                relay.sentLeaseEndMs = rules.leaseEndMs(state, decision, nowMs);
                boolean unknown = relay.switching || !state.ledger.isOpen();
                relay.leaseEndMs = unknown ? relay.sentLeaseEndMs : Math.min(relay.leaseEndMs, relay.sentLeaseEndMs);
            }
            leaseS = settings.deviceSeconds(relay.sentLeaseEndMs - nowMs);
        }
        state.holds.startOrdered = false;
        outbox.accept(new Command(
                state.pump,
                decision.on,
                state.contact.seq,
                leaseS,
                calendar.local(nowMs),
                fallback(state, decision, nowMs),
                retry,
                decision.reason == Reason.FROST));
    }

    /** Each pump has its own place in its window, so that a fleet left alone does not start as one. */
    private Command.@Nullable Fallback fallback(PumpState state, Decision decision, long nowMs) {
        Calendar.Day day = state.day;
        if (decision.reason.outranks(Reason.FROST) || state.holds.isOverridden() || day.minRunMs() == 0) {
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
