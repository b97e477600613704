package poolshift.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static poolshift.plan.Problems.mismatch;
import static poolshift.plan.Problems.missing;
import static poolshift.plan.Problems.shortWattSlots;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import poolshift.model.Group;
import poolshift.model.Motor;
import poolshift.model.MotorLimits;
import poolshift.model.Profile;
import poolshift.model.Schedule;
import poolshift.model.Task;
import poolshift.plan.OrTools.Optimum;
import poolshift.plan.Violation.Rule;

/** Plans under nested limits on groups. */
class GroupLimitsTest {

    @Property(tries = 300, seed = "1")
    void equalPumpsGetTheLeastShortTheFairestSharesAndTheLeastMismatch(@ForAll Random random, @ForAll boolean resumed) {
        boolean large = random.nextInt(60) == 0;
        Problem any =
                Problems.small(random, large ? 2000 : 30, !large && random.nextInt(10) == 0 ? 80 : 12, true, false);
        Problem problem = limited(random, inWholePumps(any), resumed);

        Schedule schedule = Policy.EDP_PLUS.plan(problem);

        Optimum optimum = OrTools.optimum(problem, 1000);
        assertThat(ScheduleChecker.violations(problem, schedule, true)).isEmpty();
        assertThat(new Optimum(shortWattSlots(problem, schedule), mismatch(problem, schedule)))
                .isEqualTo(optimum);
        assertThat(sorted(missingOfAll(problem, schedule))).isEqualTo(sorted(OrTools.fairestMissing(problem, 1000)));
        assertThat(Outcome.of(problem, schedule).shortWattSlots()).isEqualTo(optimum.shortWattSlots());
        assertThat(new Optimum(
                        LowerBound.shortWattSlots(problem, Problems.noise(random, problem)),
                        LowerBound.wattSlots(problem, schedule)))
                .isEqualTo(optimum);
    }

