package poolshift.proof;

import static poolshift.proof.Scenario.HOUR;
import static poolshift.proof.Scenario.MINUTE;

import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import poolshift.control.api.Mode;
import poolshift.control.api.PumpView;
import poolshift.device.Model;
import poolshift.model.DeviceKind;
import poolshift.model.Pump;
import poolshift.proof.Facts.Heard;
import poolshift.proof.Facts.Move;
import poolshift.proof.Facts.Order;
import poolshift.proof.Spans.Span;
import poolshift.sim.device.PoolCondition;
import poolshift.sim.device.Quirk;
import poolshift.sim.pump.Cause;

/** One pump's facts as sets of times: when it ran, what held it, and when the gateway could reach it. */
final class Story {
    /** A stagger, a greeting and a message's way. */
    static final long TURN_MS = 62_000;

    static final long AT_ONCE_MS = 2000;
    /** Five times the scatter of the simulator's meters. */
    static final double METER_ERROR = 0.075;

    private static final long SETTLE_MS = 3 * MINUTE;
    /** To spare the card, an answer waits this long for a write to share. */
    private static final long UNSTORED_MS = 5000;

    private static final long HOLD_MS = 2 * HOUR;

    /** The two differ where the gateway cannot know just when something began or ended. */
    record Held(Spans surely, Spans maybe) {}

    /** What runs from start to end counts toward it. */
    record Day(LocalDate date, long startMs, long openMs, long closeMs, long endMs) {}

    final Scenario scenario;
    final Pump pump;
    final Facts all;
    final Facts.OfPump facts;
    final List<Day> days = new ArrayList<>();

    final Spans running;
    final Spans window;
    final Spans service;
    final Held byHand;

    /** The reports that showed a change which no person made, and named no cause. */
    final List<Heard> takenForAPerson = new ArrayList<>();

    /** When a pool's own controller was in charge: against frost, or for its spa or in service mode, or cooling down. */
    final Held byDevice;

    final Spans freeze;
    final Spans coolDown;

    final Spans maybeDry;
    final Held orderedOn;
    final Held orderedOff;
    final Spans frost;
    final Held optedOut;
    /** When a limit may keep it off, with the time just before and after. */
    final Spans maybeLimited;

    /** When its own link or power was failing, or had just been. */
    final Spans badLink;
    /** The same, or the gateway was down or its clock wrong. */
    final Spans outOfTouch;

    final Spans removed;
    /** When a start would fail, and for as long after as the rest may last that failed starts have earned. */
    final Spans backedOff;

    Story(Scenario scenario, Facts all, List<Event> events, int index) {
        this.scenario = scenario;
        this.all = all;
        pump = scenario.fleet().get(index);
        facts = all.pumps.get(index);
        for (int day = -1; day <= Scenario.DAYS; day++) {
            LocalDate date = scenario.firstDay().plusDays(day);
            days.add(new Day(
                    date, endMs(date.minusDays(1)), at(date, pump.window().fromMinute()), closeMs(date), endMs(date)));
        }
        window = pump.closed() ? Spans.NONE : Spans.of(days, day -> new Span(day.openMs(), day.closeMs()));
        running = Spans.of(facts.moves, move -> new Span(move.timeMs(), move.on() ? nextMoveMs(move) : 0));
        // After noise, the next interval's command finds the pump. After a will, only its own word does.
        badLink = spans(facts.cutOff)
                .or(
                        spans(facts.resets),
                        spans(facts.disobedient)
                                .or(spans(facts.breakerOpen))
                                .plus(scenario.settings().slotMs()),
                        spans(facts.noisy).plus(scenario.settings().slotMs() + FieldPump.LATEST_MESSAGE_MS),
                        Spans.of(facts.willsHeard, willMs -> new Span(willMs, firstHeardMs(willMs))))
                .plus(SETTLE_MS);
        outOfTouch =
                badLink.or(spans(all.gatewayDown).plus(SETTLE_MS), wrongClock().plus(SETTLE_MS));
        removed = spans(facts.removed);
        backedOff = backedOff();
        service = ordered(Mode.SERVICE, facts.orders).surely();
        orderedOn = ordered(Mode.ON, facts.orders);
        orderedOff = ordered(Mode.OFF, facts.orders);
        freeze = spans(facts.spellsOf(PoolCondition.FREEZE));
        coolDown = coolDown();
        byDevice = byDevice();
        byHand = new Held(surelyByHand(), maybeByHand().or(byDevice.maybe()));
        maybeDry = Spans.of(facts.dry, dry -> new Span(dry.fromMs(), nextAutoMs(dry.untilMs() + SETTLE_MS)));
        frost = pump.frost() && !pump.closed() ? spans(all.frosts) : Spans.NONE;
        optedOut = optedOut();
        maybeLimited = events.stream()
                .filter(event -> event.isLimit() && mayShed(event))
                .map(limit ->
                        underLimit(limit, limit.maybe().plus(limit.returnMs()).or(approaching(limit))))
                .reduce(Spans.NONE, Spans::or);
    }

