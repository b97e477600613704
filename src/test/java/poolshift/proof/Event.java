package poolshift.proof;

import static poolshift.proof.Scenario.FOR_EVER_MS;
import static poolshift.proof.Scenario.HOUR;
import static poolshift.proof.Scenario.MINUTE;

import java.util.ArrayList;
import java.util.List;
import poolshift.model.EventTerms;
import poolshift.proof.Programme.Call;

/**
 * One event's terms in true time, from the call that made it until the next with its id, worked out afresh.
 *
 * @param endMs by its terms, or as it was cancelled or replaced
 * @param surely when it is in force even by a clock that was wrong
 * @param maybe when it may be in force by such a clock
 */
record Event(Call call, long startMs, long endMs, long nextCallMs, boolean wasReplaced, Spans surely, Spans maybe) {
    /** A limit begins to bind so long before its start, so that pumps stop in their turns. */
    static final long LEAD_MS = 72_000;

    private static final long DEFAULT_RETURN_MS = 5 * MINUTE;
    /** No clock is further off than this. */
    private static final long NEAR_MS = 4 * HOUR;

    static List<Event> allOf(Scenario scenario, Facts facts) {
        List<Event> events = new ArrayList<>();
        for (int i = 0; i < facts.calls.size(); i++) {
            Call call = facts.calls.get(i);
            Call next = facts.calls.stream()
                    .skip(i + 1)
                    .filter(later -> later.id().equals(call.id()))
                    .findFirst()
                    .orElse(new Call(scenario.endMs() + FOR_EVER_MS, call.id(), null));
            if (call.terms() != null) {
                events.add(of(call, next, facts));
            }
        }
        return events;
    }

    private static Event of(Call call, Call next, Facts facts) {
        EventTerms terms = call.terms();
        long startMs = terms.start() == null ? call.timeMs() : terms.start().toEpochMilli();
        long lengthMs = terms.length() == null ? FOR_EVER_MS : terms.length().toMillis();
        long endMs = terms.end() == null ? startMs + lengthMs : terms.end().toEpochMilli();
        // One that names no time of day lasts as long whatever the clock does, unless the gateway restarts on it.
        boolean timed = terms.start() != null || terms.end() != null;
        long startErrorMs = timed ? Story.errorMs(facts.wrongClock, startMs - NEAR_MS, startMs + NEAR_MS) : 0;
        long endErrorMs = timed
                ? Story.errorMs(facts.wrongClock, endMs - NEAR_MS, endMs + NEAR_MS)
                : Story.errorMs(facts.misdatedRestarts, startMs, endMs + NEAR_MS);
        return new Event(
                call,
                startMs,
                Math.min(endMs, next.timeMs()),
                next.timeMs(),
                next.terms() != null && next.timeMs() <= endMs,
                Spans.of(startMs + startErrorMs, endMs - endErrorMs).between(call.timeMs(), next.timeMs()),
                Spans.of(startMs - startErrorMs, endMs + endErrorMs).between(call.timeMs(), next.timeMs()));
    }

    String id() {
        return call.id();
    }

    String path() {
        return call.terms().group().path();
    }

    boolean isLimit() {
        return call.terms().limitKw() != null;
    }

    long watts() {
        return Math.round(call.terms().limitKw() * 1000);
    }

    boolean isEmergency() {
        return call.terms().emergency();
    }

    long returnMs() {
        return call.terms().returnTime() == null
                ? DEFAULT_RETURN_MS
                : call.terms().returnTime().toMillis();
    }

    /** The time before it may begin, as far as it is known then. */
    Spans before(long lengthMs) {
        long firstMs = maybe.parts().isEmpty() ? startMs : maybe.parts().get(0).fromMs();
        return Spans.of(firstMs - lengthMs, firstMs).between(call.timeMs(), nextCallMs);
    }

    /** When pumps may still be waiting for their turn to come back. */
    Spans returning() {
        return maybe.plus(returnMs()).except(surely);
    }
}
