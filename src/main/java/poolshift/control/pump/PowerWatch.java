package poolshift.control.pump;

import static poolshift.control.api.SavedState.NEVER;

import poolshift.control.api.ControlSettings;
import poolshift.control.time.Times;
import poolshift.control.time.WakeTimer;
import poolshift.model.Pump;

/**
 * Judges a pump's power. None with the relay closed is no filtering, well below normal is a dry run, and much with the
 * relay open is a welded contact.
 */
public final class PowerWatch {
    /** Below this share of its rated power only a pump's electronics are running. A slowed one draws little more. */
    private static final double STANDBY_SHARE = 0.1;

    private static final double SLOWED_STANDBY_SHARE = 0.02;
    private static final double WELDED_SHARE = 0.2;
    private static final long SECOND_OPINION_MS = 30_000;

    private final ControlSettings settings;
    private final long primingMs;
    /** Priming looks like running dry, and a pump may have restarted unseen. Low power must outlast it. */
    private final long dryMs;
    /** A meter's hiccup, or a reading that was cached before a switch, does not last this long. */
    private final long changeMs;

    public PowerWatch(ControlSettings settings) {
        this.settings = settings;
        primingMs = settings.protection().priming().toMillis();
        dryMs = primingMs * 3 / 2;
        changeMs = Math.max(Times.MINUTE_MS, settings.real(500));
    }

    public void read(PumpState state, double powerW, int rpm, long nowMs) {
        Meter meter = state.meter;
        Relay relay = state.relay;
        // A starting motor's reading would stand for a whole interval. Rated power is the better guess.
        boolean primed = relay.running && !relay.switching && nowMs >= primedMs(state);
        meter.read(powerW, primed);
        if (primed) {
            meter.turnsAt(rpm);
            judgeRunning(state, powerW, nowMs);
        } else if (!relay.running && !relay.switching) {
            boolean draws = powerW >= WELDED_SHARE * state.pump.powerW()
                    && state.pump.device().kind().metersItsRelay();
            if (!draws || meter.isWelded() || meter.change.support(changeMs, nowMs)) {
                meter.drawsWhileOff(draws);
            }
        }
    }

    private void judgeRunning(PumpState state, double powerW, long nowMs) {
        Meter meter = state.meter;
        Pump pump = state.pump;
        boolean nothing =
                powerW < (pump.dryRunStop() && meter.rpm == 0 ? STANDBY_SHARE : SLOWED_STANDBY_SHARE) * pump.powerW();
        if (nothing != meter.noPower) {
            if (meter.change.support(changeMs, nowMs)) {
                powerChanged(state, nowMs);
            }
        } else if (nothing) {
            meter.drawsNothing();
        } else if (pump.dryRunStop() && powerW < settings.protection().dryRunShare() * meter.normalW) {
            meter.drawsLittle();
            if (meter.low.support(dryMs, nowMs)) {
                stop(state, nowMs);
            }
        } else {
            meter.drawsEnough(pump.powerW(), nowMs);
        }
    }

    /** The change counts from its first reading. */
    private static void powerChanged(PumpState state, long nowMs) {
        Meter meter = state.meter;
        long sinceMs = meter.change.sinceMs;
        if (!meter.noPower) {
            state.ledger.close(meter.drewInThisRun ? sinceMs : NEVER);
            meter.drawsNothing();
            return;
        }
        // The motor has only just started, and primes again.
        meter.relayChanged();
        state.relay.confirmed(true, sinceMs);
        state.ledger.open(sinceMs, nowMs);
        state.ledger.presume(state.lease.earliestEndMs);
    }

    /** A command makes a pump report, and dry fittings do not last until the next interval. So it is asked. */
    public void check(PumpState state, WakeTimer now) {
        Meter meter = state.meter;
        Relay relay = state.relay;
        if (relay.switching) {
            return;
        }
        boolean primed = relay.running && meter.exists && !meter.askedAfterPriming && now.reached(primedMs(state));
        if (primed || meter.low.asks(dryMs, now) || meter.change.asks(changeMs, now)) {
            meter.asked();
            state.session.renewBy(Math.max(now.nowMs, state.turnMs));
        }
        // Some meters speak only when their reading changes, so no second opinion is one too.
        long waitMs = Math.max(SECOND_OPINION_MS, settings.real(1000));
        boolean linkIsInDoubt = state.holds.isLocal() || state.session.awaitsAnswer() || !relay.inSight;
        boolean silenceAgrees = relay.running && !(linkIsInDoubt && state.session.highestReportedSeq > 0);
        if (meter.change.hasLasted(changeMs + waitMs, now) && silenceAgrees) {
            powerChanged(state, now.nowMs);
        } else if (meter.low.hasLasted(dryMs + waitMs, now) && silenceAgrees) {
            stop(state, now.nowMs);
        }
    }

    private static void stop(PumpState state, long nowMs) {
        state.meter.low.drop();
        if (!state.holds.isDry() && state.meter.powerW != null) {
            state.holds.ranDry(state.meter.powerW, nowMs);
        }
    }

    private long primedMs(PumpState state) {
        return state.relay.changedMs + primingMs;
    }
}
