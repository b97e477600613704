package poolshift.plan;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import poolshift.fleet.FleetFile;
import poolshift.model.FleetDay;
import poolshift.model.Group;
import poolshift.model.Motor;
import poolshift.model.Profile;
import poolshift.model.Pump;
import poolshift.model.Schedule;
import poolshift.model.Task;
import poolshift.solar.Fit;
import poolshift.testing.Shared;

/** Seeded problems for the tests and the benchmark. The large ones have 96 slots of 15 minutes. */
public final class Problems {
    public static final int SLOTS = 96;

    private static final int[] MIXED_POWERS_W = {550, 750, 1100, 1500, 1850, 2200};
    private static final Motor HOUR_RUNS_THREE_STARTS = new Motor(4, 2, 3, false, 0);

    /** The weather that shapes a target. */
    public enum Sky {
        CLEAR,
        BROKEN_CLOUD
    }

    private Problems() {}

    /** The paper's fleet, with its windows and run times drawn to the quarter hour. */
    public static Problem poolPumps(int pumps, Sky sky, long seed) {
        Random random = new Random(seed);
        List<Task> tasks = new ArrayList<>(pumps);
        for (int i = 0; i < pumps; i++) {
            int run = random.nextInt(28, 37);
            tasks.add(new Task("p", 1000, random.nextInt(0, 29), random.nextInt(76, 97), run, run, Motor.FREE));
        }
        return new Problem(tasks, solar(tasks, sky, 1000, random));
    }

    /** Any window and any run time in it, with the load of a random schedule as the target. */
    public static Problem randomWindows(int pumps, long seed) {
        Random random = new Random(seed);
        List<Task> tasks = new ArrayList<>(pumps);
        long[] watts = new long[SLOTS];
        for (int i = 0; i < pumps; i++) {
            int from = random.nextInt(SLOTS - 1);
            int until = random.nextInt(from + 2, SLOTS + 1);
            int run = random.nextInt(1, until - from);
            tasks.add(new Task("p", 1000, from, until, run, run, Motor.FREE));
            for (int slot = from, left = run; slot < until; slot++) {
                if (random.nextInt(until - slot) < left) {
                    watts[slot] += 1000;
                    left--;
                }
            }
        }
        return new Problem(tasks, Profile.ofWatts(watts));
    }

    /** Six sizes of pump that need 3 to 10 hours, in runs of an hour or more and with three starts at most. */
    public static Problem mixedPumps(int pumps, Sky sky, long seed) {
        Random random = new Random(seed);
        List<Task> tasks = new ArrayList<>(pumps);
        for (int i = 0; i < pumps; i++) {
            boolean allDay = random.nextInt(4) == 0;
            int from = allDay ? 0 : random.nextInt(20, 41);
            int until = allDay ? SLOTS : random.nextInt(64, 89);
            int run = Math.min(random.nextInt(12, 41), until - from);
            int powerW = MIXED_POWERS_W[random.nextInt(MIXED_POWERS_W.length)];
            tasks.add(new Task("p" + i, powerW, from, until, run, run, HOUR_RUNS_THREE_STARTS));
        }
        return new Problem(tasks, solar(tasks, sky, 1, random));
    }

    /** A few pumps and slots, with ranges of hours, and a target that need be neither whole pumps nor adequate. */
    public static Problem small(Random random, int mostPumps, int mostSlots, boolean equalPowers, boolean limits) {
        int slots = random.nextInt(1, mostSlots + 1);
        List<Task> tasks = new ArrayList<>();
        for (int i = random.nextInt(mostPumps + 1); i > 0; i--) {
            tasks.add(task(random, slots, equalPowers ? 1000 : 500 * random.nextInt(1, 5), limits));
        }
        int grainW = random.nextBoolean() ? 1000 : 250;
        long[] watts = new long[slots];
        Arrays.setAll(watts, slot -> (long) grainW * random.nextInt(1 + (tasks.size() + 1) * 700 / grainW));
        return new Problem(tasks, Profile.ofWatts(watts));
    }

