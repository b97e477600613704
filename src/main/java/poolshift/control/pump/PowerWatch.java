package poolshift.control.pump;

import static poolshift.control.api.SavedState.NEVER;

import poolshift.control.api.ControlSettings;
import poolshift.control.time.WakeTimer;

/** Judges a pump's power: none with the relay closed is no filtering, and well below normal is a dry run. */
public final class PowerWatch {
    private static final double NO_POWER_W = 10;
    private static final double NO_POWER_SHARE = 0.05;
    /** A first reading above this many times the rated power is a surge or a fault, and teaches nothing. */
    private static final double SURGE_SHARE = 1.4;

    private static final long SECOND_OPINION_MS = 30_000;

    private final ControlSettings settings;
    private final long primingMs;

    public PowerWatch(ControlSettings settings) {
        this.settings = settings;
        this.primingMs = settings.protection().priming().toMillis();
    }

    public void read(PumpState state, double powerW, long nowMs) {
        Meter meter = state.meter;
        meter.spoke();
        if (!state.relay.running || state.relay.switching || nowMs < primedMs(state)) {
            // A starting motor's reading would stand for a whole interval. Rated power is the better guess.
            return;
        }
        if (powerW < Math.min(NO_POWER_W, NO_POWER_SHARE * state.pump.powerW())) {
            meter.readNothing(powerW);
            state.ledger.close(meter.drewInThisRun ? nowMs : NEVER);
        } else if (meter.noPower) {
            // The motor starts only now, and primes again.
            meter.powerIsBack();
            state.relay.confirmed(true, nowMs);
            state.ledger.open(nowMs, nowMs);
            state.ledger.presume(state.lease.earliestEndMs);
        } else if (state.pump.dryRunStop() && powerW < settings.protection().dryRunShare() * meter.normalW) {
            boolean conclusive = meter.lowSinceMs != NEVER && nowMs >= conclusiveMs(meter);
            meter.readLow(powerW, nowMs);
            if (conclusive) {
                stop(state, nowMs);
            }
        } else {
            meter.readSound(powerW, powerW <= SURGE_SHARE * state.pump.powerW() || meter.normalW > 0);
        }
    }

    /** A command makes a pump report, and dry fittings do not last until the next interval. So it is asked. */
    public void check(PumpState state, WakeTimer now) {
        Meter meter = state.meter;
        if (!state.relay.running || state.relay.switching) {
            return;
        }
        if (meter.exists && !meter.askedAfterPriming && now.reached(primedMs(state))) {
            ask(state, now.nowMs);
        }
        if (meter.lowSinceMs == NEVER || !now.reached(conclusiveMs(meter))) {
            return;
        }
        if (!meter.askedAgain) {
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
        state.meter.asked();
        state.session.renewBy(Math.max(nowMs, state.turnMs));
    }

    private static void stop(PumpState state, long nowMs) {
        state.meter.forgetLow();
        if (!state.holds.isDry() && state.meter.powerW != null) {
            state.holds.ranDry(state.meter.powerW, nowMs);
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
