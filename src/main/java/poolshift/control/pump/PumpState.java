package poolshift.control.pump;

import static poolshift.control.api.SavedState.NEVER;

import java.util.List;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.Cutoff;
import poolshift.control.api.DayResult;
import poolshift.control.api.Mode;
import poolshift.control.time.Calendar;
import poolshift.control.time.Times;
import poolshift.control.time.WakeTimer;
import poolshift.model.DeviceKind;
import poolshift.model.GridEvent;
import poolshift.model.Pump;

/**
 * All that the controller knows of one pump. Each field, here and in its parts, is written only by the class that
 * declares it, and other packages can change a pump only through the public verbs.
 */
public final class PumpState {
    Pump pump;
    /** Kept, since it is compared with the stored one at every look. */
    final String relayKey;

    Calendar.Day day;

    /** A fixed share from 0 to 1, which spreads the fleet's switching and its fallback runs. */
    final double spread;

    /** How long after an interval's start this pump switches. */
    final long offsetMs;

    final Ledger ledger = new Ledger();
    final Starts starts = new Starts();
    final Relay relay = new Relay();
    final Lease lease = new Lease();
    final DeviceSession session = new DeviceSession();
    final Meter meter = new Meter();
    final Holds holds = new Holds();
    final MotorGuard guard = new MotorGuard();

    PlannedRuns plan;
    Decision decision = Decision.PLANNED_OFF;

    /** No switch comes before this, so that pumps released together do not switch together. */
    long turnMs = NEVER;

    Cutoff cutoff = Cutoff.NONE;

    /** What it will miss today as things stand; 0 unless it is at risk. */
    private long shortMs;

    /** What is added to the hours of its day, for those that it missed before. */
    long makeUpMs;

    private boolean restored;

    /** For a pump that has left the fleet in mid-run, until when the gateway tries to stop it. */
    private long leavingUntilMs = NEVER;

    PumpState(Pump pump, Calendar.Day day, PlannedRuns plan, ControlSettings settings) {
        this.plan = plan;
        this.pump = pump;
        relayKey = pump.relayKey();
        this.day = day;
        // Ids often differ in one digit. Multiplying by the golden ratio puts such neighbours far apart.
        this.spread = ((pump.id().hashCode() * 0x9E3779B97F4A7C15L) >>> 11) / (double) (1L << 53);
        this.offsetMs = (long) (spread * settings.staggerMs());
    }

    public String id() {
        return pump.id();
    }

    public Pump pump() {
        return pump;
    }

    public Calendar.Day day() {
        return day;
    }

    public PlannedRuns plan() {
        return plan;
    }

    public Decision decision() {
        return decision;
    }

    public Holds holds() {
        return holds;
    }

    public Meter meter() {
        return meter;
    }

    public DeviceSession session() {
        return session;
    }

    public MotorGuard guard() {
        return guard;
    }

    public long offsetMs() {
        return offsetMs;
    }

    public long turnMs() {
        return turnMs;
    }

    public boolean isAtRisk() {
        return shortMs > 0;
    }

    public long shortMs() {
        return shortMs;
    }

    public double spread() {
        return spread;
    }

    public Cutoff cutoff() {
        return cutoff;
    }

    /** Whether an event is a limit that may stop this pump, at this time or when it begins. */
    public boolean isBoundBy(GridEvent event, long nowMs) {
        return event.isLimit() && (event.emergency() || holds.optOutUntilMs <= Math.max(nowMs, event.startMs()));
    }

    /** What it counts for against a limit: its rated power, or more where its meter says so. */
    public long drawW() {
        return Math.max(pump.powerW(), Math.round(meter.highW(pump.powerW())));
    }

    /** Until when it may go on running if no command reaches it. */
    public long mayRunUntilMs() {
        boolean stops = pump.device().kind().keepsItsLease() && !session.disobeys && !meter.isWelded();
        return !mayDraw() ? NEVER : stops ? lease.latestEndMs : GridEvent.OPEN_END;
    }

    /** Its energy in a time that has passed, by its runs and its usual power. */
    public double creditedWattMs(long fromMs, long untilMs) {
        double powerW = meter.normalW > 0 ? meter.normalW : pump.powerW();
        return powerW * ledger.runMs(fromMs, untilMs, creditedUntilMs(untilMs));
    }

    /** As last commanded or reported. */
    public boolean isRunning() {
        return relay.running;
    }

    public boolean mayDraw() {
        return relay.running || relay.switching || meter.isWelded();
    }

    public List<Long> ranEdgesMs() {
        return ledger.edges();
    }

    boolean usesBroker() {
        return pump.device().kind() != DeviceKind.COAP;
    }

    public long minOnMs() {
        return pump.limits().minOn().toMillis();
    }

    public long minOffMs() {
        return pump.limits().minOff().toMillis();
    }

    /** For a pump that runs, when its motor may stop. */
    public long shortestRunEndMs() {
        return relay.changedMs + minOnMs();
    }

    /** For a pump that stands, when its motor may start. */
    public long restedMs() {
        return relay.changedMs + guard.restMs(minOffMs());
    }

    public int startsIn(Calendar.Day of) {
        return starts.countIn(of);
    }

    public int startsLeft(Calendar.Day of) {
        return pump.limits().startsLeft(starts.countIn(of));
    }

    /** Whether the plan can count on it. One whose starts fail keeps the rest of them for when its hours cannot wait. */
    public boolean isDependable() {
        return stopsWhenTold() && !meter.noPower && !guard.keepsFailing();
    }

