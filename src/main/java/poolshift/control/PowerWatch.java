package poolshift.control;

import static poolshift.control.Memory.NEVER;

/** Judges a pump's power: none with the relay closed is no filtering, and well below normal is a dry run. */
final class PowerWatch {
    private static final double NO_POWER_W = 10;
    private static final double NO_POWER_SHARE = 0.05;
    /** A reading above this many times the rated power is a surge or a fault, and teaches nothing. */
    private static final double SURGE_SHARE = 1.4;

    private static final long SECOND_OPINION_MS = 30_000;

    private final ControlSettings settings;

    PowerWatch(ControlSettings settings) {
        this.settings = settings;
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
            state.unsaved |= !meter.noPower;
            meter.noPower = true;
            meter.lowSinceMs = NEVER;
            state.ledger.close(meter.drewInThisRun ? nowMs : NEVER);
            return;
        }
        if (meter.noPower) {
            // The motor starts only now, and primes again.
            meter.relayChanged();
            meter.drewInThisRun = true;
            state.relay.changedMs = nowMs;
            state.relay.vouchedMs = nowMs;
            state.ledger.open(nowMs);
            state.unsaved = true;
            return;
        }
        meter.drewInThisRun = true;
        if (state.pump.dryRunStop() && powerW < settings.protection().dryRunShare() * meter.normalW) {
            low(state, nowMs);
        } else {
            meter.lowSinceMs = NEVER;
            meter.lastGoodW = powerW;
            if (powerW <= SURGE_SHARE * state.pump.powerW() || meter.normalW > 0) {
                state.unsaved |= meter.normalW == 0;
                meter.learn(powerW);
            }
        }
    }

    /** One low reading may be a glitch, so the pump is asked again. A second one, or none, stops it. */
    private void low(PumpState state, long nowMs) {
        if (state.meter.lowSinceMs == NEVER) {
            state.meter.lowSinceMs = nowMs;
            state.contact.renewMs = nowMs;
        } else if (nowMs > state.meter.lowSinceMs) {
            stop(state, nowMs);
        }
    }

    void check(PumpState state, Alarm now) {
        Meter meter = state.meter;
        if (meter.lowSinceMs != NEVER
                && now.reached(meter.lowSinceMs + Math.max(SECOND_OPINION_MS, settings.real(1000)))) {
            stop(state, now.nowMs);
        }
        // A command makes a pump report, and dry fittings do not last until the next interval.
        if (meter.exists
                && !meter.askedAfterPriming
                && state.relay.running
                && !state.relay.switching
                && now.reached(primedMs(state))) {
            meter.askedAfterPriming = true;
            state.contact.renewMs = Math.min(state.contact.renewMs, Math.max(now.nowMs, state.turnMs));
        }
    }

    private static void stop(PumpState state, long nowMs) {
        state.meter.lowSinceMs = NEVER;
        if (!state.holds.isDry() && state.meter.powerW != null) {
            state.holds.dryRunMs = nowMs;
            state.holds.dryRunW = state.meter.powerW;
            state.unsaved = true;
        }
    }

    private long primedMs(PumpState state) {
        return state.relay.changedMs + settings.protection().priming().toMillis();
    }
}
