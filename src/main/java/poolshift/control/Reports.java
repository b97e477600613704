package poolshift.control;

import static poolshift.control.Memory.NEVER;

import java.util.function.LongConsumer;
import poolshift.control.Event.Cause;
import poolshift.control.Event.Status;

/** Works out, from what a pump says, what really happened to it. */
final class Reports {
    /** Time for a pump that has just connected to send its status, before it is commanded blind. */
    private static final long GREETING_REAL_MS = 1000;

    private final ControlSettings settings;
    private final PowerWatch power;
    private final LongConsumer confirmedAfterRealMs;

    Reports(ControlSettings settings, PowerWatch power, LongConsumer confirmedAfterRealMs) {
        this.settings = settings;
        this.power = power;
        this.confirmedAfterRealMs = confirmedAfterRealMs;
    }

    void status(PumpState state, Status status, long nowMs) {
        Contact contact = state.contact;
        boolean stranger = contact.heardMs == NEVER;
        boolean inFlight = contact.awaitsAnswer();
        if (contact.silent) {
            state.relay.loseSight();
        }
        if (contact.heard(nowMs)) {
            state.takeTurn(nowMs);
        }
        Long seq = status.seq();
        Cause cause = status.cause();
        if (seq != null) {
            if (seq == 0 && contact.highestReportedSeq > 0 && cause == Cause.UNKNOWN) {
                cause = Cause.BOOT;
            }
            if (seq > 0 && seq < contact.highestReportedSeq && cause != Cause.BOOT) {
                return; // Overtaken by a newer one.
            }
            contact.highestReportedSeq = seq;
        }
        boolean sawCommand = seq == null || seq == contact.seq;
        if (seq != null && seq > contact.seq) {
            // It has dropped our commands as old.
            contact.seq = seq;
            contact.renewMs = nowMs;
        }
        if (status.on() == state.relay.running) {
            agrees(state, cause, nowMs);
            if (sawCommand) {
                answered(state, nowMs);
            }
        } else if (state.relay.switching && !(cause == Cause.LOCAL && seq != null && sawCommand)) {
            lagsBehind(state, cause, stranger, nowMs);
        } else if (inFlight && !state.relay.confirmed && cause == Cause.UNKNOWN && (seq == null || !sawCommand)) {
            // First news, from before our command, which is about to switch it.
            state.relay.switching = true;
            record(state, status.on(), cause, nowMs);
        } else {
            changedUnasked(state, status.on(), cause, nowMs);
        }
        state.relay.reportedOn = status.on();
        state.relay.vanished = false;
        if (status.powerW() != null) {
            power.read(state, status.powerW(), nowMs);
        }
    }

    void power(PumpState state, double powerW, long nowMs) {
        power.read(state, powerW, nowMs);
    }

    /** Only for a device that will not repeat itself is an old state worth having. */
    void remembered(PumpState state, boolean on, long nowMs) {
        if (state.pump.device().kind().answersRepeats() || state.relay.switching) {
            return;
        }
        state.relay.reportedOn = on;
        if (on == state.relay.running) {
            return;
        }
        state.relay.loseSight();
        if (!state.contact.offline) {
            changedUnasked(state, on, Cause.UNKNOWN, nowMs);
            state.relay.loseSight();
        }
    }

    void presence(PumpState state, boolean online, long nowMs) {
        Contact contact = state.contact;
        contact.announces = true;
        loseSight(state, nowMs);
        if (online) {
            boolean returned = contact.heard(nowMs);
            contact.stopWaiting();
            if (returned || contact.renewMs > nowMs + settings.staggerMs()) {
                state.takeTurn(nowMs);
            }
            if (state.relay.running) {
                contact.renewMs = Math.max(contact.renewMs, nowMs + settings.real(GREETING_REAL_MS));
            }
        } else {
            contact.offline = true;
            contact.silent = false;
            contact.stopWaiting();
            state.relay.vanished = true;
        }
    }

    /** A pump with a last will is known to have run until now. */
    void loseSight(PumpState state, long nowMs) {
        if (state.relay.confirmed && state.contact.announces && !state.contact.silent) {
            state.relay.vouchedMs = state.creditedUntilMs(nowMs);
        }
        state.relay.loseSight();
    }

    /** For a device that says nothing when a command changes nothing. */
    void assumeAnswered(PumpState state, long nowMs) {
        if (state.relay.reportedOn != null && !state.contact.offline) {
            agrees(state, Cause.UNKNOWN, nowMs);
        }
        state.relay.leaseEndMs = state.relay.running ? state.relay.sentLeaseEndMs : state.relay.leaseEndMs;
        state.contact.stopWaiting();
    }

