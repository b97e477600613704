package poolshift.proof;

import static poolshift.proof.Scenario.MINUTE;
import static poolshift.proof.Story.AT_ONCE_MS;
import static poolshift.proof.Story.TURN_MS;

import poolshift.model.DeviceKind;
import poolshift.proof.Facts.Move;
import poolshift.proof.Spans.Span;
import poolshift.sim.pump.Cause;

/** Windows and the order of precedence: in what any command did, and in the state of every pump that was in touch. */
final class PrecedenceCheck {
    /** A reading above this many times the rated power may be a surge, and teaches no normal power. */
    private static final double SURGE_SHARE = 1.4;

    private PrecedenceCheck() {}

    static void check(Story story, Verdict verdict) {
        commands(story, verdict);
        deviceHolds(story, verdict);
        windows(story, verdict);
        heldOff(story, verdict);
        heldOn(story, verdict);
        dryRunning(story, verdict);
        story.takenForAPerson.forEach(unused -> verdict.excuse(Excuse.TAKEN_FOR_A_PERSON));
    }

    /** A command is judged as of when it was sent. */
    private static void commands(Story story, Verdict verdict) {
        Spans mayStartOutsideWindow = story.orderedOn.maybe().or(story.frost).plus(1);
        Spans hands = story.byHand.surely().except(story.service.plus(1));
        Spans heldOff = story.service.or(story.orderedOff.surely(), story.stoppedAsDry(), story.removed);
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
            if (move.on() && heldOff.holds(sentMs)) {
                verdict.breach(story, sentMs, "started while held off");
            }
            if (move.on()
                    && !mayStartOutsideWindow.holds(sentMs)
                    && !story.window.meets(sentMs - errorMs, sentMs + errorMs)) {
                verdict.breach(story, sentMs, "started outside its window");
            }
        }
    }

    /** Only service goes against a device that is in charge, and it soon gives up. */
    private static void deviceHolds(Story story, Verdict verdict) {
        story.byDevice.surely().parts().forEach(unused -> verdict.count("holds by a device"));
        for (Facts.Issued sent : story.facts.issued) {
            if (story.byDevice.surely().except(story.service.plus(1)).holds(sent.timeMs())) {
                verdict.breach(story, sent.timeMs(), "fought its pool controller");
            }
        }
    }

    /** Out of touch a lease ends the run, unless something that outranks the window gave it a longer one or none. */
    private static void windows(Story story, Verdict verdict) {
        Spans ownStarts = Spans.of(
                story.facts.moves,
                move -> new Span(move.timeMs(), move.on() && Story.isOwnDoing(move) ? move.timeMs() + 1 : 0));
        Spans forced = story.maybeForced().or(ownStarts, story.wrongClock()).plus(TURN_MS);
        long leaseMarginMs = 31_000 + FieldPump.LATEST_MESSAGE_MS;
        Spans onItsLease = story.window.plus(leaseMarginMs).and(story.outOfTouch);
        Spans wrong = story.running.except(
                story.window.plus(AT_ONCE_MS), story.maybeForced().plus(TURN_MS));
        wrong = verdict.excuse(Excuse.NOT_IN_FLEET, wrong, story.removed.plus(TURN_MS));
        wrong = verdict.excuse(
                Excuse.OUT_OF_TOUCH,
                wrong,
                forced.prolongedThrough(story.outOfTouch).or(onItsLease));
        if (story.pump.device().kind() == DeviceKind.ZIGBEE2MQTT) {
            // A Zigbee timer is never shortened, so a longer lease outlives its reason.
            Spans longer = Spans.of(story.facts.issued, sent -> {
                long endMs = sent.timeMs() + sent.leaseMs() + leaseMarginMs;
                return new Span(sent.timeMs(), sent.on() && forced.holds(sent.timeMs()) ? endMs : 0);
            });
            wrong = verdict.excuse(Excuse.LONGER_LEASE, wrong, longer.and(story.outOfTouch));
        }
        wrong = verdict.excuse(Excuse.NO_TIMER, wrong, story.mayRunUnleased() ? story.outOfTouch : Spans.NONE);
        verdict.forbid(story, wrong, "ran outside its window");
    }

    private static void heldOff(Story story, Verdict verdict) {
        Spans off = story.service.or(
                story.orderedOff.surely().or(story.stoppedAsDry()).except(story.byHand.maybe()));
        Spans wrong = verdict.excuse(Excuse.NOT_IN_FLEET, off.and(story.running), story.removed.plus(TURN_MS))
                .after(AT_ONCE_MS);
        wrong = verdict.excuse(Excuse.DEVICE_IN_CHARGE, wrong, story.byDevice.maybe());
        verdict.forbid(story, verdict.excuse(Excuse.OUT_OF_TOUCH, wrong, story.outOfTouch), "ran while held off");
        for (Span removal : story.removed.parts()) {
            // Only the run that was under way is the gateway's to end.
            Spans left = Spans.of(
                    removal.fromMs(), Math.min(removal.untilMs(), story.running.endOfStretchAt(removal.fromMs())));
            if (!story.byHand.maybe().meets(removal.fromMs(), removal.untilMs())) {
                wrong = verdict.excuse(Excuse.OUT_OF_TOUCH, left.after(AT_ONCE_MS), story.outOfTouch);
                verdict.forbid(story, wrong, "was left running");
            }
        }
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
                .except(story.removed.plus(restMs));
        Spans away = story.outOfTouch.plus(restMs);
        Spans wrong = verdict.excuse(Excuse.OUT_OF_TOUCH, wanted.except(story.running, resting), away);
        verdict.forbid(story, verdict.excuse(Excuse.STOOD_BY_BACK_OFF, wrong, story.backedOff), "stood while held on");
        wanted = wanted.except(away, story.backedOff);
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
        Spans watched = story.running.except(story.outOfTouch, story.byHand.maybe(), story.removed);
        if (story.facts.dry.isEmpty()) {
            return;
        }
        Span dry = story.facts.dry.get(0);
        // Readings teach nothing until the pump has said that it runs.
        Spans unconfirmed = Spans.of(
                story.facts.moves, move -> new Span(move.timeMs(), move.on() ? story.firstHeardMs(move.timeMs()) : 0));
        Spans cleared = Spans.of(story.facts.orders, order -> new Span(order.timeMs(), order.timeMs() + 1));
        Spans unnoticed =
                watched.between(dry.fromMs(), dry.untilMs()).except(cleared).after(noticeMs);
        Spans normal = watched.except(unconfirmed).between(0, dry.fromMs()).after(noticeMs);
        if (story.mostW() > SURGE_SHARE * story.pump.powerW()) {
            unnoticed.parts().stream().limit(1).forEach(unused -> verdict.excuse(Excuse.DRY_OVERDRAWN));
        } else if (story.facts.metered && normal.lengthMs() > 0) {
            verdict.count("dry spells");
            verdict.forbid(story, unnoticed, "ran dry");
        } else if (unnoticed.lengthMs() > 0) {
            verdict.excuse(Excuse.DRY_UNWATCHED);
        }
    }
}
