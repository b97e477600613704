package poolshift.proof;

import static poolshift.proof.Scenario.MINUTE;
import static poolshift.proof.Story.AT_ONCE_MS;
import static poolshift.proof.Story.METER_ERROR;
import static poolshift.proof.Story.TURN_MS;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import poolshift.control.api.Reason;
import poolshift.model.DeviceKind;
import poolshift.proof.Spans.Span;
import poolshift.sim.pump.Cause;

/** Each limit, both ways: its group keeps under it by what the motors draw, and no pump stands that it had room for. */
final class LimitCheck {
    private static final long PRIMING_MS = 2 * MINUTE;
    /** A Zigbee timer is never shortened. */
    private static final long ZIGBEE_LEASE_MS = 6_500_000;

    /** So many watts in these times. */
    record Load(Spans times, long watts) {}

    private final List<Story> fleet;
    private final List<Event> limits;
    private final Verdict verdict;
    private final Map<Story, Spans> measured = new HashMap<>();

    LimitCheck(List<Story> fleet, List<Event> events, Verdict verdict) {
        this.fleet = fleet;
        this.verdict = verdict;
        limits = events.stream().filter(Event::isLimit).toList();
        fleet.forEach(story -> measured.put(story, measured(story)));
    }

    void check() {
        limits.forEach(this::holds);
        if (!limits.isEmpty()) {
            fleet.forEach(this::getsItsRoom);
        }
    }

    private void holds(Event limit) {
        verdict.count("limits");
        boolean announced = limit.startMs() - limit.call().timeMs() >= Event.LEAD_MS + TURN_MS;
        if (announced) {
            verdict.count("limits announced in time");
        }
        Function<Story, Spans> inTouch = story -> story.running.except(story.outOfTouch);
        Spans over = excess(limit, inTouch, inTouch, this::known);
        Spans fromTheFirst = announced ? over.between(limit.startMs(), limit.startMs() + AT_ONCE_MS) : Spans.NONE;
        Spans wrong = over.after(AT_ONCE_MS).or(fromTheFirst);
        verdict.forbid(fleet.get(0), wrong, "a group broke its limit " + limit.id());

        // An OFF is given up after 14 s, and then the others must make way.
        Spans noWay = excess(limit, story -> inTouch.apply(story).or(leased(story)), inTouch, this::known)
                .after(TURN_MS)
                .except(wrong);
        verdict.forbid(fleet.get(0), noWay, "no way was made for a pump out of reach under " + limit.id());

        Function<Story, Spans> told = story -> told(story, limit);
        Spans unattended = excess(limit, told, told, this::known).except(over, noWay);
        verdict.forbid(fleet.get(0), unattended, "leases ran on into the limit " + limit.id());

        Function<Story, Spans> running = story -> story.running;
        Spans known = excess(limit, running, running, this::known);
        known.after(AT_ONCE_MS)
                .except(wrong, noWay, unattended)
                .parts()
                .forEach(unused -> verdict.excuse(Excuse.OVER_LIMIT_OUT_OF_TOUCH));
        excess(limit, running, running, story -> List.of(new Load(story.running, story.scenario.drawW(story.pump))))
                .except(known)
                .after(AT_ONCE_MS)
                .parts()
                .forEach(unused -> verdict.excuse(Excuse.OVER_LIMIT_UNMEASURED));
    }

    /** When the pumps that are counted draw more than the limit, and one of those that are blamed is bound by it. */
    private Spans excess(
            Event limit,
            Function<Story, Spans> counted,
            Function<Story, Spans> blamed,
            Function<Story, List<Load>> power) {
        List<Load> loads = new ArrayList<>();
        Spans anyBound = Spans.NONE;
        for (Story story : fleet) {
            Spans under = limit.surely().and(story.in(limit.path())).except(story.removed.plus(TURN_MS));
            Spans drawing = under.and(counted.apply(story));
            power.apply(story).forEach(load -> loads.add(new Load(drawing.and(load.times()), load.watts())));
            anyBound = anyBound.or(under.and(blamed.apply(story)).except(story.maybeExempt(limit)));
        }
        return above(anyBound, loads, limit.watts());
    }

    static Spans above(Spans times, List<Load> loads, long mostW) {
        return times.where(
                loads.stream().map(Load::times).toList(),
                timeMs -> loads.stream()
                                .filter(load -> load.times().holds(timeMs))
                                .mapToLong(Load::watts)
                                .sum()
                        > mostW);
    }

    /** Its rated power, and what it draws beyond that once its meter has said so. */
    private List<Load> known(Story story) {
        long moreW = Math.round(story.scenario.drawW(story.pump) * (1 - METER_ERROR)) - story.pump.powerW();
        return List.of(new Load(story.running, story.pump.powerW()), new Load(measured.get(story), Math.max(0, moreW)));
    }

