package poolshift.flex;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import poolshift.model.Horizon;
import poolshift.model.Motor;
import poolshift.model.Profile;
import poolshift.model.Schedule;
import poolshift.model.Task;
import poolshift.plan.BruteForce;
import poolshift.plan.Policy;
import poolshift.plan.Problem;
import poolshift.plan.Problems;
import poolshift.plan.ScheduleChecker;

class AdequacyTest {

    @Property(tries = 2000, seed = "1")
    void agreesWithBruteForce(@ForAll Random random, @ForAll boolean equalPowers, @ForAll boolean oneWindow) {
        Problem any = Problems.small(random, 4, 5, equalPowers, false);
        List<Task> tasks = any.tasks().stream()
                .map(task -> oneWindow
                        ? new Task("p", task.powerW(), 0, any.slots(), task.minSlots(), task.maxSlots(), Motor.FREE)
                        : task)
                .toList();
        Set<Profile> loads = BruteForce.loads(new Problem(tasks, any.target()));
        Profile supply = random.nextInt(4) == 0 ? any.target() : nearlyOneOf(loads, random);

        Adequacy adequacy = Adequacy.of(tasks, supply, hours(any.slots()));

        boolean adequate = loads.contains(supply);
        assertThat(adequacy.verdict()).isEqualTo(adequate ? Verdict.ADEQUATE : Verdict.INADEQUATE);
        assertThat(adequacy.majorization()).isIn(adequate, null);
        assertThat(loads).contains(adequacy.nearest());
        if (equalPowers) {
            assertThat(adequacy.nearest().mismatchWattSlots(supply)).isEqualTo(BruteForce.leastMismatch(loads, supply));
        }
        if (adequate) {
            assertThat(adequacy.brokenConditions()).isEmpty();
            assertThat(adequacy.certificate()).isNull();
        } else {
            assertProves(adequacy.certificate(), supply, loads);
        }
    }

    @Property(tries = 600, seed = "7")
    void agreesWithBruteForceUnderLimits(@ForAll Random random, @ForAll boolean equalPowers) {
        Problem problem = Problems.underLimits(random, Problems.small(random, 3, 4, equalPowers, false));
        List<Schedule> within = BruteForce.withinLimits(problem);
        Set<Profile> loads = within.stream()
                .filter(schedule -> Problems.shortWattSlots(problem, schedule) == 0)
                .map(schedule -> schedule.load(problem.tasks()))
                .collect(Collectors.toSet());
        Profile supply = random.nextInt(4) == 0
                ? within.get(random.nextInt(within.size())).load(problem.tasks())
                : nearlyOneOf(BruteForce.loads(problem), random);

        Adequacy adequacy = Adequacy.of(problem.tasks(), supply, problem.limits(), hours(problem.slots()));

        assertThat(adequacy.verdict()).isEqualTo(loads.contains(supply) ? Verdict.ADEQUATE : Verdict.INADEQUATE);
        Certificate certificate = adequacy.certificate();
        if (certificate != null && certificate.kind() == Certificate.Kind.LIMITS) {
            long lacking = certificate.offeredWattSlots() - certificate.limitWattSlots();
            assertThat(lacking).isPositive();
            assertThat(within).allMatch(schedule -> Problems.shortWattSlots(problem, schedule) >= lacking);
        } else if (certificate != null && certificate.kind() != Certificate.Kind.GRANULARITY) {
            // Whole pumps of mixed powers may not fill a limit, so the certificate's figure need not be reached.
            int sign = certificate.kind() == Certificate.Kind.SURPLUS ? 1 : -1;
            assertThat(sign * Certificate.offered(certificate.slots(), supply))
                    .isGreaterThan(sign * certificate.limitWattSlots());
            assertThat(loads)
                    .allMatch(load -> sign * Certificate.offered(certificate.slots(), load)
                            <= sign * certificate.limitWattSlots());
        }
    }

    /** A load that can be followed, half the time with some of it moved to another slot. */
    private static Profile nearlyOneOf(Set<Profile> loads, Random random) {
        List<Profile> sorted = new ArrayList<>(loads);
        sorted.sort(Comparator.comparing(Profile::toString));
        long[] watts = sorted.get(random.nextInt(sorted.size())).toWatts();
        int from = random.nextInt(watts.length);
        long movedW = random.nextBoolean() ? 0 : Math.min(watts[from], 500L * random.nextInt(1, 3));
        watts[from] -= movedW;
        watts[random.nextInt(watts.length)] += movedW;
        return Profile.ofWatts(watts);
    }