    // Groups and limits

    /** When the fleet file had it in this group or below. */
    Spans in(String path) {
        return in(facts, path);
    }

    private Spans in(Facts.OfPump of, String path) {
        List<Span> spells = new ArrayList<>();
        for (int i = 0; i < of.groups.size(); i++) {
            if (path.isEmpty() || (of.groups.get(i).path() + "/").startsWith(path + "/")) {
                long untilMs = i + 1 < of.groups.size()
                        ? of.groups.get(i + 1).timeMs()
                        : scenario.endMs() + Scenario.FOR_EVER_MS;
                spells.add(new Span(of.groups.get(i).timeMs(), untilMs));
            }
        }
        return spans(spells);
    }

    /** The most that it may count for against a limit. */
    long mostW() {
        return mostW(pump, facts);
    }

    private long mostW(Pump row, Facts.OfPump of) {
        return of.metered ? Math.round(scenario.drawW(row) * (1 + METER_ERROR)) : row.powerW();
    }

    /** Whether the limit is too low for all of its pumps together. */
    boolean mayShed(Event limit) {
        return limit.watts()
                < IntStream.range(0, all.pumps.size())
                        .filter(i -> in(all.pumps.get(i), limit.path()).lengthMs() > 0)
                        .mapToLong(i -> mostW(scenario.fleet().get(i), all.pumps.get(i)))
                        .sum();
    }

    /** When a start may be too near a limit for its shortest run. */
    Spans approaching(Event limit) {
        return limit.before(Event.LEAD_MS + pump.limits().minOn().toMillis());
    }

    /** Those of some times in which the limit may bear on it. */
    Spans underLimit(Event limit, Spans times) {
        Spans under = times.and(in(limit.path()));
        if (limit.isEmergency()) {
            return under;
        }
        // An opt-out that ends before the limit begins is none.
        return under.except(spans(optedOut.surely().parts().stream()
                .filter(spell -> spell.untilMs() > limit.startMs())
                .toList()));
    }

    /** When it may run whatever this limit says. */
    Spans maybeExempt(Event limit) {
        return limit.isEmergency() ? maybeForced() : maybeForced().or(optedOut.maybe());
    }

    /** Whether its hours would surely still fit after such a wait, and the gateway knew so. */
    boolean couldWait(long timeMs, long waitMs) {
        return !scenario.settings().protection().makeUp()
                && days.stream()
                        .anyMatch(day -> day.openMs() <= timeMs
                                && !outOfTouch.or(removed).meets(day.startMs(), timeMs + TURN_MS)
                                && timeMs
                                                + waitMs
                                                + pump.minRun().toMillis()
                                                - running.between(day.startMs(), timeMs)
                                                        .lengthMs()
                                        < day.closeMs());
    }

    /** It outlasts an order to be on or off. */
    private Held optedOut() {
        return ordered(
                Mode.OPT_OUT,
                facts.orders.stream()
                        .filter(order -> order.mode() == Mode.OPT_OUT || order.mode() == Mode.AUTO)
                        .toList());
    }

    // Faults

    /** A start has failed if the motor does not turn 5 minutes later, through no doing of the gateway's or a person's. */
    private Spans backedOff() {
        List<Span> rests = new ArrayList<>();
        Spans faults = spans(facts.brownOuts).or(spans(facts.disobedient), spans(facts.cutOff), spans(facts.noisy));
        int failed = 0;
        long leaseEndMs = 0;
        long lastMs = 0;
        for (Facts.Issued sent : facts.issued) {
            long timeMs = sent.timeMs();
            boolean starts = sent.on()
                    && timeMs > lastMs + MINUTE
                    && (timeMs >= leaseEndMs || !running.holds(timeMs - 5 * MINUTE));
            leaseEndMs = timeMs + sent.leaseMs();
            boolean held = Spans.of(timeMs + AT_ONCE_MS, timeMs + 5 * MINUTE)
                            .except(running)
                            .lengthMs()
                    == 0;
            if (sent.on() && held && !outOfTouch.meets(timeMs, timeMs + 6 * MINUTE)) {
                failed = 0;
            } else if (starts && faults.meets(timeMs, timeMs + 5 * MINUTE)) {
                lastMs = timeMs;
                failed++;
                long restMs = failed == 1 ? MINUTE : failed == 2 ? 15 * MINUTE : failed == 3 ? HOUR : 24 * HOUR;
                rests.add(new Span(timeMs, latestEndMs(firstHeardMs(timeMs + AT_ONCE_MS), restMs + SETTLE_MS)));
            }
        }
        return spans(rests);
    }

