package poolshift.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static poolshift.plan.Problems.mismatch;
import static poolshift.plan.Problems.missing;
import static poolshift.plan.Problems.shortWattSlots;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import poolshift.model.Group;
import poolshift.model.Motor;
import poolshift.model.Profile;
import poolshift.model.Schedule;
import poolshift.model.Task;
import poolshift.plan.OrTools.Optimum;
import poolshift.plan.Violation.Rule;

/** Plans under nested limits on groups. */
class GroupLimitsTest {

    @Property(tries = 1200, seed = "1")
    void equalPumpsGetTheLeastShortTheFairestSharesAndTheLeastMismatch(@ForAll Random random, @ForAll boolean resumed) {
        Problem any = Problems.small(
                random, random.nextInt(40) == 0 ? 2500 : 30, random.nextInt(20) == 0 ? 80 : 12, true, false);
        Problem problem = limited(random, inWholePumps(any), resumed);

        Schedule schedule = Policy.EDP_PLUS.plan(problem);

        Optimum optimum = OrTools.optimum(problem, 1000);
        assertThat(ScheduleChecker.violations(problem, schedule, true)).isEmpty();
        assertThat(new Optimum(shortWattSlots(problem, schedule), mismatch(problem, schedule)))
                .isEqualTo(optimum);
        assertThat(IntStream.range(0, schedule.tasks())
                        .map(row -> missing(problem, schedule, row))
                        .mapToLong(slots -> (long) slots * slots)
                        .sum())
                .isEqualTo(OrTools.leastSquaresShort(problem, 1000));
        assertThat(Outcome.of(problem, schedule).shortWattSlots()).isEqualTo(optimum.shortWattSlots());
        assertThat(new Optimum(
                        LowerBound.shortWattSlots(problem, Problems.noise(random, problem)),
                        LowerBound.wattSlots(problem, schedule)))
                .isEqualTo(optimum);
    }

    @Property(tries = 1500, seed = "2")
    void everyPolicyKeepsTheLimitsAndEdpPlusTheMotorsToo(
            @ForAll Random random, @ForAll boolean equalPowers, @ForAll boolean resumed) {
        Problem problem = limited(random, Problems.small(random, 8, 9, equalPowers, true), resumed);

        for (Policy policy : Policy.values()) {
            assertThat(ScheduleChecker.violations(problem, policy.plan(problem), false))
                    .extracting(Violation::rule)
                    .doesNotContain(Rule.OVER_LIMIT, Rule.OUTSIDE_WINDOW);
        }
        assertThat(ScheduleChecker.violations(problem, Policy.EDP.plan(problem), false))
                .isEmpty();
        for (Violation violation : ScheduleChecker.violations(problem, Policy.EDP_PLUS.plan(problem), true)) {
            assertThat(violation.rule()).isNotEqualTo(Rule.LOCK_BROKEN);
            assertThat(BruteForce.rows(problem.tasks().get(violation.task()), problem.slots()))
                    .isEmpty();
        }
    }

    @Property(tries = 400, seed = "3")
    void theBoundsForMixedPowersAreThoseOfTheLinearProgramme(@ForAll Random random) {
        Problem any = limited(random, Problems.small(random, 60, 40, false, false), false);
        // A small pump in each group keeps its limit from being cut to what the larger ones add up to.
        List<Task> tasks = new ArrayList<>(any.tasks());
        for (String group : List.of("a/x/1", "a/y", "ab", "b/z")) {
            tasks.add(new Task("p", 250, 0, any.slots(), 0, 1, Motor.FREE, new Group(group)));
        }
        Problem problem = new Problem(tasks, any.target(), any.limits(), null);
        Schedule noise = Problems.noise(random, problem);

        Optimum optimum = OrTools.optimum(problem, 250);

        assertThat(LowerBound.shortWattSlots(problem, noise)).isEqualTo(optimum.shortWattSlots());
        assertThat(Bottlenecks.of(problem, noise).wattSlots() - optimum.shortWattSlots())
                .isEqualTo(optimum.mismatchWattSlots());
    }

    private static Problem inWholePumps(Problem problem) {
        long[] watts = Arrays.stream(problem.target().toWatts())
                .map(each -> each / 1000 * 1000)
                .toArray();
        return new Problem(problem.tasks(), Profile.ofWatts(watts));
    }

    private static Problem limited(Random random, Problem problem, boolean resumed) {
        return Problems.underLimits(
                random,
                new Problem(problem.tasks(), problem.target(), resumed ? Problems.noise(random, problem) : null));
    }
}
