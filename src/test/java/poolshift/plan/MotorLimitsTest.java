package poolshift.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static poolshift.plan.Problems.mismatch;

import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import poolshift.model.Motor;
import poolshift.model.Profile;
import poolshift.model.Schedule;
import poolshift.model.Task;
import poolshift.plan.Problems.Sky;
import poolshift.plan.Violation.Rule;
import poolshift.plan.rows.CheapestRow;
import poolshift.plan.rows.Rows;

class MotorLimitsTest {

    @Property(tries = 4000, seed = "1")
    void theCheapestRowIsTheCheapestThatTheCheckerAllows(@ForAll Random random) {
        int slots = random.nextInt(1, 12);
        Task task = Problems.task(random, slots, 1000, true);
        long[] penalties = random.longs(slots, -5, 6).toArray();
        int startPenalty = random.nextInt(3);
        CheapestRow cheapest = new CheapestRow(slots);
        Schedule found = new Schedule(1, slots);

        long cost = cheapest.find(task, penalties, startPenalty);
        cheapest.writeTo(found, 0, task);

        List<Schedule> valid = BruteForce.rows(task, slots);
        assertThat(cost).isEqualTo(cost(task, found, penalties, startPenalty));
        if (valid.isEmpty()) {
            assertThat(ScheduleChecker.violations(List.of(task), found, true))
                    .extracting(Violation::rule)
                    .doesNotContain(Rule.OUTSIDE_WINDOW, Rule.LOCK_BROKEN);
        } else {
            assertThat(valid).contains(found).allMatch(row -> cost(task, row, penalties, startPenalty) >= cost);
        }
    }

    private static long cost(Task task, Schedule row, long[] penalties, int startPenalty) {
        return (long) startPenalty * Rows.starts(task, row, 0)
                + IntStream.range(0, penalties.length)
                        .mapToLong(slot -> row.isOn(0, slot) ? penalties[slot] : 0)
                        .sum();
    }

    @Property(tries = 1000, seed = "2")
    void keepsEveryLimitThatCanBeKeptFromAnyState(
            @ForAll Random random, @ForAll boolean equalPowers, @ForAll boolean resumed) {
        Problem fresh = Problems.small(random, 8, 9, equalPowers, true);
        Problem problem = new Problem(fresh.tasks(), fresh.target(), resumed ? Problems.noise(random, fresh) : null);

        Schedule schedule = Policy.EDP_PLUS.plan(problem);

        for (Violation violation : ScheduleChecker.violations(problem.tasks(), schedule, true)) {
            assertThat(violation.rule()).isNotIn(Rule.OUTSIDE_WINDOW, Rule.LOCK_BROKEN);
            assertThat(BruteForce.rows(problem.tasks().get(violation.task()), problem.slots()))
                    .isEmpty();
        }
        assertThat(Policy.EDP_PLUS.plan(problem)).isEqualTo(schedule);
    }

    @Property(tries = 200, seed = "3")
    void keepsTheLimitsOnHorizonsOfManyWords(@ForAll Random random, @ForAll boolean equalPowers) {
        Problem problem = Problems.small(random, 6, 200, equalPowers, true);
        List<Task> roomy = problem.tasks().stream()
                .filter(task -> task.motor().startsLeft() > 0 && task.minSlots() >= 6)
                .filter(task -> task.maxSlots() + 6 <= task.windowSlots())
                .toList();
        assertThat(ScheduleChecker.violations(roomy, Policy.EDP_PLUS.plan(new Problem(roomy, problem.target())), true))
                .isEmpty();
    }

    @Property(tries = 500, seed = "4")
    void noScheduleBeatsTheLowerBounds(@ForAll Random random, @ForAll boolean equalPowers, @ForAll boolean limits) {
        Problem problem = Problems.small(random, 4, 6, equalPowers, limits);
        Set<Profile> loads = BruteForce.loads(problem);
        if (!loads.isEmpty()) {
            long least = BruteForce.leastMismatch(loads, problem.target());
            assertThat(LowerBound.wattSlots(problem, Policy.EDP_PLUS.plan(problem)))
                    .isLessThanOrEqualTo(least);
            assertThat(LimitsBound.wattSlots(problem, 30)).isLessThanOrEqualTo(least + 1e-6);
        }
    }

    @Test
    void comesWithinATenthOfAPercentOfTheLinearProgrammeOnAClearDay() {
        Problem problem = Problems.mixedPumps(1000, Sky.CLEAR, 7);
        Schedule schedule = Policy.EDP_PLUS.plan(problem);

        assertThat(ScheduleChecker.violations(problem.tasks(), schedule, true)).isEmpty();
        assertThat(mismatch(problem, schedule) - OrTools.leastMismatch(problem))
                .isLessThanOrEqualTo(problem.target().totalWattSlots() / 1000);
        assertThat(Problems.startsPerPump(schedule)).isLessThan(1.25);
    }

    @Test
    void comesWithinOnePercentOfTheLinearProgrammeForFleetsDrawnFromTheCloudyCase() throws IOException {
        for (int seed = 1; seed <= 3; seed++) {
            Problem problem = Problems.cloudyDay(1000, seed);
            assertThat(mismatch(problem, Policy.EDP_PLUS.plan(problem)) - OrTools.leastMismatch(problem))
                    .isLessThanOrEqualTo(problem.target().totalWattSlots() / 100);
        }
    }

    @Test
    void comesCloseToWhatTheLimitsAllowUnderHarsherCloud() {
        Problem problem = Problems.mixedPumps(1000, Sky.BROKEN_CLOUD, 4);
        assertThat(mismatch(problem, Policy.EDP_PLUS.plan(problem)) - LimitsBound.wattSlots(problem, 200))
                .isBetween(0.0, 0.002 * problem.target().totalWattSlots());
    }

    @Test
    void usesHoursBeyondTheLeastOnlyForSurplus() {
        Task task = new Task("p", 1000, 0, 8, 2, 8, new Motor(2, 1, 3, false, 0));
        assertThat(row(task, 0, 0, 0, 0, 0, 0, 0, 0).replace("0", "")).isEqualTo("11");
        assertThat(row(task, 0, 1, 1, 0, 1, 1, 1, 0)).isEqualTo("01101110");
    }

    @Test
    void goesOnWithARunOrRestsAfterIt() {
        Task running = new Task("p", 1000, 0, 6, 3, 3, new Motor(2, 2, 1, true, 1));
        assertThat(row(running, 0, 0, 1, 1, 1, 0)).isEqualTo("100110");
        Task outOfStarts = new Task("p", 1000, 0, 6, 3, 3, new Motor(2, 2, 0, true, 0));
        assertThat(row(outOfStarts, 0, 0, 0, 1, 1, 1)).isEqualTo("111000");
    }

    @Test
    void putsHoursBeforeALimitThatLeavesNoWayToThem() {
        Task task = new Task("p", 1000, 0, 6, 2, 2, new Motor(4, 1, 0, false, 3));
        assertThat(row(task, 1, 1, 0, 0, 1, 1)).isEqualTo("000011");
    }

    private static String row(Task task, double... targetKw) {
        return Policy.EDP_PLUS
                .plan(new Problem(List.of(task), Profile.ofKw(targetKw)))
                .row(0);
    }
}
