package poolshift.proof;

import static poolshift.proof.Story.TURN_MS;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Pumps do not switch together: neither in an interval, nor after a limit. */
final class FleetCheck {
    private FleetCheck() {}

    static void check(List<Story> fleet, List<Event> events, Verdict verdict) {
        returns(fleet, events, verdict);
        stagger(fleet, verdict);
    }

    /** Each pump's command of an interval has an offset of its own, so they seldom leave all in the same second. */
    private static void stagger(List<Story> fleet, Verdict verdict) {
        Scenario scenario = fleet.get(0).scenario;
        List<Set<Long>> seconds = fleet.stream()
                .map(story -> story.facts.issued.stream()
                        .map(sent -> sent.timeMs() / 1000)
                        .collect(Collectors.toSet()))
                .toList();
        long together = seconds.get(0).stream()
                .filter(second -> seconds.stream().allMatch(each -> each.contains(second)))
                .count();
        long intervals =
                (scenario.endMs() - scenario.startMs()) / scenario.settings().slotMs();
        if (together > intervals / 4) {
            verdict.breach(fleet.get(0), scenario.startMs(), "the fleet switched as one (" + together + " times)");
        }
    }

    /** Where the return takes many turns, no three pumps that could have waited start in the first of them. */
    private static void returns(List<Story> fleet, List<Event> events, Verdict verdict) {
        for (Event limit : events) {
            long endMs = limit.endMs();
            if (!limit.isLimit()
                    || limit.returnMs() < 15 * TURN_MS
                    || !limit.surely().holds(endMs - 1)
                    || limit.wasReplaced()) {
                continue;
            }
            verdict.count("slow returns");
            long early = fleet.stream()
                    .filter(story -> story.in(limit.path())
                            .except(story.maybeExempt(limit))
                            .holds(endMs))
                    .filter(story -> story.couldWait(endMs, limit.returnMs()))
                    .filter(story -> !story.running.holds(endMs - 1) && story.running.meets(endMs, endMs + TURN_MS))
                    .count();
            if (early >= 3) {
                verdict.breach(fleet.get(0), endMs, "pumps came back all at once after " + limit.id());
            }
        }
    }
}
