package poolshift.proof;

import static poolshift.proof.Scenario.HOUR;
import static poolshift.proof.Scenario.MINUTE;
import static poolshift.proof.Story.AT_ONCE_MS;
import static poolshift.proof.Story.TURN_MS;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import poolshift.proof.Facts.Issued;
import poolshift.proof.Facts.Move;
import poolshift.proof.Spans.Span;
import poolshift.proof.Story.Day;
import poolshift.sim.pump.Cause;

/** No hours are lost and none repeated, beyond the tolerance and what the gateway was never told. */
final class HoursCheck {
    private final Story story;
    private final Verdict verdict;
    private final List<Move> moves;
    private final long slotMs;
    private final long toleranceMs;
    private final long minOnMs;
    /** The two differ where hours are made up, and the gateway cannot know just how many were missed. */
    private final Map<Day, Long> leastDueMs = new HashMap<>();

    private final Map<Day, Long> mostDueMs = new HashMap<>();

    HoursCheck(Story story, Verdict verdict) {
        this.story = story;
        this.verdict = verdict;
        moves = story.facts.moves;
        slotMs = story.scenario.settings().slotMs();
        toleranceMs = slotMs / 10 + AT_ONCE_MS;
        minOnMs = story.pump.limits().minOn().toMillis();
        workOutDues();
    }

    private void workOutDues() {
        boolean makesUp = story.scenario.settings().protection().makeUp() && !story.pump.closed();
        Spans mayHaveRun = makesUp ? story.running.or(unseenStanding()) : Spans.NONE;
        Spans surelyRan = makesUp ? story.running.except(unseenRunning()) : Spans.NONE;
        long leastMissedMs = 0;
        long mostMissedMs = 0;
        for (Day day : story.days) {
            long roomMs = day.closeMs() - day.openMs();
            long leastMs = Math.min(roomMs, story.pump.minRun().toMillis() + leastMissedMs);
            long mostMs = Math.min(roomMs, story.pump.minRun().toMillis() + mostMissedMs);
            // A wrong clock may end a day twice, and a pump that leaves the fleet file is owed nothing.
            boolean misdated = makesUp && story.wrongClock().meets(day.startMs() - 4 * HOUR, day.endMs() + 4 * HOUR);
            leastDueMs.put(day, misdated ? Math.min(roomMs, story.pump.minRun().toMillis()) : leastMs);
            mostDueMs.put(day, misdated ? roomMs : mostMs);
            if (makesUp) {
                boolean unsure = misdated
                        || day.startMs() < story.scenario.startMs()
                        || story.removed.meets(day.startMs(), day.endMs() + 24 * HOUR);
                long missedMs =
                        leastMs - mayHaveRun.between(day.startMs(), day.endMs()).lengthMs() - toleranceMs / 2;
                leastMissedMs = unsure || missedMs < toleranceMs ? 0 : missedMs;
                mostMissedMs = misdated
                        ? roomMs
                        : Math.max(
                                0,
                                mostMs
                                        - surelyRan
                                                .between(day.startMs(), day.endMs())
                                                .lengthMs()
                                        + toleranceMs / 2);
            }
        }
    }

    void check() {
        Spans unseenRunning = unseenRunning();
        Spans unseenStanding = unseenStanding();
        for (Day day : story.days) {
            if (!story.pump.closed()
                    && day.startMs() >= story.scenario.startMs()
                    && day.endMs() <= story.scenario.endMs()) {
                // What a restart on a wrong clock has misdated may belong to the day before or after.
                long errorMs = story.misdatedMs(day.startMs() - 4 * HOUR, day.endMs() + 4 * HOUR);
                Spans ran = story.running.between(day.startMs(), day.endMs());
                verdict.count("pump-days");
                notLost(
                        day,
                        ran,
                        errorMs
                                + unseenStanding
                                        .between(day.startMs(), day.endMs())
                                        .lengthMs());
                notRepeated(
                        day,
                        ran,
                        errorMs
                                + unseenRunning
                                        .between(day.startMs(), day.endMs())
                                        .lengthMs());
            }
        }
    }

    /** A pump that is free and in touch from some time until its window closes gets all that still fits. */
    private void notLost(Day day, Spans ran, long unknownMs) {
        long dueMs = leastDueMs.get(day);
        Spans hindered = story.outOfTouch
                .or(story.maybeStopped(), story.byHand.maybe())
                .plus(story.pump.limits().minOff().toMillis() + TURN_MS)
                .between(day.openMs(), day.closeMs());
        List<Span> parts = hindered.parts();
        long freeMs =
                parts.isEmpty() ? day.openMs() : parts.get(parts.size() - 1).untilMs();
        long leftMs = day.closeMs() - freeMs < minOnMs ? 0 : day.closeMs() - freeMs;
        long owedMs = Math.min(dueMs, ran.between(0, freeMs).lengthMs() + leftMs);
        if (ran.lengthMs() + toleranceMs >= dueMs) {
            verdict.count("pump-days with all their hours");
        } else if (leftMs == 0 || ran.lengthMs() + toleranceMs >= owedMs) {
            verdict.excuse(Excuse.SHORT_OUT_OF_TOUCH);
        } else if (ran.lengthMs() + toleranceMs + unknownMs >= owedMs) {
            verdict.excuse(Excuse.SHORT_UNREPORTED_STOP);
        } else if (!parts.isEmpty() && startsAreSpent(day)) {
            verdict.excuse(Excuse.SHORT_OF_STARTS);
        } else if (story.backedOff.meets(freeMs, day.closeMs())) {
            verdict.excuse(Excuse.SHORT_BY_BACK_OFF);
        } else {
            verdict.breach(story, day.closeMs(), "hours lost (" + (owedMs - ran.lengthMs()) / 1000 + " s)");
        }
    }

