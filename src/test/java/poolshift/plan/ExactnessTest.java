package poolshift.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static poolshift.plan.Problems.mismatch;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import poolshift.model.Profile;
import poolshift.model.Schedule;
import poolshift.plan.Problems.Sky;
import poolshift.plan.rows.RunJoiner;
import poolshift.plan.rows.StartTrimmer;

/** With equal powers and no motor limits, {@code edp+} is optimal, whatever plan it starts from. */
class ExactnessTest {

    @Property(tries = 1500, seed = "1")
    void hasTheLeastSquaresMismatchAndEnergyOfAllSchedules(@ForAll Random random, @ForAll boolean resumed) {
        Problem problem = maybeResumed(Problems.small(random, 5, 6, true, false), random, resumed);
        Profile target = problem.target();
        Set<Profile> loads = BruteForce.loads(problem);
        Profile best = loads.stream()
                .min(Comparator.<Profile>comparingLong(load -> BruteForce.squares(load, target))
                        .thenComparingLong(Profile::totalWattSlots))
                .orElseThrow();

        Schedule schedule = Policy.EDP_PLUS.plan(problem);

        Profile load = schedule.load(problem.tasks());
        assertThat(ScheduleChecker.violations(problem.tasks(), schedule, true)).isEmpty();
        assertThat(BruteForce.squares(load, target)).isEqualTo(BruteForce.squares(best, target));
        assertThat(load.totalWattSlots()).isEqualTo(best.totalWattSlots());
        assertThat(mismatch(problem, schedule))
                .isEqualTo(BruteForce.leastMismatch(loads, target))
                .isEqualTo(LowerBound.wattSlots(problem, Problems.noise(random, problem)));
    }

    @Property(tries = 150, seed = "2")
    void hasTheMismatchOfAMaximumFlow(@ForAll Random random, @ForAll boolean resumed) {
        Problem any = Problems.small(random, 300, 200, true, false);
        long[] wholePumps =
                Arrays.stream(any.target().toWatts()).map(w -> w / 1000 * 1000).toArray();
        assertOptimal(maybeResumed(new Problem(any.tasks(), Profile.ofWatts(wholePumps)), random, resumed));
    }

    @Test
    void staysExactForFleetsOfManyBlocks() {
        assertOptimal(Problems.randomWindows(9_000, 3));
        assertOptimal(Problems.poolPumps(9_000, Sky.BROKEN_CLOUD, 1));
    }

    @Property(tries = 200, seed = "4")
    void savingStartsLeavesTheLoadAsItWas(@ForAll Random random) {
        Problem problem = Problems.small(random, 200, 140, true, false);
        Schedule edp = Policy.EDP.plan(problem);
        Schedule joined = edp.copy();
        Schedule trimmed = edp.copy();
        RunJoiner.join(problem.tasks(), joined);
        StartTrimmer.trim(problem.tasks(), trimmed, null, trimmed.tasks());
        for (Schedule schedule : new Schedule[] {joined, trimmed}) {
            assertThat(ScheduleChecker.violations(problem.tasks(), schedule, true))
                    .isEmpty();
            assertThat(schedule.load(problem.tasks())).isEqualTo(edp.load(problem.tasks()));
            assertThat(schedule.runs()).isLessThanOrEqualTo(edp.runs());
        }
    }

    @Test
    void aLargeFleetStartsLessOftenThanUnderEdpEvenWithTooLittleSupply() {
        Problem enough = Problems.poolPumps(9_000, Sky.CLEAR, 1);
        assertThat(Policy.EDP_PLUS.plan(enough).runs())
                .isLessThan(Policy.EDP.plan(enough).runs());

        long[] halfW = Arrays.stream(enough.target().toWatts()).map(w -> w / 2).toArray();
        assertThat(Problems.startsPerPump(Policy.EDP_PLUS.plan(new Problem(enough.tasks(), Profile.ofWatts(halfW)))))
                .isLessThan(2.5);
    }

    @Test
    void followsTheAdequateProfilesThatEdpMisses() {
        for (int seed = 0; seed < 50; seed++) {
            Problem problem = Problems.randomWindows(100, seed);
            assertThat(mismatch(problem, Policy.EDP.plan(problem))).isPositive();
            assertThat(mismatch(problem, Policy.EDP_PLUS.plan(problem))).isZero();
        }
    }

    @Property(tries = 300, seed = "3")
    void theBoundForMixedPowersIsThatOfTheLinearProgramme(@ForAll Random random) {
        Problem problem = Problems.small(random, 60, 80, false, false);
        assertThat(Bottlenecks.of(problem, Problems.noise(random, problem)).wattSlots())
                .isEqualTo(OrTools.leastMismatch(problem));
    }

    private static Problem maybeResumed(Problem problem, Random random, boolean resumed) {
        return new Problem(problem.tasks(), problem.target(), resumed ? Problems.noise(random, problem) : null);
    }

    private static void assertOptimal(Problem problem) {
        Schedule schedule = Policy.EDP_PLUS.plan(problem);
        assertThat(ScheduleChecker.violations(problem.tasks(), schedule, true)).isEmpty();
        assertThat(mismatch(problem, schedule)).isEqualTo(OrTools.leastMismatch(problem));
    }
}
