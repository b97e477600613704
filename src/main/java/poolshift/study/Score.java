package poolshift.study;

import java.util.List;
import java.util.function.ToDoubleFunction;
import poolshift.plan.Outcome;
import poolshift.plan.Policy;

/**
 * How a policy did on one day, or on average over many. Each day counts alike, as the paper's figures are a day's.
 *
 * @param exactDays those on which every pump got its hours, with no surplus or deficit
 * @param meanShortfall the share of its hours that an unfinished pump lacks, over the days that have one
 */
public record Score(int exactDays, double unfinishedShare, double meanShortfall, double startsPerPump) {

    static Score of(Outcome outcome) {
        return new Score(
                outcome.unfinished().isEmpty() && outcome.mismatchWattSlots() == 0 ? 1 : 0,
                (double) outcome.unfinished().size() / outcome.schedule().tasks(),
                outcome.meanShortfall(),
                outcome.startsPerPump());
    }

    public static Score overAdequateDays(List<StudyDay> days, Policy policy) {
        List<Score> scores = days.stream()
                .filter(StudyDay::adequate)
                .map(day -> day.score(policy))
                .toList();
        return new Score(
                scores.stream().mapToInt(Score::exactDays).sum(),
                mean(scores, Score::unfinishedShare),
                mean(scores.stream().filter(Score::leavesUnfinished).toList(), Score::meanShortfall),
                mean(scores, Score::startsPerPump));
    }

    private static double mean(List<Score> scores, ToDoubleFunction<Score> figure) {
        return scores.stream().mapToDouble(figure).average().orElse(0);
    }

    public boolean leavesUnfinished() {
        return unfinishedShare > 0;
    }
}
