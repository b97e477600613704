package poolshift.study;

import java.util.List;
import poolshift.plan.Outcome;
import poolshift.plan.Policy;

/**
 * How a policy did on one day, or summed over many.
 *
 * @param exactDays those on which every pump got its hours, with no surplus or deficit
 * @param shortfalls the sum, over the unfinished pumps, of the share of its hours that each lacks
 */
public record Score(int exactDays, long pumps, long unfinished, double shortfalls, double starts) {

    static Score of(Outcome outcome) {
        int pumps = outcome.schedule().tasks();
        int unfinished = outcome.unfinished().size();
        return new Score(
                unfinished == 0 && outcome.mismatchWattSlots() == 0 ? 1 : 0,
                pumps,
                unfinished,
                outcome.meanShortfall() * unfinished,
                outcome.startsPerPump() * pumps);
    }

    public static Score overAdequateDays(List<StudyDay> days, Policy policy) {
        return days.stream()
                .filter(StudyDay::adequate)
                .map(day -> day.score(policy))
                .reduce(new Score(0, 0, 0, 0, 0), Score::plus);
    }

    private Score plus(Score other) {
        return new Score(
                exactDays + other.exactDays,
                pumps + other.pumps,
                unfinished + other.unfinished,
                shortfalls + other.shortfalls,
                starts + other.starts);
    }

    public double unfinishedShare() {
        return (double) unfinished / Math.max(1, pumps);
    }

    public double meanShortfall() {
        return shortfalls / Math.max(1, unfinished);
    }

    public double startsPerPump() {
        return starts / Math.max(1, pumps);
    }
}
