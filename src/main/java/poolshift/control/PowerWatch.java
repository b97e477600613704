package poolshift.control;

import static poolshift.control.SavedState.NEVER;

/** Judges a pump's power: none with the relay closed is no filtering, and well below normal is a dry run. */
final class PowerWatch {
    private static final double NO_POWER_W = 10;
    private static final double NO_POWER_SHARE = 0.05;
    /** A first reading above this many times the rated power is a surge or a fault, and teaches nothing. */
    private static final double SURGE_SHARE = 1.4;

    private static final long SECOND_OPINION_MS = 30_000;

    private final ControlSettings settings;
    private final long primingMs;

    PowerWatch(ControlSettings settings) {
        this.settings = settings;
        this.primingMs = settings.protection().priming().toMillis();
    }

    void read(PumpState state, double powerW, long nowMs) {
        Meter meter = state.meter;
        meter.exists = true;
        if (!state.relay.running || state.relay.switching || nowMs < primedMs(state)) {
            // A starting motor's reading would stand for a whole interval. Rated power is the better guess.
            return;
        }
        meter.powerW = powerW;
        meter.askedAfterPriming = true;
        if (powerW < Math.min(NO_POWER_W, NO_POWER_SHARE * state.pump.powerW())) {
            noPower(state, nowMs);
        } else if (meter.noPower) {
            powerIsBack(state, nowMs);
        } else if (state.pump.dryRunStop() && powerW < settings.protection().dryRunShare() * meter.normalW) {
            low(state, nowMs);
        } else {
            sound(state, powerW);
        }
    }

    private static void noPower(PumpState state, long nowMs) {
        state.meter.noPower = true;
        state.meter.lowSinceMs = NEVER;
        state.ledger.close(state.meter.drewInThisRun ? nowMs : NEVER);
    }

    /** The motor starts only now, and primes again. */
    private static void powerIsBack(PumpState state, long nowMs) {
        state.meter.relayChanged();
        state.meter.drewInThisRun = true;
        state.relay.changedMs = nowMs;
        state.ledger.open(nowMs, nowMs);
        state.ledger.presumedMs = state.relay.earliestLeaseEndMs;
    }

    private static void sound(PumpState state, double powerW) {
        Meter meter = state.meter;
        meter.drewInThisRun = true;
        meter.lowSinceMs = NEVER;
        meter.lastGoodW = powerW;
        if (powerW <= SURGE_SHARE * state.pump.powerW() || meter.normalW > 0) {
            meter.learn(powerW);
        }
    }

    private void low(PumpState state, long nowMs) {
        Meter meter = state.meter;
        meter.drewInThisRun = true;
        if (meter.lowSinceMs == NEVER) {
            meter.lowSinceMs = nowMs;
            meter.askedAgain = false;
        } else if (nowMs >= conclusiveMs(meter)) {
            stop(state, nowMs);
        }
    }

    /** A command makes a pump report, and dry fittings do not last until the next interval. So it is asked. */
    void check(PumpState state, WakeTimer now) {
        Meter meter = state.meter;
        if (!state.relay.running || state.relay.switching) {
            return;
        }
        if (meter.exists && !meter.askedAfterPriming && now.reached(primedMs(state))) {
            meter.askedAfterPriming = true;
            ask(state, now.nowMs);
        }
        if (meter.lowSinceMs == NEVER || !now.reached(conclusiveMs(meter))) {
            return;
        }
        if (!meter.askedAgain) {
            meter.askedAgain = true;
            ask(state, now.nowMs);
        }
        // Some meters speak only when their reading changes, so no second opinion is one too.
        long waitedOutMs = conclusiveMs(meter) + Math.max(SECOND_OPINION_MS, settings.real(1000));
        boolean linkIsInDoubt = state.holds.isLocal() || state.session.awaitsAnswer() || !state.relay.inSight;
        if (now.reached(waitedOutMs) && !(linkIsInDoubt && state.session.highestReportedSeq > 0)) {
            stop(state, now.nowMs);
        }
    }

    private static void ask(PumpState state, long nowMs) {
        state.session.renewMs = Math.min(state.session.renewMs, Math.max(nowMs, state.turnMs));
    }

    private static void stop(PumpState state, long nowMs) {
        state.meter.lowSinceMs = NEVER;
        if (!state.holds.isDry() && state.meter.powerW != null) {
            state.holds.dryRunMs = nowMs;
            state.holds.dryRunW = state.meter.powerW;
        }
    }

    private long primedMs(PumpState state) {
        return state.relay.changedMs + primingMs;
    }

    /** Priming looks like running dry, and a pump may have restarted unseen. Low power must outlast it. */
    private long conclusiveMs(Meter meter) {
        return meter.lowSinceMs + primingMs * 3 / 2;
    }
}