    /** With limits, its motor may be in any state, and there may be no row that keeps them. */
    public static Task task(Random random, int slots, int powerW, boolean limits) {
        int from = random.nextInt(slots / 2 + 1);
        int until = slots - random.nextInt((slots - from) / 2 + 1);
        int least = random.nextInt(until - from + 1);
        int most = random.nextBoolean() ? least : random.nextInt(least, until - from + 1);
        Motor motor = new Motor(
                random.nextInt(1, 4),
                random.nextInt(1, 4),
                random.nextInt(4) == 0 ? Motor.ANY_STARTS : random.nextInt(4),
                random.nextInt(3) == 0,
                random.nextInt(3) == 0 ? random.nextInt(4) : 0);
        return new Task("p", powerW, from, until, least, most, limits ? motor : Motor.FREE);
    }

    /** The same with each pump in one of a few nested groups, under limits that overlap and often leave pools short. */
    public static Problem underLimits(Random random, Problem problem) {
        List<Group> groups = Stream.of("", "a", "a/x", "a/x/1", "a/y", "ab", "b/z", "b", "empty")
                .map(Group::new)
                .toList();
        List<Task> tasks = problem.tasks().stream()
                .map(task -> inGroup(
                        task, groups.get(random.nextInt(groups.size() - 2)), Math.max(0, random.nextInt(-8, 4))))
                .toList();
        List<Limit> limits = new ArrayList<>();
        for (int i = random.nextInt(1, 9); i > 0; i--) {
            Group group = groups.get(random.nextInt(groups.size()));
            int powerW = tasks.stream()
                    .filter(task -> group.contains(task.group()))
                    .mapToInt(Task::powerW)
                    .sum();
            int from = random.nextInt(problem.slots());
            limits.add(new Limit(
                    "e" + i,
                    group,
                    random.nextInt(3) == 0 ? 0 : from,
                    random.nextInt(from, problem.slots()) + 1,
                    250L * random.nextInt(powerW / 300 + 1)));
        }
        return new Problem(tasks, problem.target(), limits, problem.inForce());
    }

    /**
     * The same on feeders in four regions. Every feeder has a rating all day, the first region a limit of two fifths of
     * its power around noon, and the fleet a limit from 16:00 to 19:00.
     *
     * @param rating as a share of a feeder's power; every other feeder has a quarter more
     * @param evening as a share of the fleet's power
     */
    public static Problem onFeeders(Problem problem, int feeders, double rating, double evening) {
        List<Group> groups = IntStream.range(0, feeders)
                .mapToObj(i -> new Group("r" + i % 4 + "/f" + i))
                .toList();
        int pumps = problem.tasks().size();
        List<Task> tasks = new ArrayList<>(pumps);
        long[] powerW = new long[feeders];
        for (Task task : problem.tasks()) {
            int feeder = (int) ((long) tasks.size() * feeders / pumps);
            powerW[feeder] += task.powerW();
            tasks.add(inGroup(task, groups.get(feeder), 0));
        }
        long fleetW = Arrays.stream(powerW).sum();
        List<Limit> limits = new ArrayList<>();
        for (int i = 0; i < feeders; i++) {
            limits.add(
                    new Limit("rating-" + i, groups.get(i), 0, SLOTS, (long) (powerW[i] * rating * (1 + i % 2 / 4.0))));
        }
        limits.add(new Limit("noon", new Group("r0"), 44, 56, fleetW / 10));
        limits.add(new Limit("evening", Group.FLEET, 64, 76, (long) (fleetW * evening)));
        return new Problem(tasks, problem.target(), limits, null);
    }

    private static Task inGroup(Task task, Group group, int lostSlots) {
        return new Task(
                task.pumpId(),
                task.powerW(),
                task.fromSlot(),
                task.untilSlot(),
                task.minSlots(),
                task.maxSlots(),
                task.motor(),
                group,
                lostSlots);
    }