    /** Whether it was so long unheard, by the gateway's clock, that only its uptime could show that it had power. */
    boolean mayHaveLostPower(Span unheard) {
        return !facts.tellsUptime && unheard.lengthMs() + misdatedMs(unheard.fromMs(), unheard.untilMs()) > 2 * HOUR;
    }

    /** Each time in which the gateway or the link was down, from the last stored word before it to the first after. */
    List<Span> unheard() {
        long slotMs = scenario.settings().slotMs();
        return spans(all.gatewayDown).or(spans(facts.cutOff)).parts().stream()
                .map(gap -> new Span(lastNewsMs(gap.fromMs()) - slotMs, firstHeardMs(gap.untilMs())))
                .toList();
    }

    /** Whether a breaker closed then after a spell that no meter can have shown. */
    boolean isUnseenBreaker(Move move) {
        long noticeMs = scenario.settings().slotMs() + 5 * MINUTE;
        return move.cause() == Cause.BREAKER
                && facts.breakerOpen.stream()
                        .anyMatch(open -> Math.abs(open.untilMs() - move.timeMs()) < AT_ONCE_MS
                                && (!facts.metered || open.lengthMs() < noticeMs));
    }

    /** Whether the relay can run on past any lease: it has no timer, a coarse one, or one that a boot undoes. */
    boolean mayRunUnleased() {
        Model relay = scenario.relays().get(pump.id());
        return relay != null
                && (relay.kind.leaseSetting() != null
                        || relay.has(Quirk.IGNORES_ON_TIME)
                        || relay.has(Quirk.CANNOT_BE_ASKED)
                        || relay.has(Quirk.RESTORES_STATE)
                        || (relay.kind == DeviceKind.TASMOTA && relay != Model.TASMOTA_BOOTS_OFF));
    }

    static Spans spans(List<Span> list) {
        return Spans.of(list, span -> span);
    }

    // The calendar, worked out afresh

    private long at(LocalDate date, int minute) {
        ZoneId zone = scenario.settings().zone();
        return ZonedDateTime.of(date.atStartOfDay().plusMinutes(minute), zone)
                .toInstant()
                .toEpochMilli();
    }

    private long closeMs(LocalDate date) {
        return at(date, pump.window().untilMinute());
    }

    private long endMs(LocalDate date) {
        return Math.max(closeMs(date), scenario.midnightMs(date.plusDays(1)));
    }

    // Holds

    private Held ordered(Mode mode, List<Order> orders) {
        List<Span> surely = new ArrayList<>();
        List<Span> maybe = new ArrayList<>();
        for (int i = 0; i < orders.size(); i++) {
            Order order = orders.get(i);
            long nextMs = i + 1 < orders.size() ? orders.get(i + 1).timeMs() : scenario.endMs();
            long lengthMs = mode == Mode.SERVICE ? Scenario.FOR_EVER_MS : order.lengthMs();
            if (order.mode() == mode) {
                surely.add(new Span(order.timeMs(), Math.min(nextMs, earliestEndMs(order.timeMs(), lengthMs))));
                maybe.add(new Span(order.timeMs(), Math.min(nextMs, latestEndMs(order.timeMs(), lengthMs))));
            }
        }
        return new Held(spans(surely), spans(maybe));
    }

    /** From an OFF that came while the heater burnt. */
    private Spans coolDown() {
        Spans heating = spans(facts.spellsOf(PoolCondition.HEATING)).and(running);
        return Spans.of(facts.issued, sent -> {
            boolean delayed = !sent.on() && heating.meets(sent.timeMs(), sent.timeMs() + 2 * TURN_MS);
            return new Span(sent.timeMs(), delayed ? sent.timeMs() + 5 * MINUTE + 2 * TURN_MS : 0);
        });
    }

