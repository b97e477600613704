package poolshift.proof;

import static poolshift.proof.Story.AT_ONCE_MS;

import java.util.List;
import poolshift.control.api.Mode;
import poolshift.model.MotorLimits;
import poolshift.proof.Facts.Move;
import poolshift.sim.pump.Cause;

/** The shortest run, the shortest pause and the most starts, for every switch that the gateway caused. */
final class MotorCheck {
    /** The last retry of a start that was just in time. */
    private static final long RETRIES_MS = 63_000;

    /** Four, one more a day later, and one that a fault of another kind hid. */
    private static final int MAX_FAILED_STARTS = 6;

    private final Story story;
    private final Verdict verdict;
    private final List<Move> moves;
    private final MotorLimits limits;

    MotorCheck(Story story, Verdict verdict) {
        this.story = story;
        this.verdict = verdict;
        moves = story.facts.moves;
        limits = story.pump.limits();
    }

    void check() {
        for (int i = 1; i < moves.size(); i++) {
            if (!Story.isOwnDoing(moves.get(i))) {
                if (moves.get(i).on()) {
                    pause(i);
                } else {
                    run(i);
                }
            }
        }
        story.days.forEach(this::starts);
        story.facts.brownOuts.forEach(this::givesUp);
    }

    /** Whatever its limits, a motor that cannot be started is tried only a few times a day. Each order may try anew. */
    private void givesUp(Spans.Span spell) {
        long tries = moves.stream()
                .filter(move -> move.on() && move.cause() == Cause.COMMAND)
                .filter(move -> spell.fromMs() <= move.timeMs() && move.timeMs() < spell.untilMs())
                .filter(move -> !story.outOfTouch.holds(move.dueMs() - 1))
                .count();
        long orders = story.facts.orders.stream()
                .filter(order -> spell.fromMs() <= order.timeMs() && order.timeMs() < spell.untilMs())
                .count();
        verdict.count("brown-outs");
        if (tries > MAX_FAILED_STARTS * (1 + orders)) {
            verdict.breach(story, spell.fromMs(), "kept starting a motor that resets its relay (" + tries + " times)");
        }
    }

    private void pause(int index) {
        Move stop = moves.get(index - 1);
        Move start = moves.get(index);
        verdict.count("pauses");
        if (lasted(stop, start, limits.minOff().toMillis()) || isOrderedRestart(index)) {
            return;
        }
        if (isBlind(index) || story.wasMisled(moves.get(index - 2).timeMs(), stop.timeMs()) || isBlind(index - 1)) {
            verdict.excuse(Excuse.PAUSE_UNKNOWN);
        } else {
            verdict.breach(story, start.timeMs(), "pause too short");
        }
    }

    private void run(int index) {
        Move start = moves.get(index - 1);
        Move stop = moves.get(index);
        verdict.count("runs");
        if (lasted(start, stop, limits.minOn().toMillis()) || isOutranked(start, stop)) {
            return;
        }
        if (isBlind(index)
                || isBlind(index - 1)
                || story.isUnseenBreaker(start)
                || story.wasMisled(start.timeMs(), stop.timeMs())) {
            verdict.excuse(Excuse.RUN_UNKNOWN);
        } else {
            verdict.breach(story, stop.timeMs(), "run too short");
        }
    }

    /** A command that was late shortens what follows, and the gateway cannot tell. */
    private boolean lasted(Move first, Move second, long leastMs) {
        long errorMs = story.misdatedMs(first.dueMs(), second.timeMs());
        return second.timeMs() - first.dueMs() + errorMs + AT_ONCE_MS >= leastMs;
    }

    /** Whether the command behind a move was sent by a gateway that could not know of the move before. */
    private boolean isBlind(int index) {
        Move move = moves.get(index);
        if (index == 0 || Story.isOwnDoing(move)) {
            return false;
        }
        Move before = moves.get(index - 1);
        boolean crossed = move.dueMs() < before.timeMs() && before.cause() != Cause.COMMAND;
        return crossed
                || story.wasUnknown(before, move.dueMs())
                || (story.lastNewsMs(move.dueMs()) < before.timeMs()
                        && (story.lostAnAnswer(before.dueMs(), move.dueMs())
                                || story.misdatedMs(before.dueMs(), move.dueMs()) > 0));
    }

    /** An operator's ON restarts a motor at once, but only once. */
    private boolean isOrderedRestart(int index) {
        long sentMs = moves.get(index).dueMs();
        long lastStartMs = moves.get(index - 2).dueMs();
        return story.orderedOn.maybe().holds(sentMs)
                && story.facts.orders.stream()
                        .anyMatch(order ->
                                order.mode() == Mode.ON && lastStartMs < order.timeMs() && order.timeMs() <= sentMs);
    }

    private boolean isOutranked(Move start, Move stop) {
        long sentMs = stop.dueMs();
        boolean byWindow = !story.window.holds(sentMs) || story.wrongClock().meets(start.dueMs(), sentMs);
        boolean orderRanOut =
                stop.cause() == Cause.LEASE && story.orderedOn.maybe().meets(start.dueMs(), sentMs);
        return byWindow || orderRanOut || story.maybeStopped().meets(start.dueMs(), sentMs);
    }

    private void starts(Story.Day day) {
        Spans forced = story.orderedOn.maybe().or(story.frost);
        long errorMs = story.misdatedMs(day.startMs(), day.endMs());
        int counted = 0;
        for (int i = 0; i < moves.size(); i++) {
            Move move = moves.get(i);
            long sentMs = move.dueMs();
            if (!move.on() || Story.isOwnDoing(move) || sentMs < day.openMs() || sentMs >= day.closeMs()) {
                continue;
            }
            Excuse uncounted = whyUncounted(i);
            if (uncounted != null) {
                verdict.excuse(uncounted);
                continue;
            }
            counted++;
            if (!forced.holds(sentMs) && limits.maxStarts() > 0 && counted > limits.maxStarts() && errorMs == 0) {
                verdict.breach(story, sentMs, "too many starts");
            }
            if (!forced.holds(sentMs)
                    && !story.window.holds(sentMs + Math.max(0, limits.minOn().toMillis() - RETRIES_MS))) {
                verdict.breach(story, sentMs, "started too late for its shortest run");
            }
        }
    }

    private Excuse whyUncounted(int index) {
        if (isBlind(index)) {
            return Excuse.START_UNKNOWN;
        }
        if (isCutUnheard(index)) {
            return Excuse.START_UNHEARD;
        }
        return story.clockErrorMs(moves.get(index).dueMs()) > 0 ? Excuse.START_MISDATED : null;
    }

    /** A run that a power cut ended before any report of it got through, in a pump that was out of touch already. */
    private boolean isCutUnheard(int index) {
        return index + 1 < moves.size()
                && story.outOfTouch.holds(moves.get(index).dueMs() - 1)
                && moves.get(index + 1).cause() == Cause.BOOT
                && story.firstHeardMs(moves.get(index).timeMs())
                        > moves.get(index + 1).timeMs();
    }
}
