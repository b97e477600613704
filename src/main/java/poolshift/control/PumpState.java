package poolshift.control;

import static poolshift.control.Memory.NEVER;

import org.jspecify.annotations.Nullable;
import poolshift.model.DeviceKind;
import poolshift.model.Pump;

/** All that the controller knows of one pump. */
final class PumpState {
    Pump pump;
    Calendar.Day day;

    /** A fixed share from 0 to 1, which spreads the fleet's switching and its fallback runs. */
    final double spread;

    /** How long after an interval's start this pump switches. */
    final long offsetMs;

    final Ledger ledger = new Ledger();
    final Relay relay = new Relay();
    final Contact contact = new Contact();
    final Meter meter = new Meter();
    final Holds holds = new Holds();

    PlannedRuns plan = PlannedRuns.NONE;
    Decision decision = Decision.PLANNED_OFF;

    /** No start comes before this, so that pumps released together do not start together. */
    long turnMs = NEVER;

    /** Whether the fleet's limit has no room for it. */
    boolean shed;
    /** Whether the fleet's limit is expected to cost it hours. */
    boolean starved;

    boolean atRisk;

    long wakeMs;
    long countedLoadW;
    long countedDrawW;
    boolean due;
    boolean unsaved = true;

    @Nullable
    PumpView view;

    boolean viewIsStale;
    long viewedMs;

    PumpState(Pump pump, Calendar.Day day, ControlSettings settings) {
        this.pump = pump;
        this.day = day;
        // Ids often differ in one digit. Multiplying by the golden ratio puts such neighbours far apart.
        this.spread = ((pump.id().hashCode() * 0x9E3779B97F4A7C15L) >>> 11) / (double) (1L << 53);
        this.offsetMs = (long) (spread * settings.staggerMs());
    }

    String id() {
        return pump.id();
    }

    boolean usesBroker() {
        return pump.device().kind() != DeviceKind.COAP;
    }

    long minOnMs() {
        return pump.limits().minOn().toMillis();
    }

    long minOffMs() {
        return pump.limits().minOff().toMillis();
    }

    int startsLeft(Calendar.Day of) {
        return pump.limits().startsLeft(ledger.startsIn(of));
    }

    /** Whether the plan can count on it. */
    boolean isDependable() {
        return !contact.isAway() && !meter.noPower;
    }

    /** Until when an open run counts without more news: to its lease's end, unless the pump may have lost power. */
    long creditedUntilMs(long nowMs) {
        if (holds.isLocal() && relay.running && !relay.vanished) {
            return nowMs;
        }
        return Math.min(nowMs, relay.vanished ? relay.vouchedMs : Math.max(relay.vouchedMs, relay.leaseEndMs));
    }

    boolean isFiltering(long nowMs) {
        return ledger.isOpen() && creditedUntilMs(nowMs) == nowMs;
    }

    long doneMs(Calendar.Day of, long nowMs) {
        return ledger.runMs(of, creditedUntilMs(nowMs));
    }

    long missingMs(long nowMs) {
        return day.minRunMs() - doneMs(day, nowMs);
    }

    /** As it reports, or its rated power where it has no meter. */
    long loadW(long nowMs) {
        if (!isFiltering(nowMs)) {
            return 0;
        }
        return meter.powerW == null ? pump.powerW() : Math.round(meter.powerW);
    }

    /** Has the pump wait for its offset, as after a restart, and then commands it. */
    void takeTurn(long nowMs) {
        turnMs = nowMs + offsetMs;
        contact.renewMs = turnMs;
    }

    void shift(long jumpMs) {
        ledger.shift(jumpMs);
        shiftTimers(jumpMs);
    }

    private void shiftTimers(long jumpMs) {
        relay.shift(jumpMs);
        contact.shift(jumpMs);
        holds.shift(jumpMs);
        meter.lowSinceMs = Times.shifted(meter.lowSinceMs, jumpMs);
        turnMs = Times.shifted(turnMs, jumpMs);
        unsaved = true;
    }

    Memory.OfPump toMemory() {
        return new Memory.OfPump(
                id(),
                contact.seqCeiling,
                day.date(),
                relay.running,
                relay.changedMs,
                relay.leaseEndMs,
                ledger.runEdges(),
                ledger.startTimes(),
                plan.edges(),
                holds.mode,
                holds.modeUntilMs,
                holds.localUntilMs,
                holds.dryRunMs,
                holds.dryRunW,
                meter.normalW);
    }

    /** @param aliveMs the last time at which the stored state is known to have held */
    void restore(Memory.OfPump stored, long aliveMs, long nowMs) {
        contact.seq = stored.seqCeiling();
        contact.seqCeiling = stored.seqCeiling();
        relay.running = stored.running();
        relay.changedMs = stored.changedMs();
        relay.leaseEndMs = stored.leaseEndMs();
        relay.sentLeaseEndMs = stored.leaseEndMs();
        relay.vouchedMs = Math.min(aliveMs, stored.leaseEndMs());
        ledger.restore(stored.runEdges(), stored.starts());
        plan = new PlannedRuns(stored.planEdges());
        holds.mode = stored.mode();
        holds.modeUntilMs = stored.modeUntilMs();
        holds.localUntilMs = stored.localUntilMs();
        holds.dryRunMs = stored.dryRunMs();
        holds.dryRunW = stored.dryRunW();
        meter.normalW = stored.normalW();
        // An OFF that was stored but never confirmed may not have been sent.
        relay.switching = !relay.running && ledger.isOpen() && relay.leaseEndMs > nowMs;
        meter.drewInThisRun = ledger.isOpen();
        if (nowMs < aliveMs) {
            // The clock is behind the one that stored this. Take it that no time has passed.
            boolean wasOpen = ledger.isOpen();
            ledger.closeRestored(relay.vouchedMs);
            shiftTimers(nowMs - aliveMs);
            if (wasOpen) {
                ledger.open(nowMs);
            }
        }
    }
}
