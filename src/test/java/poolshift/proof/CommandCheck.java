package poolshift.proof;

import static poolshift.proof.Scenario.HOUR;
import static poolshift.proof.Scenario.MINUTE;
import static poolshift.proof.Story.AT_ONCE_MS;
import static poolshift.proof.Story.TURN_MS;

import poolshift.control.api.Mode;

/** What a command says, which matters only once the gateway has fallen silent: its lease and its fallback run. */
final class CommandCheck {
    private static final long MARGIN_MS = 5 * MINUTE + AT_ONCE_MS;
    private static final long CLOSING_MARGIN_MS = 30_000 + AT_ONCE_MS;
    private static final long FROST_LEASE_MS = 12 * HOUR;

    private CommandCheck() {}

    static void check(Story story, Verdict verdict) {
        Spans heldOff = story.service.or(story.orderedOff.surely(), story.stoppedAsDry());
        for (Facts.Issued sent : story.facts.issued) {
            if (sent.withFallback()
                    && (story.pump.closed() || (heldOff.holds(sent.timeMs() - 1) && heldOff.holds(sent.timeMs())))) {
                verdict.breach(story, sent.timeMs(), "a fallback run for a pump that is held off");
            }
            if (sent.on() && sent.leaseMs() > longestLeaseMs(story, sent.timeMs())) {
                verdict.breach(story, sent.timeMs(), "a lease too long (" + sent.leaseMs() / 1000 + " s)");
            }
        }
    }

    /** A retry repeats what is left of the lease of a minute before. */
    private static long longestLeaseMs(Story story, long timeMs) {
        long errorMs = story.clockErrorMs(timeMs) + story.misdatedMs(timeMs - 4 * HOUR, timeMs);
        long longestMs = story.frost.meets(timeMs - TURN_MS, timeMs) ? FROST_LEASE_MS + MARGIN_MS : 0;
        for (Facts.Order order : story.facts.orders) {
            if (order.mode() == Mode.ON && order.timeMs() <= timeMs) {
                longestMs =
                        Math.max(longestMs, story.latestEndMs(order.timeMs(), order.lengthMs()) + MARGIN_MS - timeMs);
            }
        }
        // Where windows touch, one day's hours may run on into the next day's.
        long dayMs = story.scenario.settings().protection().makeUp()
                ? 25 * HOUR
                : story.pump.maxRun().toMillis();
        long hoursMs = 2 * dayMs + story.scenario.settings().slotMs() + MARGIN_MS;
        long closeMs = story.window.endOfStretchAt(timeMs + errorMs) + errorMs;
        return Math.max(longestMs, errorMs > 0 ? hoursMs : Math.min(hoursMs, closeMs + CLOSING_MARGIN_MS - timeMs));
    }
}