    /** When it stood, free and rested and in touch, although its hours needed all the rest of its window. */
    Spans standingThoughUrgent() {
        long restMs = story.pump.limits().minOff().toMillis() + TURN_MS;
        Spans hindered = story.outOfTouch
                .or(
                        story.service,
                        story.orderedOff.maybe(),
                        story.maybeDry,
                        story.removed,
                        story.byHand.maybe(),
                        story.running)
                .plus(restMs)
                .or(story.backedOff);
        Spans mayHaveRun = story.running.or(unseenStanding());
        return Spans.of(story.days, day -> {
                    long dueMs = leastDueMs.get(day)
                            - mayHaveRun.between(day.startMs(), day.openMs()).lengthMs()
                            - story.misdatedMs(day.startMs() - 4 * HOUR, day.endMs());
                    long spareMs = day.closeMs() - day.openMs() - dueMs + toleranceMs;
                    long urgentMs = Spans.of(day.openMs(), day.closeMs())
                            .except(mayHaveRun)
                            .whenItAddsUpTo(spareMs);
                    boolean owed = urgentMs < day.closeMs()
                            && day.startMs() >= story.scenario.startMs()
                            && !startsAreSpent(day);
                    return owed ? new Span(urgentMs, day.closeMs() - minOnMs - TURN_MS) : new Span(0, 0);
                })
                .except(hindered);
    }

    /** Counts each ON that may have started it, too. */
    private boolean startsAreSpent(Day day) {
        long errorMs =
                Math.max(story.misdatedMs(day.startMs() - 4 * HOUR, day.endMs()), story.clockErrorMs(day.openMs()));
        Spans open = Spans.of(day.openMs() - errorMs, day.closeMs());
        long spent = moves.stream()
                .filter(move -> move.on() && open.holds(move.timeMs()))
                .count();
        spent += story.unheard().stream()
                .filter(gap ->
                        story.mayHaveLostPower(gap) && open.and(story.running).holds(gap.untilMs()))
                .count();
        long leaseEndMs = 0;
        long lastSeq = 0;
        for (Issued command : story.facts.issued) {
            boolean again = command.seq() != lastSeq && !story.running.holds(command.timeMs());
            boolean starts = command.on() && (again || command.timeMs() >= leaseEndMs) && open.holds(command.timeMs());
            lastSeq = command.seq();
            if (starts && story.outOfTouch.meets(command.timeMs(), command.timeMs() + AT_ONCE_MS)) {
                spent++;
            }
            leaseEndMs = command.timeMs() + command.leaseMs();
        }
        int most = story.pump.limits().maxStarts();
        return most > 0 && spent >= most;
    }

    /** Once a pump has had its most, only a hold, a lease out of touch or its shortest run keeps it going. */
    private void notRepeated(Day day, Spans ran, long unknownMs) {
        long mostMs = Math.max(story.pump.maxRun().toMillis(), mostDueMs.get(day)) + unknownMs;
        long fullMs = ran.whenItAddsUpTo(mostMs - toleranceMs / 2);
        Spans shortestRuns = Spans.of(moves, move -> {
            boolean needed = move.dueMs() <= fullMs
                    || Story.isOwnDoing(move)
                    || story.maybeForced().or(story.outOfTouch).holds(move.dueMs());
            long knownMs = story.latestEndMs(story.firstHeardMs(move.timeMs()), minOnMs + TURN_MS);
            return new Span(move.timeMs(), move.on() && needed ? knownMs : 0);
        });
        Spans beyond = ran.between(ran.whenItAddsUpTo(mostMs - unknownMs + toleranceMs), day.endMs());
        Spans intoNextWindow =
                story.window.holds(day.closeMs()) ? Spans.of(day.closeMs() - toleranceMs, day.closeMs()) : Spans.NONE;
        Spans wrong = beyond.except(story.maybeForced().plus(TURN_MS), shortestRuns, intoNextWindow);
        wrong = verdict.excuse(Excuse.NOT_IN_FLEET, wrong, story.removed.plus(TURN_MS));
        wrong = verdict.excuse(Excuse.OUT_OF_TOUCH, wrong, story.outOfTouch.or(story.badLink.plus(minOnMs)));
        wrong = verdict.excuse(Excuse.RAN_UNVOUCHED, wrong, Spans.of(0, ran.whenItAddsUpTo(mostMs + toleranceMs)));
        verdict.forbid(story, wrong, "hours repeated");
    }