    @Property(tries = 600, seed = "2")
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
        Schedule schedule = Policy.EDP_PLUS.plan(problem);
        List<Integer> explained =
                Shortfall.of(problem, schedule).stream().map(Shortfall::task).toList();
        for (int row = 0; row < schedule.tasks(); row++) {
            if (missing(problem, schedule, row) > 0 && !explained.contains(row)) {
                assertThat(BruteForce.rows(problem.tasks().get(row), problem.slots()))
                        .isEmpty();
            }
        }
        for (Violation violation : ScheduleChecker.violations(problem, schedule, true)) {
            assertThat(violation.rule()).isNotEqualTo(Rule.LOCK_BROKEN);
            assertThat(BruteForce.rows(problem.tasks().get(violation.task()), problem.slots()))
                    .isEmpty();
        }
    }

    @Property(tries = 100, seed = "3")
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

    @Property(tries = 300, seed = "4")
    void noScheduleBeatsTheBounds(@ForAll Random random, @ForAll boolean equalPowers, @ForAll boolean motorLimits) {
        Problem problem = limited(random, Problems.small(random, 3, 4, equalPowers, motorLimits), false);
        Schedule near = (random.nextBoolean() ? Policy.EDP_PLUS : Policy.EDF).plan(problem);
        long leastShort = LowerBound.shortWattSlots(problem, near);
        long shortAllowed = Math.max(leastShort, Shortfall.wattSlots(problem, near));
        long leastMismatch = LowerBound.wattSlots(problem, near);

        assertThat(BruteForce.withinLimits(problem))
                .isNotEmpty()
                .allMatch(schedule -> shortWattSlots(problem, schedule) >= leastShort)
                .allMatch(schedule -> shortWattSlots(problem, schedule) > shortAllowed
                        || mismatch(problem, schedule) >= leastMismatch);
    }

    @Property(tries = 30, seed = "5")
    void aLimitThatNoScheduleCouldBreakChangesNothing(@ForAll Random random, @ForAll boolean equalPowers) {
        Problem free = Problems.small(random, 20, 20, equalPowers, !equalPowers);
        Problem rated = with(free, new Limit("rating", Group.FLEET, 0, free.slots(), 20 * 2000));
        assertThat(Policy.EDP_PLUS.plan(rated)).isEqualTo(Policy.EDP_PLUS.plan(free));
    }

    @Test
    void theRealCloudyDayEndsWithinOnePercentOfBothBounds() throws IOException {
        Problem problem = Problems.onFeeders(Problems.cloudyDay(1000, 1), 10, 0.4, 0.1);
        long onePercent = problem.target().totalWattSlots() / 100;

        Schedule schedule = Policy.EDP_PLUS.plan(problem);

        long leastShort = LowerBound.shortWattSlots(problem, schedule);
        assertThat(ScheduleChecker.violations(problem, schedule, true)).isEmpty();
        assertThat(leastShort).isPositive();
        assertThat(shortWattSlots(problem, schedule) - leastShort).isBetween(0L, onePercent);
        assertThat(mismatch(problem, schedule) - LowerBound.wattSlots(problem, schedule))
                .isBetween(0L, onePercent);
    }

    /** The usual load from 11:00 to 14:00 is some three fifths of the fleet's power. */
    @ParameterizedTest
    @CsvSource({"0, false", "0.2, true"})
    void aThreeHourShedLeavesNobodyShortWhereThereIsRoom(double shareOfPower, boolean resumed) {
        Problem free = withDefaultMotors(500);
        long limitW = (long)
                (shareOfPower * free.tasks().stream().mapToLong(Task::powerW).sum());
        Problem feeders = Problems.onFeeders(free, 8, 0.65, 1);
        Problem shed = with(feeders, new Limit("shed", Group.FLEET, 44, 56, limitW));
        Problem problem = resumed ? from(shed, Policy.EDP_PLUS.plan(free)) : shed;

        Schedule schedule = Policy.EDP_PLUS.plan(problem);

        assertThat(ScheduleChecker.violations(problem, schedule, true)).isEmpty();
        assertThat(shortWattSlots(problem, schedule)).isZero();
    }

    @Test
    void aPumpWithNowhereElseToRunPushesAsideOneThatHas() {
        Motor motor = new Motor(2, 1, 4, false, 0);
        List<Task> tasks = new ArrayList<>();
        tasks.add(new Task("bound", 1500, 0, 2, 2, 2, motor));
        tasks.add(new Task("free", 1000, 0, 4, 2, 2, motor));
        Problem problem = with(new Problem(tasks, Profile.ofKw(2, 2, 0, 0)), new Limit("a", Group.FLEET, 0, 4, 2000));
        LimitTree tree = new LimitTree(problem);
        Schedule schedule = new Schedule(tasks.size(), 4);
        schedule.setRun(1, 0, 2);

        new Rationing(tasks, tree, new Refitter(problem, tree, schedule)).pushForWorstOff(1);

        assertThat(List.of(schedule.row(0), schedule.row(1))).containsExactly("1100", "0011");
    }

    @Test
    void mixedPumpsShareAShortfallAndKeepTheirSharesFromPlanToPlan() {
        Problem free = withDefaultMotors(200);
        Problem problem = from(Problems.onFeeders(free, 4, 0.24, 0.1), Policy.EDP_PLUS.plan(free));
        double[] fairest = OrTools.fairestMissing(problem, 50);

        Schedule schedule = Policy.EDP_PLUS.plan(problem);
        Schedule next = Policy.EDP_PLUS.plan(from(problem, schedule));

        double[] missing = missingOfAll(problem, schedule);
        assertThat(Arrays.stream(fairest).average().orElseThrow()).isGreaterThan(2);
        assertThat(IntStream.range(0, missing.length).mapToDouble(row -> missing[row] - fairest[row]))
                .allMatch(slots -> slots <= 3);
        assertThat(IntStream.range(0, missing.length).filter(row -> missing(problem, next, row) > missing[row]))
                .hasSizeLessThanOrEqualTo(missing.length / 50);
        Schedule third = Policy.EDP_PLUS.plan(from(problem, next));
        assertThat(missingOfAll(problem, Policy.EDP_PLUS.plan(from(problem, third))))
                .isEqualTo(missingOfAll(problem, third));
    }

    @Test
    void aLockedMotorStopsOnlyWhereTheOtherLockedOnesLeaveNoRoom() {
        Motor locked = new Motor(2, 2, 4, true, 3);
        List<Task> tasks = List.of(
                new Task("urgent", 1000, 0, 3, 3, 3, Motor.FREE),
                new Task("first", 1000, 0, 6, 3, 3, locked),
                new Task("second", 1000, 0, 6, 3, 3, locked));
        Problem problem =
                with(new Problem(tasks, Profile.ofKw(0, 0, 0, 0, 0, 0)), new Limit("a", Group.FLEET, 1, 3, 1500));

        Schedule schedule = Policy.EDP_PLUS.plan(problem);

        assertThat(schedule.row(0)).isEqualTo("100000");
        assertThat(schedule.row(1)).isEqualTo("111000");
        assertThat(schedule.row(2)).isIn("100110", "100011");
        assertThat(Outcome.of(problem, schedule).brokenLimits()).isEmpty();
    }

    @Test
    void aShortfallNamesTheLimitThatIsFull() {
        Group feeder = new Group("north/feeder-7");
        Limit tight = new Limit("tight", new Group("north"), 1, 4, 1000);
        List<Task> tasks = List.of(
                new Task("a", 1000, 0, 4, 4, 4, Motor.FREE, feeder),
                new Task("b", 1000, 0, 4, 3, 3, Motor.FREE, new Group("north/feeder-8")),
                new Task("c", 1000, 0, 4, 0, 4, Motor.FREE, feeder),
                new Task("d", 1000, 0, 4, 4, 4, Motor.FREE, new Group("northwest")));
        Problem problem = with(
                new Problem(tasks, Profile.ofKw(0, 0, 0, 0)),
                new Limit("loose", Group.FLEET, 0, 4, 3000),
                new Limit("brief", feeder, 3, 4, 0),
                tight);

        Outcome outcome = Outcome.of(problem, Policy.EDP_PLUS.plan(problem));

        assertThat(outcome.shortfalls()).extracting(Shortfall::limit).containsExactly(tight, tight);
        assertThat(outcome.unfinished()).extracting(Violation::pumpId).containsExactly("a", "b");
        assertThat(outcome.shortWattSlots()).isEqualTo(2000);
    }

    /** Mixed pumps whose windows leave room for a shed of three hours. */
    private static Problem withDefaultMotors(int pumps) {
        Problem any = Problems.mixedPumps(pumps, Problems.Sky.CLEAR, 2);
        Motor motor = Motor.rested(MotorLimits.DEFAULT, Duration.ofMinutes(15));
        List<Task> tasks = any.tasks().stream()
                .map(task -> {
                    int slots = Math.min(task.minSlots(), task.windowSlots() - 16);
                    return new Task("p", task.powerW(), task.fromSlot(), task.untilSlot(), slots, slots, motor);
                })
                .toList();
        return new Problem(tasks, any.target());
    }

    private static Problem with(Problem problem, Limit... more) {
        List<Limit> limits =
                Stream.concat(problem.limits().stream(), Stream.of(more)).toList();
        return new Problem(problem.tasks(), problem.target(), limits, null);
    }

    private static Problem from(Problem problem, Schedule inForce) {
        return new Problem(problem.tasks(), problem.target(), problem.limits(), inForce);
    }

    private static double[] missingOfAll(Problem problem, Schedule schedule) {
        return IntStream.range(0, schedule.tasks())
                .mapToDouble(row -> missing(problem, schedule, row)
                        + problem.tasks().get(row).lostSlots())
                .toArray();
    }

    private static double[] sorted(double[] values) {
        return Arrays.stream(values).sorted().toArray();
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