    /** Pumps drawn from the cloudy case, which has mixed powers and motor limits, under that real day's sun. */
    public static Problem cloudyDay(int pumps, long seed) throws IOException {
        Duration slot = Duration.ofMinutes(15);
        List<Pump> fleet = FleetFile.read(Shared.file("cases/mixed-cloudy/fleet.csv"), slot, warning -> {});
        List<Task> pool =
                FleetDay.of(fleet, LocalDate.EPOCH, slot, ZoneOffset.UTC).tasks();
        double[] shapeKw = Files.readAllLines(Shared.file("cases/mixed-cloudy/forecast.csv")).stream()
                .skip(1)
                .mapToDouble(line -> Double.parseDouble(line.substring(line.indexOf(',') + 1)))
                .toArray();
        List<Task> tasks =
                new Random(seed).ints(pumps, 0, pool.size()).mapToObj(pool::get).toList();
        double factor = Fit.of(tasks, shapeKw).factor();
        return new Problem(
                tasks,
                Profile.ofKw(Arrays.stream(shapeKw).map(kw -> kw * factor).toArray()));
    }

    /** The energy that all rows lack of their hours, for whatever reason. */
    public static long shortWattSlots(Problem problem, Schedule schedule) {
        return IntStream.range(0, schedule.tasks())
                .mapToLong(row -> (long) problem.tasks().get(row).powerW() * missing(problem, schedule, row))
                .sum();
    }

    public static int missing(Problem problem, Schedule schedule, int row) {
        return Math.max(0, problem.tasks().get(row).minSlots() - schedule.slotsOn(row));
    }

    /** Rows of noise, which keep nothing. */
    public static Schedule noise(Random random, Problem problem) {
        Schedule schedule = new Schedule(problem.tasks().size(), problem.slots());
        for (int row = 0; row < schedule.tasks(); row++) {
            double share = random.nextInt(4) / 3.0;
            for (int slot = 0; slot < schedule.slots(); slot++) {
                schedule.set(row, slot, random.nextDouble() < share);
            }
        }
        return schedule;
    }

    /** The same day after a cloud has taken 5% of the supply from 14:00 to 16:00. */
    public static Problem afterSmallChange(Problem problem, Schedule inForce) {
        long[] watts = problem.target().toWatts();
        for (int slot = 56; slot < 64; slot++) {
            watts[slot] -= watts[slot] / 20;
        }
        return new Problem(problem.tasks(), Profile.ofWatts(watts), problem.limits(), inForce);
    }

    public static long mismatch(Problem problem, Schedule schedule) {
        return schedule.load(problem.tasks()).mismatchWattSlots(problem.target());
    }

    public static double startsPerPump(Schedule schedule) {
        return (double) schedule.runs() / schedule.tasks();
    }

    /** Daylight from 05:30 to 19:30, with the fleet's energy. A cloud comes or goes about once an hour. */
    private static Profile solar(List<Task> tasks, Sky sky, int grainW, Random random) {
        double[] shape = new double[SLOTS];
        boolean shaded = false;
        for (int slot = 22; slot < 78; slot++) {
            shaded ^= sky == Sky.BROKEN_CLOUD && random.nextInt(shaded ? 2 : 5) == 0;
            shape[slot] = Math.sin(Math.PI * (slot - 21.5) / 56) * (shaded ? random.nextDouble(0.35, 0.7) : 1);
        }
        long grains = tasks.stream()
                        .mapToLong(task -> (long) task.powerW() * task.minSlots())
                        .sum()
                / grainW;
        double total = Arrays.stream(shape).sum();
        long[] watts = new long[SLOTS];
        double sum = 0;
        for (int slot = 0; slot < SLOTS; slot++) {
            long before = Math.round(sum / total * grains);
            sum += shape[slot];
            watts[slot] = (Math.round(sum / total * grains) - before) * grainW;
        }
        return Profile.ofWatts(watts);
    }
}
