package poolshift.control;

import static poolshift.control.SavedState.NEVER;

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
    final Starts starts = new Starts();
    final Relay relay = new Relay();
    final DeviceSession session = new DeviceSession();
    final Meter meter = new Meter();
    final Holds holds = new Holds();

    PlannedRuns plan = PlannedRuns.NONE;
    Decision decision = Decision.PLANNED_OFF;

    /** No switch comes before this, so that pumps released together do not switch together. */
    long turnMs = NEVER;

    /** Whether the fleet's limit has no room for it. */
    boolean shed;
    /** Whether the fleet's limit is expected to cost it hours. */
    boolean starved;

    boolean atRisk;

    // Kept here for the roster, the sums over the fleet, the alerts and the snapshots.
    long wakeMs;
    boolean due;
    long countedLoadW;
    long countedDrawW;
    boolean hasAlerts;
    Explainer.@Nullable Risk wordedRisk;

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
        return pump.limits().startsLeft(starts.countIn(of));
    }

    /** Whether the plan can count on it. */
    boolean isDependable() {
        return !session.isOutOfReach() && !session.disobeys && !meter.noPower;
    }

    /** Until when an open run counts without more news: to its lease's end, unless the pump may have lost power. */
    long creditedUntilMs(long nowMs) {
        return Math.min(nowMs, relay.vanished ? ledger.vouchedMs : Math.max(ledger.vouchedMs, ledger.presumedMs));
    }

    /** Whether its hours are growing. */
    boolean isFiltering(long nowMs) {
        return ledger.isOpen() && !relay.vanished && creditedUntilMs(nowMs) == nowMs;
    }

    /** Whether its motor turns, by its own last word. */
    boolean isTurning(long nowMs) {
        return isFiltering(nowMs) || (ledger.isOpen() && relay.isStopping() && relay.inSight);
    }

    long doneMs(Calendar.Day of, long nowMs) {
        return ledger.runMs(of, creditedUntilMs(nowMs));
    }

    long missingMs(long nowMs) {
        return day.minRunMs() - doneMs(day, nowMs);
    }

    /** As it reports, or its rated power where it has no meter. */
    long loadW(long nowMs) {
        if (!isTurning(nowMs)) {
            return 0;
        }
        return meter.powerW == null ? pump.powerW() : Math.round(meter.powerW);
    }

    /** Has the pump wait for its offset, as after a restart, and then commands it. A turn to come is not put off. */
    void takeTurn(long nowMs) {
        turnMs = turnMs > nowMs ? turnMs : nowMs + offsetMs;
        session.renewMs = turnMs;
    }

    void loseSight() {
        relay.inSight = false;
        meter.lowSinceMs = NEVER;
    }

    void regainSight() {
        relay.inSight = true;
    }

    void offerLease(long endMs, boolean first) {
        relay.offerLease(endMs, first);
        ledger.presumedMs = Math.min(ledger.presumedMs, endMs);
    }

    void holdLease(long endMs) {
        relay.holdLease(endMs);
        ledger.presumedMs = endMs;
    }

    /** A run that a person began has no lease, and lasts until someone ends it. */
    void runUnleased(long nowMs) {
        holdLease(nowMs + 366 * Times.DAY_MS);
    }

    void shift(long jumpMs) {
        ledger.shift(jumpMs);
        starts.shift(jumpMs);
        relay.shift(jumpMs);
        session.shift(jumpMs);
        holds.shift(jumpMs);
        meter.lowSinceMs = Times.shifted(meter.lowSinceMs, jumpMs);
        turnMs = Times.shifted(turnMs, jumpMs);
    }
}