    /** From each true reading of a run that was known to have primed, until it draws less by running dry. */
    private static Spans measured(Story story) {
        long drawW = story.scenario.drawW(story.pump);
        if (drawW == story.pump.powerW()) {
            return Spans.NONE;
        }
        return Spans.of(story.facts.readings, reading -> {
            long timeMs = reading.arrivedMs();
            Facts.Move start = story.lastMoveBy(timeMs);
            boolean telling = Math.abs(reading.watts() - drawW) < METER_ERROR * drawW
                    && start.on()
                    && story.firstHeardMs(start.timeMs()) + PRIMING_MS <= timeMs
                    && !story.outOfTouch.or(story.removed).meets(timeMs - PRIMING_MS, timeMs + TURN_MS);
            long untilMs = story.facts.dry.stream()
                    .filter(dry -> dry.untilMs() > timeMs)
                    .mapToLong(Span::fromMs)
                    .min()
                    .orElse(story.scenario.endMs());
            return new Span(timeMs, telling ? untilMs : 0);
        });
    }

    /** Runs that the gateway began, for as long as its leases allow, unless it may have been misled. */
    private static Spans leased(Story story) {
        return commanded(story)
                .and(Spans.of(story.facts.issued, sent -> new Span(sent.timeMs(), sent.timeMs() + sent.leaseMs())))
                .except(
                        story.wrongClock(),
                        Story.spans(story.facts.noisy)
                                .plus(story.scenario.settings().slotMs()));
    }

    private static Spans commanded(Story story) {
        return Spans.of(
                story.facts.moves,
                move -> new Span(
                        move.timeMs(), move.on() && move.cause() == Cause.COMMAND ? story.nextMoveMs(move) : 0));
    }

    /** Its runs on a lease that the gateway gave, or could have cut, while it knew that this limit would bind the pump. */
    private static Spans told(Story story, Event limit) {
        if (story.mayRunUnleased()) {
            return Spans.NONE;
        }
        Spans bound = story.in(limit.path())
                .between(limit.call().timeMs(), limit.endMs())
                .except(story.maybeExempt(limit), story.removed);
        long cutMs = TURN_MS + (story.pump.device().kind() == DeviceKind.ZIGBEE2MQTT ? ZIGBEE_LEASE_MS : 0);
        Spans reached = bound.except(story.outOfTouch).after(cutMs).prolongedThrough(story.outOfTouch);
        return commanded(story).and(reached).and(bound);
    }

    /** Neither a pump whose hours can wait no longer stands, nor one that is said to stand for a limit. */
    private void getsItsRoom(Story story) {
        Spans near = Spans.NONE;
        Spans blocked = Spans.NONE;
        Spans inTurn = Spans.NONE;
        for (Event limit : limits) {
            Spans approaching = story.underLimit(limit, story.approaching(limit));
            Spans back = story.underLimit(limit, limit.returning());
            // A pool does not wait for its turn where that alone would make it short.
            boolean savable = limit.surely().equals(limit.maybe()) && story.couldWait(limit.endMs(), TURN_MS);
            near = near.or(limit.maybe(), back);
            inTurn = inTurn.or(back, approaching);
            blocked = blocked.or(
                    story.underLimit(limit, full(story, limit)),
                    story.mayShed(limit) ? approaching : Spans.NONE,
                    savable ? Spans.NONE : back);
        }
        Spans urgent = new HoursCheck(story, verdict).standingThoughUrgent();
        verdict.forbid(story, urgent.and(near).except(blocked).after(2 * TURN_MS), "shed although the limit had room");
        // A pump that does not ask for room is worded anew only once an interval.
        Spans mayBeShed = blocked.or(inTurn, story.outOfTouch)
                .plus(story.scenario.settings().slotMs() + TURN_MS);
        for (Facts.Shown shown : story.all.shown) {
            story.viewIn(shown).filter(view -> view.reason() == Reason.LIMIT).ifPresent(view -> {
                verdict.count("pumps shown as shed");
                if (!mayBeShed.meets(shown.timeMs(), shown.timeMs() + TURN_MS)) {
                    verdict.breach(story, shown.timeMs(), "shown as shed although the limit had room");
                }
            });
        }
    }

    /** When the limit may have no room for the pump beside all the others that may draw. */
    private Spans full(Story story, Event limit) {
        List<Load> others = fleet.stream()
                .filter(other -> !other.equals(story))
                .map(other -> new Load(
                        other.running
                                .plus(TURN_MS)
                                .or(other.outOfTouch, other.maybeForced())
                                .and(other.in(limit.path())),
                        other.mostW()))
                .toList();
        return above(limit.maybe(), others, limit.watts() - story.mostW());
    }
}
