package poolshift.proof;

import static poolshift.proof.Story.AT_ONCE_MS;
import static poolshift.proof.Story.TURN_MS;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** What concerns the pumps together: the limit, both ways, and the stagger. */
final class FleetCheck {
    private FleetCheck() {}

    static void check(List<Story> fleet, Verdict verdict) {
        limits(fleet, verdict);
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

    /** A pump whose hours can wait no longer does not stand while the limit has room for it beside all that may draw. */
    private static void progress(List<Story> fleet, Spans inForce, long limitW, Verdict verdict) {
        for (Story story : fleet) {
            List<Story> others =
                    fleet.stream().filter(other -> !other.equals(story)).toList();
            List<Spans> mayDraw = others.stream()
                    .map(other -> other.running.plus(TURN_MS).or(other.outOfTouch, other.maybeForced()))
                    .toList();
            Spans full = Spans.NONE;
            for (int group = 0; group < 1 << others.size(); group++) {
                Spans together = inForce;
                long watts = story.pump.powerW();
                for (int i = 0; i < others.size(); i++) {
                    if ((group >> i & 1) == 1) {
                        together = together.and(mayDraw.get(i));
                        watts += others.get(i).pump.powerW();
                    }
                }
                full = watts > limitW ? full.or(together) : full;
            }
            Spans shed = new HoursCheck(story, verdict)
                    .standingThoughUrgent()
                    .and(inForce)
                    .except(full);
            verdict.forbid(story, shed.after(2 * TURN_MS), "shed although the limit had room");
        }
    }

    /** Pumps that are in touch and under the limit never draw more than it leaves them. */
    private static void limits(List<Story> fleet, Verdict verdict) {
        Story any = fleet.get(0);
        List<Facts.Limit> limits = any.all.limits;
        for (int i = 0; i < limits.size(); i++) {
            Facts.Limit limit = limits.get(i);
            long nextMs = i + 1 < limits.size() ? limits.get(i + 1).timeMs() : any.scenario.endMs();
            Spans inForce =
                    Spans.of(limit.timeMs(), Math.min(nextMs, any.earliestEndMs(limit.timeMs(), limit.lengthMs())));
            verdict.count("limits");
            Spans wrong = excess(fleet, inForce, limit.watts(), story -> story.outOfTouch)
                    .after(AT_ONCE_MS);
            verdict.forbid(any, wrong, "the fleet broke its limit");
            excess(fleet, inForce, limit.watts(), story -> Spans.NONE)
                    .after(AT_ONCE_MS)
                    .except(wrong)
                    .parts()
                    .forEach(unused -> verdict.excuse(Excuse.OVER_LIMIT_OUT_OF_TOUCH));
            progress(fleet, inForce, limit.watts(), verdict);
        }
    }

    /** Tries every group of pumps that is too large for the limit and holds one that is subject to it. */
    private static Spans excess(List<Story> fleet, Spans inForce, long limitW, Function<Story, Spans> leftOut) {
        List<Spans> subject = fleet.stream()
                .map(story -> inForce.and(story.running).except(leftOut.apply(story), story.maybeForced()))
                .toList();
        List<Spans> drawing = fleet.stream()
                .map(story -> inForce.and(story.running).except(leftOut.apply(story)))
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
