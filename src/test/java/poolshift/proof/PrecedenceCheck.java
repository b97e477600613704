package poolshift.proof;

import static poolshift.proof.Scenario.MINUTE;
import static poolshift.proof.Story.AT_ONCE_MS;
import static poolshift.proof.Story.TURN_MS;

import java.util.List;
import poolshift.proof.Facts.Move;
import poolshift.proof.Spans.Span;
import poolshift.sim.pump.Cause;

/** Windows and the order of precedence: in what any command did, and in the state of every pump that was in touch. */
final class PrecedenceCheck {
    private PrecedenceCheck() {}

    static void check(Story story, Verdict verdict) {
        commands(story, verdict);
        windows(story, verdict);
        heldOff(story, verdict);
        heldOn(story, verdict);
        dryRunning(story, verdict);
    }

    /** A command is judged as of when it was sent. */
    private static void commands(Story story, Verdict verdict) {
        Spans mayStartOutsideWindow = story.orderedOn.maybe().or(story.frost).plus(1);
        Spans hands = story.byHand.surely().except(story.service.plus(1));
        for (Move move : story.facts.moves) {
            if (move.cause() != Cause.COMMAND) {
                continue;
            }
            verdict.count("switches by command");
            long sentMs = move.dueMs();
            long errorMs = story.clockErrorMs(sentMs);
            if (hands.holds(sentMs)) {
                verdict.breach(story, sentMs, "fought a person");
            }
            if (move.on() && story.service.or(story.orderedOff.surely()).holds(sentMs)) {
                verdict.breach(story, sentMs, "started while held off");
            }
            if (move.on()
                    && !mayStartOutsideWindow.holds(sentMs)
                    && !story.window.meets(sentMs - errorMs, sentMs + errorMs)) {
                verdict.breach(story, sentMs, "started outside its window");
            }
        }
    }

    /** Out of touch a lease ends the run, unless something that outranks the window gave it a longer one or none. */
    private static void windows(Story story, Verdict verdict) {
        Spans ownStarts = Spans.of(
                story.facts.moves,
                move -> new Span(move.timeMs(), move.on() && Story.isOwnDoing(move) ? move.timeMs() + 1 : 0));
        Spans excused = story.maybeForced()
                .or(ownStarts, story.wrongClock())
                .plus(TURN_MS)
                .prolongedThrough(story.outOfTouch);
        long leaseMarginMs = 31_000 + FieldPump.LATEST_MESSAGE_MS;
        Spans onItsLease = story.window.plus(leaseMarginMs).and(story.outOfTouch);
        verdict.forbid(
                story,
                story.running.except(story.window.plus(AT_ONCE_MS), onItsLease, excused),
                "ran outside its window");
    }

    private static void heldOff(Story story, Verdict verdict) {
        Spans off = story.service.or(story.orderedOff.surely().except(story.byHand.maybe()));
        verdict.forbid(story, off.and(story.running).except(story.outOfTouch).after(AT_ONCE_MS), "ran while held off");
    }

    private static void heldOn(Story story, Verdict verdict) {
        long restMs = story.pump.limits().minOff().toMillis() + TURN_MS;
        Spans resting = Spans.of(story.facts.moves, move -> {
            long errorMs = story.misdatedMs(move.timeMs(), move.timeMs() + restMs);
            return new Span(move.timeMs(), move.on() ? 0 : move.timeMs() + restMs + errorMs);
        });
        Spans wanted = story.orderedOn
                .surely()
                .after(AT_ONCE_MS)
                .or(story.frost.except(story.orderedOff.maybe()).after(TURN_MS))
                .except(story.service.or(story.byHand.maybe(), story.maybeDry).plus(TURN_MS))
                .except(story.outOfTouch.plus(restMs));
        verdict.forbid(story, wanted.except(story.running, resting), "stood while held on");
        for (Move move : story.facts.moves) {
            if (!move.on()
                    && !Story.isOwnDoing(move)
                    && wanted.holds(move.timeMs() + AT_ONCE_MS)
                    && wanted.holds(move.dueMs())) {
                verdict.breach(story, move.timeMs(), "stopped while held on");
            }
        }
    }

    /** A pump with a meter, whose normal power has been seen, is stopped within an interval and its priming. */
    private static void dryRunning(Story story, Verdict verdict) {
        long noticeMs = story.scenario.settings().slotMs() + 7 * MINUTE;
        Spans watched = story.running.except(story.outOfTouch, story.byHand.maybe());
        if (!story.facts.metered || story.facts.dry.isEmpty()) {
            return;
        }
        Span dry = story.facts.dry.get(0);
        if (watched.between(0, dry.fromMs()).after(noticeMs).lengthMs() > 0) {
            verdict.count("dry spells");
            Spans unnoticed = watched.between(dry.fromMs(), dry.untilMs());
            Spans cleared = Spans.of(story.facts.orders, order -> new Span(order.timeMs(), order.timeMs() + 1));
            verdict.forbid(story, unnoticed.except(cleared).after(noticeMs), "ran dry");
        }
    }

    /** Pumps that are in touch and under the limit never draw more than it leaves them. */
    static void limits(List<Story> fleet, Verdict verdict) {
        Story any = fleet.get(0);
        List<Facts.Limit> limits = any.all.limits;
        for (int i = 0; i < limits.size(); i++) {
            Facts.Limit limit = limits.get(i);
            long nextMs = i + 1 < limits.size() ? limits.get(i + 1).timeMs() : any.scenario.endMs();
            Spans inForce =
                    Spans.of(limit.timeMs(), Math.min(nextMs, any.earliestEndMs(limit.timeMs(), limit.lengthMs())));
            verdict.count("limits");
            verdict.forbid(any, excess(fleet, inForce, limit.watts()).after(AT_ONCE_MS), "the fleet broke its limit");
        }
    }

    /** Tries every group of pumps that is too large for the limit and holds one that is subject to it. */
    private static Spans excess(List<Story> fleet, Spans inForce, long limitW) {
        List<Spans> subject = fleet.stream()
                .map(story -> inForce.and(story.running).except(story.outOfTouch, story.maybeForced()))
                .toList();
        List<Spans> drawing = fleet.stream()
                .map(story -> inForce.and(story.running).except(story.outOfTouch))
                .toList();
        Spans excess = Spans.NONE;
        for (int group = 1; group < 1 << fleet.size(); group++) {
            Spans together = inForce;
            Spans anySubject = Spans.NONE;
            long watts = 0;
            for (int i = 0; i < fleet.size(); i++) {
                if ((group >> i & 1) == 1) {
                    together = together.and(drawing.get(i));
                    anySubject = anySubject.or(subject.get(i));
                    watts += fleet.get(i).pump.powerW();
                }
            }
            excess = watts > limitW ? excess.or(together.and(anySubject)) : excess;
        }
        return excess;
    }
}
