package poolshift.study;

import java.time.Duration;
import java.time.LocalDate;
import java.time.Year;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import poolshift.flex.Condition;
import poolshift.model.FleetDay;
import poolshift.model.Forecast;
import poolshift.model.Horizon;
import poolshift.model.MotorLimits;
import poolshift.model.Pump;
import poolshift.model.Window;
import poolshift.plan.Outcome;
import poolshift.plan.Policy;
import poolshift.plan.Problem;
import poolshift.solar.Fit;

/** The experiment of the paper's section IV-B, which can be run on any day, each with a fresh fleet. */
public record Study(Forecast generation, int pumps, Duration slot, ZoneId zone, long seed) {
    /** In the order of the paper's argument. */
    public static final List<Policy> POLICIES = List.of(Policy.EDF, Policy.LLF, Policy.EDP, Policy.EDP_PLUS);

    /** A file by the wall clock has no row for the hour that comes twice. */
    private static final Duration GAP_ALLOWED = Duration.ofHours(1);

    /** The days of a year that the generation covers, and on which there is some. */
    public List<LocalDate> daysOf(Year year) {
        return year.atDay(1)
                .datesUntil(year.plusYears(1).atDay(1))
                .filter(this::isUsable)
                .toList();
    }

    private boolean isUsable(LocalDate date) {
        Horizon day = Horizon.ofDay(date, slot, zone);
        Forecast covered = generation.within(day);
        Duration gap = Duration.between(day.start(), day.end()).minusMillis(covered.coveredMs());
        return gap.compareTo(GAP_ALLOWED) <= 0 && covered.energyKwh() > 0;
    }

    public StudyDay run(LocalDate date) {
        FleetDay day = FleetDay.of(fleetFor(date), date, slot, zone);
        Problem problem = new Problem(day.tasks(), Fit.of(day, generation).target());
        Map<Policy, Score> scores = new EnumMap<>(Policy.class);
        for (Policy policy : POLICIES) {
            scores.put(policy, Score.of(Outcome.of(problem, policy.plan(problem))));
        }
        boolean passesBattery = Condition.test(day.tasks(), problem.target(), day.horizon()).stream()
                .allMatch(Condition::holds);
        return new StudyDay(date, passesBattery, scores);
    }

    /** Pumps of 1 kW that need 7 to 9 hours, from between 00:00 and 07:00 until between 19:00 and 24:00. */
    private List<Pump> fleetFor(LocalDate date) {
        SplittableRandom random = new SplittableRandom(new SplittableRandom(seed).nextLong() + date.toEpochDay());
        List<Pump> fleet = new ArrayList<>(pumps);
        for (int i = 0; i < pumps; i++) {
            Duration run = Duration.ofHours(random.nextInt(7, 10));
            Window window = Window.ofHours(random.nextInt(0, 8), random.nextInt(19, 25));
            fleet.add(Pump.of("p" + i, 1000, run, window).withLimits(MotorLimits.NONE));
        }
        return fleet;
    }
}
