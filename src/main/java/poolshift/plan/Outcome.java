package poolshift.plan;

import java.util.List;
import java.util.stream.IntStream;
import poolshift.model.Profile;
import poolshift.model.Schedule;

/**
 * A schedule, and what the checker says of it.
 *
 * @param unfinished one for each pump that gets less than its hours
 * @param brokenLimits one for each time that a motor's limit is broken
 * @param shortfalls one for each unfinished pump that a group's limit is in the way of
 */
public record Outcome(
        Problem problem,
        Schedule schedule,
        Profile load,
        List<Violation> unfinished,
        List<Violation> brokenLimits,
        List<Shortfall> shortfalls) {

    public static Outcome of(Problem problem, Schedule schedule) {
        List<Violation> violations = ScheduleChecker.violations(problem, schedule, true);
        for (Violation violation : violations) {
            if (violation.rule() == Violation.Rule.OUTSIDE_WINDOW
                    || violation.rule() == Violation.Rule.TOO_MANY_SLOTS
                    || violation.rule() == Violation.Rule.OVER_LIMIT) {
                throw new IllegalStateException("no policy may plan this: " + violation);
            }
        }
        List<Violation> withoutExcuses =
                problem.limits().isEmpty() ? violations : ScheduleChecker.violations(problem.tasks(), schedule, false);
        return new Outcome(
                problem,
                schedule,
                schedule.load(problem.tasks()),
                withoutExcuses.stream().filter(Outcome::isShortfall).toList(),
                violations.stream().filter(violation -> !isShortfall(violation)).toList(),
                Shortfall.of(problem, schedule));
    }

    private static boolean isShortfall(Violation violation) {
        return violation.rule() == Violation.Rule.TOO_FEW_SLOTS;
    }

    /** The energy that limits keep pools from getting. */
    public long shortWattSlots() {
        return Shortfall.wattSlots(problem, schedule);
    }

    public long mismatchWattSlots() {
        return load.mismatchWattSlots(problem.target());
    }

    /** The mean share of their hours that the unfinished pumps lack; 0 if there are none. */
    public double meanShortfall() {
        return unfinished.stream()
                .mapToDouble(pump -> 1 - (double) pump.found() / pump.limit())
                .average()
                .orElse(0);
    }

    public double startsPerPump() {
        return (double) schedule.runs() / Math.max(1, schedule.tasks());
    }

    public int mostStarts() {
        return IntStream.range(0, schedule.tasks()).map(schedule::runs).max().orElse(0);
    }
}
