package poolshift.proof;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import poolshift.proof.Spans.Span;

/** The rules that were broken, and counts of what was checked and what was excused. */
public final class Verdict {
    private final List<String> breaches = new ArrayList<>();
    private final Map<String, Long> counts = new TreeMap<>();

    private final Map<Excuse, Long> excuses = new EnumMap<>(Excuse.class);

    public Map<Excuse, Long> excuses() {
        return excuses;
    }

    public List<String> breaches() {
        return breaches;
    }

    public Map<String, Long> counts() {
        return counts;
    }

    public void add(Verdict other) {
        breaches.addAll(other.breaches);
        other.excuses.forEach((excuse, count) -> excuses.merge(excuse, count, Long::sum));
        other.counts.forEach((what, count) -> counts.merge(what, count, Long::sum));
    }

    void count(String what) {
        counts.merge(what, 1L, Long::sum);
    }

    void excuse(Excuse excuse) {
        excuses.merge(excuse, 1L, Long::sum);
    }

    /** What is left of some wrongs beside the times that excuse them. Each wrong that needs the excuse counts. */
    Spans excuse(Excuse excuse, Spans wrongs, Spans excused) {
        wrongs.parts().stream()
                .filter(wrong -> excused.meets(wrong.fromMs(), wrong.untilMs() - 1))
                .forEach(wrong -> excuse(excuse));
        return wrongs.except(excused);
    }

    void breach(Story story, long timeMs, String rule) {
        breaches.add("seed %d: %s: %s at %s"
                .formatted(story.scenario.seed(), rule, story.pump.id(), World.stamp(story.scenario, timeMs)));
    }

    void forbid(Story story, Spans times, String rule) {
        for (Span span :
                times.between(story.scenario.startMs(), story.scenario.endMs()).parts()) {
            breach(story, span.fromMs(), rule + " (for " + span.lengthMs() / 1000 + " s)");
        }
    }
}