    private void agrees(PumpState state, Cause cause, long nowMs) {
        Relay relay = state.relay;
        if (relay.switching) {
            relay.changedMs = nowMs;
            state.meter.relayChanged();
            state.unsaved = true;
        } else if (!relay.running && state.ledger.isOpen() && cause != Cause.LEASE) {
            // It was thought to have stopped with its lease, but may have stopped just now.
            relay.changedMs = Math.max(relay.changedMs, Math.min(nowMs, relay.sentLeaseEndMs));
        }
        record(state, relay.running, cause, nowMs);
        relay.switching = false;
        relay.confirmed = true;
    }

    private void answered(PumpState state, long nowMs) {
        Contact contact = state.contact;
        if (contact.awaitsAnswer()) {
            confirmedAfterRealMs.accept(
                    Math.round((nowMs - contact.firstSentMs) / settings.pace().speed()));
            if (state.relay.running) {
                state.unsaved |= Math.abs(state.relay.leaseEndMs - state.relay.sentLeaseEndMs) > 1000;
                state.relay.leaseEndMs = state.relay.sentLeaseEndMs;
            }
        }
        contact.stopWaiting();
        contact.disobeys = false;
    }

    private void lagsBehind(PumpState state, Cause cause, boolean stranger, long nowMs) {
        record(state, !state.relay.running, cause, nowMs);
        if (state.relay.running && cause == Cause.BOOT && !stranger && !state.contact.disobeys) {
            // It may have started before it lost power, so it rests. Hours come first: the start is given back.
            state.ledger.refundStart();
            settle(state, false, nowMs);
        }
    }

    private void changedUnasked(PumpState state, boolean on, Cause cause, long nowMs) {
        Relay relay = state.relay;
        boolean leaseWasUp = !on && nowMs >= relay.leaseEndMs - settings.real(2000) && !state.holds.isLocal();
        Cause likely = cause;
        if (cause == Cause.UNKNOWN && relay.confirmed) {
            likely = leaseWasUp ? Cause.LEASE : Cause.LOCAL;
        }
        // With its run still open it never stopped: it has no timer of its own.
        boolean neverStopped = on && state.ledger.isOpen() && (likely == Cause.UNKNOWN || likely == Cause.COMMAND);
        if (on && !neverStopped) {
            state.ledger.close(state.creditedUntilMs(nowMs));
            state.ledger.countStart(nowMs);
        }
        record(state, on, likely, nowMs);
        long runningSinceMs = neverStopped ? nowMs - state.minOnMs() : nowMs;
        settle(state, on, on ? runningSinceMs : nowMs);
        if (likely == Cause.LOCAL) {
            state.holds.localUntilMs = nowMs + settings.protection().localHold().toMillis();
        }
        if (on) {
            relay.leaseEndMs = state.holds.isLocal() ? state.holds.localUntilMs : nowMs;
            relay.leaseEndMs += settings.leaseMarginMs();
            // It needs a lease, or an OFF.
            state.contact.renewMs = nowMs;
        }
    }

    private static void settle(PumpState state, boolean on, long changedMs) {
        state.relay.running = on;
        state.relay.changedMs = changedMs;
        state.relay.switching = false;
        state.relay.confirmed = true;
        state.contact.stopWaiting();
        state.contact.disobeys = false;
        state.meter.relayChanged();
        state.unsaved = true;
    }

    private void record(PumpState state, boolean on, Cause cause, long nowMs) {
        boolean wasOpen = state.ledger.isOpen();
        if (!on) {
            state.ledger.close(stoppedMs(state, cause, nowMs));
        } else if (!state.meter.noPower) {
            if (cause == Cause.BOOT && !state.relay.confirmed && state.relay.vanished) {
                // Its relay closed again as the power came back.
                state.ledger.close(state.relay.vouchedMs);
            }
            state.ledger.open(nowMs);
            state.relay.vouchedMs = nowMs;
        }
        state.unsaved |= wasOpen != state.ledger.isOpen();
    }

    /** When a pump that is now off stopped. In doubt the earlier time, since the pool comes first. */
    private long stoppedMs(PumpState state, Cause cause, long nowMs) {
        Relay relay = state.relay;
        long leaseEndMs = Math.min(nowMs, Math.max(relay.vouchedMs, relay.leaseEndMs));
        boolean inSight = relay.confirmed && !state.contact.silent;
        return switch (cause) {
            case BOOT -> inSight && state.contact.announces ? leaseEndMs : relay.vouchedMs;
            case LEASE, FALLBACK -> leaseEndMs;
            case LOCAL -> inSight ? state.creditedUntilMs(nowMs) : relay.vouchedMs;
            case COMMAND, UNKNOWN -> {
                if (cause == Cause.UNKNOWN && (relay.vanished || (!inSight && relay.running && leaseEndMs == nowMs))) {
                    yield relay.vouchedMs;
                }
                // After a gap, an OFF of ours may have arrived when it was first sent.
                yield inSight || relay.running
                        ? leaseEndMs
                        : Math.min(leaseEndMs, Math.max(relay.vouchedMs, relay.changedMs));
            }
        };
    }
}