    /** Whether a limit can count on it. */
    public boolean stopsWhenTold() {
        return !session.isOutOfReach() && !session.disobeys && !meter.isWelded() && !guard.keepsRestarting();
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
    public boolean isTurning(long nowMs) {
        return isFiltering(nowMs) || (ledger.isOpen() && relay.isStopping() && relay.inSight);
    }

    public long doneMs(Calendar.Day of, long nowMs) {
        return ledger.runMs(of.startMs(), of.endMs(), creditedUntilMs(nowMs));
    }

    public long missingMs(long nowMs) {
        return day.minRunMs() - doneMs(day, nowMs);
    }

    /** As it reports, or its rated power where it has no meter. */
    public long loadW(long nowMs) {
        if (!isTurning(nowMs)) {
            return Math.round(meter.weldedW());
        }
        return meter.powerW == null ? pump.powerW() : Math.round(meter.powerW);
    }

    public void decide(Decision decided, Cutoff byLimit) {
        cutoff = byLimit;
        decision = decided;
    }

    public void assess(long willMissMs) {
        shortMs = willMissMs;
    }

    public void order(Mode mode, long untilMs, long nowMs) {
        holds.order(mode, untilMs);
        if (mode == Mode.AUTO) {
            guard.forgive();
        }
        turnMs = NEVER;
        session.renewBy(nowMs);
    }

    /** A pump that joins late, after its turn in this interval, waits for another. */
    public void adoptPlan(PlannedRuns newer, boolean joinsLate, long nowMs) {
        assert newer.edges().size() % 2 == 0 : "a planned run has no end";
        plan = newer;
        turnMs = joinsLate ? Math.max(turnMs, nowMs + offsetMs) : turnMs;
    }

    /** Sums up the day, and begins the next. */
    public DayResult endDay(Calendar.Day next, ControlSettings settings, long nowMs) {
        assert next.holds(nowMs) && !day.holds(nowMs) : "its day is not over";
        long doneMs = doneMs(day, nowMs);
        DayResult result = new DayResult(
                day.date(),
                id(),
                Times.hours(doneMs),
                Times.hours(day.minRunMs()),
                starts.countIn(day),
                day.minRunMs() - doneMs < settings.toleranceMs());
        // A window that closed before the gateway ever saw the pump was not missed.
        boolean missed = !result.complete() && (restored || isAtRisk());
        makeUpMs = missed && settings.protection().makeUp() ? day.minRunMs() - doneMs : 0;
        day = next.longerBy(makeUpMs);
        ledger.forgetOld();
        starts.forgetOld();
        shortMs = 0;
        return result;
    }

    /** Ends the holds and time-outs that are up, and says whether a hold was among them. */
    public boolean passTime(WakeTimer now, ControlSettings settings) {
        boolean released = holds.expire(now);
        if (released) {
            takeTurn(now.nowMs);
        }
        session.checkPatience(now, relay.switching, settings);
        if (session.silent) {
            loseSight();
        }
        return released;
    }

    public void ringForTimeOuts(WakeTimer now, ControlSettings settings) {
        session.ringForTimeOuts(now, settings);
        now.ringAt(lease.earliestEndMs);
        now.ringAt(day.endMs());
    }

    /** Takes a changed row of the fleet file. What was learnt of another motor no longer holds. */
    void edit(Pump edited, Calendar.Day today, long nowMs) {
        assert edited.relayKey().equals(relayKey) : "the row is another pump's";
        if (edited.powerW() != pump.powerW()) {
            meter.motorReplaced();
        }
        pump = edited;
        day = today.longerBy(makeUpMs);
        takeTurn(nowMs);
    }

    void restore(long savedMakeUpMs) {
        restored = true;
        makeUpMs = Math.max(0, savedMakeUpMs);
        day = day.longerBy(makeUpMs);
    }

    void leave(long nowMs) {
        leavingUntilMs = nowMs + Times.DAY_MS;
    }

    public boolean isLeaving() {
        return leavingUntilMs != NEVER;
    }

    /** Whether a leaving pump has stopped, or is out of our hands, or has been tried for long enough. */
    public boolean hasLeft(WakeTimer now) {
        if (isLeaving() && now.reached(leavingUntilMs)) {
            relay.confirmed(false, now.nowMs);
            lease.hold(NEVER);
            return true;
        }
        // Only our own protocol makes sure that a lease ends a run.
        boolean vouched =
                Boolean.FALSE.equals(relay.reportedOn) || pump.device().kind().isNative();
        return isLeaving() && ((decision.on && decision.isLeftAlone()) || (vouched && !mayDraw()));
    }

    /** Has the pump wait for its offset, as after a restart, and then commands it. A turn to come is not put off. */
    public void takeTurn(long nowMs) {
        turnMs = turnMs > nowMs ? turnMs : nowMs + offsetMs;
        session.renewAt(turnMs);
    }

    void loseSight() {
        relay.loseSight();
        meter.dropSuspicions();
    }

    void offerLease(long endMs, boolean first) {
        assert relay.running : "only a run has a lease";
        lease.offer(endMs, first);
        ledger.presumeAtMost(endMs);
    }

    void holdLease(long endMs) {
        assert relay.running : "only a run has a lease";
        lease.hold(endMs);
        ledger.presume(endMs);
    }

    /** A run that a person began has no lease, and lasts until someone ends it. */
    void runUnleased(long nowMs) {
        holdLease(nowMs + 366 * Times.DAY_MS);
    }

    void shift(long jumpMs, Calendar.Day today) {
        day = today.equals(day) ? day : today.longerBy(makeUpMs);
        lease.shift(jumpMs);
        ledger.shift(jumpMs);
        starts.shift(jumpMs);
        relay.shift(jumpMs);
        session.shift(jumpMs);
        holds.shift(jumpMs);
        meter.shift(jumpMs);
        leavingUntilMs = Times.shifted(leavingUntilMs, jumpMs);
        turnMs = Times.shifted(turnMs, jumpMs);
    }
}