    private static void assertProves(Certificate certificate, Profile supply, Set<Profile> loads) {
        long offered = certificate.slots().stream().mapToLong(supply::wattsAt).sum();
        long[] taken = loads.stream()
                .mapToLong(load ->
                        certificate.slots().stream().mapToLong(load::wattsAt).sum())
                .sorted()
                .toArray();
        assertThat(certificate.offeredWattSlots()).isEqualTo(offered);
        switch (certificate.kind()) {
            case SURPLUS ->
                assertThat(certificate.limitWattSlots())
                        .isEqualTo(taken[taken.length - 1])
                        .isLessThan(offered);
            case DEFICIT ->
                assertThat(certificate.limitWattSlots()).isEqualTo(taken[0]).isGreaterThan(offered);
            case GRANULARITY -> assertThat(offered).isBetween(taken[0], taken[taken.length - 1]);
            case LIMITS -> throw new AssertionError("there are no limits");
        }
    }

    @Property(tries = 200, seed = "2")
    void theBatteryIsTheEnvelopeOfAllLoads(@ForAll Random random) {
        Problem problem = Problems.small(random, 4, 5, false, false);
        Battery battery = Battery.of(problem.tasks(), hours(problem.slots()));
        Set<Profile> loads = BruteForce.loads(problem);
        for (int slot = 0; slot < problem.slots(); slot++) {
            int end = slot + 1;
            double[] kwh = loads.stream()
                    .mapToDouble(load -> Arrays.stream(load.toKw(), 0, end).sum())
                    .sorted()
                    .toArray();
            assertThat(battery.minKwh()[end]).isEqualTo(kwh[0]);
            assertThat(battery.maxKwh()[end]).isEqualTo(kwh[kwh.length - 1]);
            assertThat(battery.maxKw()[slot])
                    .isEqualTo(loads.stream()
                            .mapToDouble(load -> load.toKw()[end - 1])
                            .max()
                            .orElseThrow());
        }
    }

    @Test
    void provesTheNearestProfileOfAMixedFleetAdequate() {
        Horizon day = new Horizon(Instant.EPOCH, Duration.ofMinutes(15), Problems.SLOTS, ZoneOffset.UTC);
        for (Problems.Sky sky : Problems.Sky.values()) {
            Problem problem = Problems.mixedPumps(100, sky, 1);
            Profile nearest =
                    Adequacy.of(problem.tasks(), problem.target(), day).nearest();
            assertThat(Adequacy.of(problem.tasks(), nearest, day).verdict()).isEqualTo(Verdict.ADEQUATE);
        }
    }

    @Property(tries = 100, seed = "3")
    void balancingKeepsWindowsAndHours(@ForAll Random random) {
        Problem problem = Problems.small(random, 20, 12, false, false);
        assertThat(ScheduleChecker.violations(
                        problem.tasks(), Balancer.balanced(problem, Policy.EDP.plan(problem)), false))
                .isEmpty();
    }

    @Test
    void eachConditionSaysWhereItBreaks() {
        List<Task> tasks = List.of(
                new Task("long", 1000, 0, 4, 3, 3, Motor.FREE), new Task("short", 1000, 0, 4, 1, 1, Motor.FREE));
        assertThat(Condition.test(tasks, Profile.ofKw(0, 0, 2, 2), hours(4)))
                .extracting(Condition::breach)
                .containsExactly(
                        null,
                        "by 02:00 you offer 0 kWh, and the pumps must have taken 1 kWh",
                        null,
                        "pump long needs 3 slots, and the supply reaches its power in 2 of its window",
                        "pump short may run 1 slot, and the supply needs every pump in 2 of its window");
        assertThat(Condition.test(tasks, Profile.ofKw(3, 1, 1, 0), hours(4)))
                .extracting(Condition::breach)
                .containsExactly(
                        "from 00:00 to 01:00; at 00:00 you offer 3 kW, and the pumps can draw 2 kW",
                        null,
                        "by 01:00 you offer 3 kWh, and the pumps can have taken 2 kWh",
                        null,
                        null);
    }

    @Test
    void clockTimesStayUnambiguous() {
        Instant midnight = LocalDate.of(2013, 11, 3)
                .atStartOfDay(ZoneId.of("America/Los_Angeles"))
                .toInstant();
        Horizon day = new Horizon(midnight, Duration.ofHours(1), 31, ZoneId.of("America/Los_Angeles"));
        assertThat(List.of(1, 2, 3, 25, 31))
                .map(boundary -> Clock.at(day, boundary))
                .containsExactly("01:00 (UTC-07:00)", "01:00 (UTC-08:00)", "02:00", "24:00", "06:00 next day");
    }

    private static Horizon hours(int slots) {
        return new Horizon(Instant.EPOCH, Duration.ofHours(1), slots, ZoneOffset.UTC);
    }
}