    /** A controller says only once that a hold begins or ends. If that is lost, nothing is sure from then on. */
    private Held byDevice() {
        List<Span> spells = Stream.of(PoolCondition.FREEZE, PoolCondition.SPA, PoolCondition.SERVICE_MODE)
                .flatMap(condition -> facts.spellsOf(condition).stream())
                .toList();
        Spans noisy = spans(facts.noisy);
        Spans unheard = Spans.of(
                Stream.concat(spells.stream(), coolDown.parts().stream()).toList(),
                spell -> new Span(
                        spell.fromMs(), noisy.meets(spell.fromMs(), spell.untilMs() + TURN_MS) ? scenario.endMs() : 0));
        // An ON that was on its way, or a person, ends the use of the spa.
        Spans spa = Spans.of(
                facts.spellsOf(PoolCondition.SPA),
                spell -> new Span(
                        spell.fromMs(),
                        running.between(spell.fromMs() + 1, spell.untilMs()).parts().stream()
                                .mapToLong(Span::fromMs)
                                .findFirst()
                                .orElse(spell.untilMs())));
        Spans held = spa.or(freeze.and(running), spans(facts.spellsOf(PoolCondition.SERVICE_MODE)));
        return new Held(
                held.after(5000).except(outOfTouch, removed.plus(TURN_MS), unheard),
                spans(spells).or(coolDown).plus(TURN_MS).or(unheard));
    }

    /** A press that the gateway heard of at once, and that crossed no command. */
    private Spans surelyByHand() {
        return Spans.of(facts.moves, move -> {
            long timeMs = move.timeMs();
            boolean seen = move.cause() == Cause.LOCAL
                    && !outOfTouch.or(removed, byDevice.maybe()).meets(timeMs, timeMs + 3 * AT_ONCE_MS)
                    && facts.issued.stream().noneMatch(sent -> Math.abs(sent.timeMs() - timeMs) < 100);
            return new Span(timeMs, seen ? Math.min(nextAutoMs(timeMs), earliestEndMs(timeMs, HOLD_MS)) : 0);
        });
    }

    /** A report that names a person, or that shows a change whose own report was lost. */
    private Spans maybeByHand() {
        List<Span> holds = new ArrayList<>();
        Heard before = null;
        for (Heard heard : facts.heard) {
            boolean unexplained = heard.cause() == null
                    && before != null
                    && (before.on() != heard.on() || tellsOfAPress(heard))
                    && wasOwnDoing(heard)
                    && !isExplainedAfter(heard);
            if (heard.cause() == Cause.LOCAL || unexplained) {
                long endMs = Math.min(nextAutoMs(heard.arrivedMs()), latestEndMs(heard.arrivedMs(), HOLD_MS));
                holds.add(new Span(heard.madeMs(), endMs));
            }
            if (unexplained && lastMoveBy(heard.madeMs()).cause() != Cause.LOCAL) {
                takenForAPerson.add(heard);
            }
            before = before == null || heard.madeMs() >= before.madeMs() ? heard : before;
        }
        return spans(holds);
    }

    /** The switch before it may have been told only by a retained state, which is not among the reports. */
    private boolean tellsOfAPress(Heard heard) {
        Move last = lastMoveBy(heard.madeMs());
        return last != null && last.cause() == Cause.LOCAL && last.timeMs() == heard.madeMs();
    }

    /** Unless messages are lost, a device that restarts or protects its pump says so just after the change. */
    private boolean isExplainedAfter(Heard heard) {
        Cause cause = lastMoveBy(heard.madeMs()).cause();
        return (cause == Cause.PROTECTION || cause == Cause.BOOT)
                && !spans(facts.noisy)
                        .or(spans(all.gatewayDown))
                        .meets(heard.madeMs() - TURN_MS, heard.arrivedMs() + TURN_MS);
    }

    private boolean wasOwnDoing(Heard heard) {
        Move last = lastMoveBy(heard.madeMs());
        // A timer that was left in a relay may end a run by hand, and nothing tells that from a hand.
        Move before = last == null ? null : lastMoveBy(last.timeMs() - 1);
        boolean leftTimer = before != null && before.cause() == Cause.LOCAL && last.cause() == Cause.LEASE;
        return last != null && (isOwnDoing(last) || leftTimer);
    }

    static boolean isOwnDoing(Move move) {
        return move.cause() != Cause.COMMAND && move.cause() != Cause.LEASE;
    }

    long nextAutoMs(long afterMs) {
        return facts.orders.stream()
                .filter(order -> order.mode() == Mode.AUTO && order.timeMs() >= afterMs)
                .mapToLong(Order::timeMs)
                .findFirst()
                .orElse(scenario.endMs());
    }

    /** From when the operator was told of a dry-run stop until they cleared it. */
    Spans stoppedAsDry() {
        return Spans.of(facts.dryStops, stopMs -> new Span(stopMs, nextAutoMs(stopMs)));
    }