    /** Running that no report vouches for: before the first, and after the last if the run's end was not seen. */
    private Spans unseenRunning() {
        Spans beginnings =
                Spans.of(moves, move -> new Span(move.timeMs(), move.on() ? story.firstStoredMs(move.timeMs()) : 0));
        Spans ends = Spans.of(moves, move -> {
            long timeMs = move.timeMs();
            long toldMs = story.firstHeardMs(timeMs);
            boolean unseen =
                    Story.isOwnDoing(move) || story.badLink.meets(timeMs, toldMs) || story.lostAnAnswer(timeMs, timeMs);
            long vouchedMs = story.lastNewsMs(timeMs);
            // A gateway that dies may not have written since the interval began.
            boolean died = Story.spans(story.all.gatewayDown).meets(vouchedMs, toldMs);
            return new Span(vouchedMs - (died ? slotMs : 0), !move.on() && unseen ? timeMs : 0);
        });
        // After a will, an ON that is answered may have found the pump running, or restarted it.
        Spans absences = Spans.of(
                story.facts.willsHeard, willMs -> new Span(story.lastNewsMs(willMs), story.firstHeardMs(willMs)));
        Spans misled = Spans.of(
                story.facts.heard,
                heard -> new Span(
                        heard.madeMs(),
                        !heard.hasSeq() && !heard.on() && story.running.holds(heard.arrivedMs())
                                ? story.firstHeardMs(heard.arrivedMs())
                                : 0));
        // An OFF that goes unanswered may have stopped it, and so may an unanswered lease.
        Spans unanswered = Spans.of(
                story.facts.issued,
                sent -> new Span(sent.timeMs() + sent.leaseMs(), story.firstStoredMs(sent.timeMs())));
        // A pump that returns saying that it started by itself does not say when.
        Spans undated = Spans.of(
                story.facts.heard.stream()
                        .filter(heard ->
                                heard.on() && (heard.cause() == Cause.LOCAL || heard.cause() == Cause.FALLBACK))
                        .toList(),
                heard -> new Span(story.lastNewsMs(heard.arrivedMs() - 1), heard.madeMs()));
        // A relay that would not open may have given in while the gateway was down.
        Spans stuckUnseen = Spans.of(
                story.all.gatewayDown,
                down -> Story.spans(story.facts.disobedient).meets(down.fromMs(), down.untilMs())
                        ? new Span(down.fromMs() - slotMs, story.firstHeardMs(down.untilMs()))
                        : new Span(0, 0));
        // After a long outage, only a pump that tells its uptime can show that it had power all along.
        Spans outages = Story.spans(
                story.unheard().stream().filter(story::mayHaveLostPower).toList());
        return story.running.and(beginnings.or(
                story.mayRunUnleased() ? story.outOfTouch : Spans.NONE,
                story.removed,
                stuckUnseen,
                outages,
                ends,
                unanswered,
                undated,
                absences.and(story.outOfTouch),
                misled));
    }

    /** Standing that passes for running: from a stop of the pump's own until the gateway hears of that very stop. */
    private Spans unseenStanding() {
        // Only a meter shows an open breaker, when it is next read. A start in that time is struck out whole.
        Spans breakerOpen = Spans.of(story.facts.breakerOpen, open -> {
            long seenMs = story.firstHeardMs(open.fromMs() + slotMs) + 5 * MINUTE;
            boolean unseen = !story.facts.metered || story.byHand.maybe().meets(open.fromMs(), open.untilMs());
            return unseen ? open : new Span(open.fromMs(), Math.min(open.untilMs(), seenMs));
        });
        return breakerOpen.or(Spans.of(moves, move -> {
            long timeMs = move.timeMs();
            if (move.on() || !Story.isOwnDoing(move)) {
                return new Span(0, 0);
            }
            if (move.cause() == Cause.BREAKER) {
                return new Span(0, 0);
            }
            long heardMs = story.firstHeardMs(timeMs);
            boolean explained = story.facts.heard.stream()
                    .anyMatch(heard -> heard.arrivedMs() == heardMs && heard.cause() == move.cause() && !heard.on());
            // Even then it stands unnoticed until its will comes, or a command goes unanswered.
            boolean willIsSure = !Story.spans(story.facts.noisy).meets(timeMs, timeMs + 2 * MINUTE);
            long noticedMs = Math.min(heardMs, timeMs + (willIsSure ? 0 : slotMs) + 2 * MINUTE);
            boolean quiet = move.cause() == Cause.LOCAL && story.outOfTouch.holds(timeMs);
            return new Span(
                    timeMs, explained && !quiet ? noticedMs : Math.min(story.nextMoveMs(move), heardMs + TURN_MS));
        }));
    }
}