    /** What may keep it running whatever its window, hours and the limit say. */
    Spans maybeForced() {
        return orderedOn.maybe().or(frost, byHand.maybe());
    }

    /** What may keep it from running. */
    Spans maybeStopped() {
        return service.or(orderedOff.maybe(), maybeDry, maybeLimited, removed);
    }

    // The clock

    Spans wrongClock() {
        return Spans.of(all.wrongClock, Facts.Doubt::span);
    }

    long clockErrorMs(long timeMs) {
        return errorMs(all.wrongClock, timeMs, timeMs);
    }

    /** By how much the gateway may misjudge the time between two moments, having restarted on a wrong clock. */
    long misdatedMs(long fromMs, long toMs) {
        return errorMs(all.misdatedRestarts, fromMs, toMs);
    }

    static long errorMs(List<Facts.Doubt> doubts, long fromMs, long toMs) {
        return doubts.stream()
                .filter(doubt ->
                        doubt.span().fromMs() <= toMs && fromMs <= doubt.span().untilMs())
                .mapToLong(Facts.Doubt::errorMs)
                .sum();
    }

    long earliestEndMs(long fromMs, long lengthMs) {
        return fromMs + lengthMs - misdatedMs(fromMs, fromMs + lengthMs);
    }

    long latestEndMs(long fromMs, long lengthMs) {
        long endMs = fromMs + lengthMs;
        while (endMs < fromMs + lengthMs + misdatedMs(fromMs, endMs)) {
            endMs = fromMs + lengthMs + misdatedMs(fromMs, endMs);
        }
        return endMs;
    }

    // What the gateway had been told

    Move lastMoveBy(long timeMs) {
        Move last = null;
        for (Move move : facts.moves) {
            last = move.timeMs() <= timeMs ? move : last;
        }
        return last;
    }

    long nextMoveMs(Move move) {
        int next = facts.moves.indexOf(move) + 1;
        return next < facts.moves.size() ? facts.moves.get(next).timeMs() : scenario.endMs();
    }

    /** When the first report made from this time on arrived. */
    long firstHeardMs(long madeFromMs) {
        for (Heard heard : facts.heard) {
            if (heard.madeMs() >= madeFromMs) {
                return heard.arrivedMs();
            }
        }
        return scenario.endMs();
    }

    /** The same, but for one that the gateway took with it as it died. */
    long firstStoredMs(long madeFromMs) {
        long heardMs = firstHeardMs(madeFromMs);
        return all.gatewayDown.stream()
                .filter(down -> heardMs <= down.fromMs() && down.fromMs() <= heardMs + UNSTORED_MS)
                .mapToLong(down -> firstHeardMs(down.fromMs()))
                .findFirst()
                .orElse(heardMs);
    }

    /** When the report that was the last to arrive by this time was made. */
    long lastNewsMs(long timeMs) {
        long madeMs = scenario.startMs();
        for (Heard heard : facts.heard) {
            if (heard.arrivedMs() > timeMs) {
                break;
            }
            madeMs = heard.madeMs();
        }
        return madeMs;
    }

    /** Whether it was the pump's own doing, and the gateway's last news at that time was older. */
    boolean wasUnknown(Move move, long atMs) {
        return isOwnDoing(move) && lastNewsMs(atMs) < move.timeMs();
    }

    /** Whether an old report with no {@code seq} to date it by came in this time, and told of the wrong state. */
    boolean wasMisled(long fromMs, long toMs) {
        return facts.heard.stream()
                .anyMatch(heard -> !heard.hasSeq()
                        && fromMs <= heard.arrivedMs()
                        && heard.arrivedMs() <= toMs
                        && heard.on() != running.holds(heard.arrivedMs()));
    }

    /** Whether the gateway died in this time before it had stored the answer to its last command. */
    boolean lostAnAnswer(long fromMs, long toMs) {
        for (Span down : all.gatewayDown) {
            if (down.fromMs() <= toMs && fromMs <= down.untilMs()) {
                long askedMs = facts.issued.stream()
                        .mapToLong(Facts.Issued::timeMs)
                        .filter(timeMs -> timeMs <= down.fromMs())
                        .max()
                        .orElse(0);
                if (firstHeardMs(askedMs) > down.fromMs() - UNSTORED_MS) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Empty while it is not in the fleet file. A row keeps its name when its id changes. */
    Optional<PumpView> viewIn(Facts.Shown shown) {
        return shown.snapshot().pumps().stream()
                .filter(view -> view.pump().name().equals(pump.name()))
                .findFirst();
    }
}
