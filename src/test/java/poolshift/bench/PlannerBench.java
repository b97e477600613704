package poolshift.bench;

import static poolshift.model.Figures.plain;
import static poolshift.plan.Problems.mismatch;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import poolshift.model.Schedule;
import poolshift.plan.LimitsBound;
import poolshift.plan.LowerBound;
import poolshift.plan.OrTools;
import poolshift.plan.Policy;
import poolshift.plan.Problem;
import poolshift.plan.Problems;
import poolshift.plan.Problems.Sky;
import poolshift.plan.ScheduleChecker;
import poolshift.testing.Cli;

/**
 * {@code edp+} at 96 slots, beside OR-Tools {@code MaxFlow} (build and solve). Times are medians of the thread's CPU
 * time on a warm JVM. Every plan must pass the checker, and have OR-Tools' optimum where it should be exact. With limits
 * on groups the peer is {@code MinCostFlow}. {@code ./bench planner groups} runs only those rows, and {@code plain} only
 * the others.
 */
public final class PlannerBench {
    private static final int RUNS = 7;

    /** Feeders' ratings as shares of their power: one leaves room for all hours, and the other does not. */
    private static final double ROOMY = 0.6;

    private static final double TIGHT = 0.35;

    /** The share of its power that the fleet may draw in the evening. */
    private static final double EVENING = 0.15;

    private record Timed<T>(T result, double ms) {}

    private PlannerBench() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        if (args.length > 1 || (args.length == 1 && !List.of("plain", "groups").contains(args[0]))) {
            throw new IllegalArgumentException("Usage: ./bench planner [plain|groups]");
        }
        if (!List.of(args).contains("groups")) {
            withoutGroups();
        }
        if (!List.of(args).contains("plain")) {
            feedersBesideOrTools();
            moreOnFeeders();
            gapsOnFeeders();
        }
    }

    private static void feedersBesideOrTools() {
        for (int seed = 0; seed < 6; seed++) {
            Problem problem = onLimitedFeeders(5000, seed % 2 == 0 ? ROOMY : TIGHT);
            Policy.EDP_PLUS.plan(problem);
            OrTools.optimum(problem, 1000);
        }
        System.out.println(
                "\n| Equal powers on 100 limited feeders | edp+ | OR-Tools | Times as fast | Target | Starts a pump |");
        System.out.println("|---|--:|--:|--:|--:|--:|");
        for (double rating : new double[] {ROOMY, TIGHT}) {
            Problem problem = onLimitedFeeders(100_000, rating);
            besideOrTools(
                    "100,000 pool pumps, " + label(rating),
                    problem,
                    10,
                    () -> OrTools.optimum(problem, 1000),
                    schedule -> new OrTools.Optimum(
                            Problems.shortWattSlots(problem, schedule), mismatch(problem, schedule)));
        }
    }

    private static void moreOnFeeders() throws IOException {
        System.out.println("\n| Other work on 100 limited feeders | edp+ | Target |\n|---|--:|--:|");
        for (double rating : new double[] {ROOMY, TIGHT}) {
            millionPumps(label(rating), pumps -> onLimitedFeeders(pumps, rating));
        }
        for (double rating : new double[] {ROOMY, TIGHT}) {
            Problem problem = Problems.onFeeders(Problems.cloudyDay(10_000, 1), 100, rating, EVENING);
            Timed<Schedule> fresh = time(() -> Policy.EDP_PLUS.plan(problem));
            requireValid(problem, fresh.result());
            row("10,000 mixed pumps with motor limits, " + label(rating), ms(fresh), "");
            row(
                    "The same, again after a small change",
                    ms(plan(Problems.afterSmallChange(problem, fresh.result()))),
                    "");
            row("Its bound on mismatch", ms(medianOf(() -> LowerBound.wattSlots(problem, fresh.result()))), "");
        }
    }

    private static void gapsOnFeeders() throws IOException {
        System.out.println("\n| 1,000 mixed pumps, the real cloudy day | Short at least | Short above that"
                + " | Mismatch above its bound | Starts a pump |\n|---|--:|--:|--:|--:|");
        for (int feeders : new int[] {10, 40}) {
            for (double rating : new double[] {ROOMY, TIGHT}) {
                gaps(
                        feeders + " feeders, " + label(rating),
                        Problems.onFeeders(Problems.cloudyDay(1000, 1), feeders, rating, EVENING));
            }
        }
    }

    private static Problem onLimitedFeeders(int pumps, double rating) {
        return Problems.onFeeders(Problems.poolPumps(pumps, Sky.BROKEN_CLOUD, 1), 100, rating, EVENING);
    }

    private static void gaps(String work, Problem problem) {
        Schedule schedule = Policy.EDP_PLUS.plan(problem);
        requireValid(problem, schedule);
        long leastShort = LowerBound.shortWattSlots(problem, schedule);
        double percent = problem.target().totalWattSlots() / 100.0;
        row(
                work,
                plain(leastShort / percent) + "%",
                plain((Problems.shortWattSlots(problem, schedule) - leastShort) / percent) + "%",
                plain((mismatch(problem, schedule) - LowerBound.wattSlots(problem, schedule)) / percent) + "%",
                starts(schedule));
    }

    private static void withoutGroups() throws IOException, InterruptedException {
        warmUp();
        System.out.println("| Equal powers, no limits | edp+ | OR-Tools | Times as fast | Target | Starts a pump |");
        System.out.println("|---|--:|--:|--:|--:|--:|");
        for (Sky sky : Sky.values()) {
            besideOrTools("10,000 pool pumps, " + label(sky), Problems.poolPumps(10_000, sky, 1), 10);
            besideOrTools("100,000 pool pumps, " + label(sky), Problems.poolPumps(100_000, sky, 1), 10);
        }
        besideOrTools("100,000 random windows", Problems.randomWindows(100_000, 1), 1);

        System.out.println("\n| Other work | edp+ | Target |\n|---|--:|--:|");
        for (Sky sky : Sky.values()) {
            millionPumps(label(sky), pumps -> Problems.poolPumps(pumps, sky, 1));
        }
        for (Sky sky : Sky.values()) {
            mixedPumps(sky);
        }
        wholeProcess();

        System.out.println("\n| 1,000 mixed pumps with limits | Above the LP bound | Of which the limits cost at least"
                + " | Starts a pump |\n|---|--:|--:|--:|");
        for (Sky sky : Sky.values()) {
            for (int seed = 1; seed <= 4; seed++) {
                quality(label(sky) + ", seed " + seed, Problems.mixedPumps(1000, sky, seed));
            }
        }
    }

    private static void warmUp() {
        for (int seed = 0; seed < 40; seed++) {
            for (Problem problem : List.of(
                    Problems.poolPumps(2000, seed % 2 == 0 ? Sky.CLEAR : Sky.BROKEN_CLOUD, seed),
                    Problems.randomWindows(2000, seed),
                    Problems.mixedPumps(50, Sky.BROKEN_CLOUD, seed))) {
                Policy.EDP_PLUS.plan(problem);
                OrTools.leastMismatch(problem);
            }
        }
    }

    private static void besideOrTools(String work, Problem problem, int target) {
        besideOrTools(
                work, problem, target, () -> OrTools.leastMismatch(problem), schedule -> mismatch(problem, schedule));
    }

    /** The two take turns, so that a busy machine slows both alike. */
    private static <T> void besideOrTools(
            String work, Problem problem, int target, Supplier<T> peer, Function<Schedule, T> score) {
        List<Timed<Schedule>> ourRuns = new ArrayList<>();
        List<Timed<T>> theirRuns = new ArrayList<>();
        for (int run = problem.tasks().size() <= 10_000 ? 41 : problem.limits().isEmpty() ? 5 : 3; run > 0; run--) {
            ourRuns.add(time(() -> Policy.EDP_PLUS.plan(problem)));
            theirRuns.add(time(peer));
        }
        Timed<Schedule> ours = median(ourRuns);
        Timed<T> theirs = median(theirRuns);
        requireValid(problem, ours.result());
        if (!score.apply(ours.result()).equals(theirs.result())) {
            throw new AssertionError(work + ": the optimum differs from that of OR-Tools");
        }
        row(work, ms(ours), ms(theirs), plain(theirs.ms() / ours.ms(), 1), target, starts(ours.result()));
    }

    /** The sizes take turns, and ten small plans are timed as one, so that a busy machine slows both alike. */
    private static void millionPumps(String work, IntFunction<Problem> ofSize) {
        Problem small = ofSize.apply(100_000);
        Problem large = ofSize.apply(1_000_000);
        double[] ratios = new double[small.limits().isEmpty() ? 5 : 3];
        double[] largeMs = new double[ratios.length];
        for (int run = 0; run < ratios.length; run++) {
            double smallMs = 0;
            for (int i = 0; i < 10; i++) {
                smallMs += time(() -> Policy.EDP_PLUS.plan(small)).ms() / 10;
            }
            Timed<Schedule> timed = time(() -> Policy.EDP_PLUS.plan(large));
            requireValid(large, timed.result());
            largeMs[run] = timed.ms();
            ratios[run] = timed.ms() / smallMs;
        }
        row(
                "1,000,000 pool pumps, " + work + ", in a heap of "
                        + plain(Runtime.getRuntime().maxMemory() / (double) (1 << 30), 1) + " GB",
                plain(middle(largeMs), 0) + " ms, " + plain(middle(ratios), 1) + " times 100,000",
                "12 times");
    }

    private static void mixedPumps(Sky sky) {
        Problem problem = Problems.mixedPumps(10_000, sky, 1);
        Timed<Schedule> fresh = plan(problem);
        row("10,000 mixed pumps with limits, " + label(sky), ms(fresh), "1000 ms");
        row(
                "The same, again after a small change",
                ms(plan(Problems.afterSmallChange(problem, fresh.result()))),
                "200 ms");
    }

    /** By the wall clock, with the example fleet's motor limits. */
    private static void wholeProcess() throws IOException, InterruptedException {
        Path fleet = Path.of("target", "bench-fleet.csv");
        Files.writeString(fleet, Cli.run("fleet", "--pumps", 100).out());
        ProcessBuilder plan = new ProcessBuilder(
                        "./poolshift",
                        "plan",
                        "--fleet",
                        fleet.toString(),
                        "--forecast",
                        "config/forecast.csv",
                        "--fit")
                .redirectOutput(Redirect.DISCARD)
                .redirectError(Redirect.INHERIT);
        double[] ms = new double[RUNS];
        for (int run = 0; run < RUNS; run++) {
            long startNanos = System.nanoTime();
            if (plan.start().waitFor() != 0) {
                throw new AssertionError("plan failed");
            }
            ms[run] = (System.nanoTime() - startNanos) / 1e6;
        }
        row("`poolshift plan` for 100 pumps, as a whole process", plain(middle(ms), 0) + " ms", "1000 ms");
    }

    private static void quality(String work, Problem problem) {
        Schedule schedule = Policy.EDP_PLUS.plan(problem);
        requireValid(problem, schedule);
        long bound = OrTools.leastMismatch(problem);
        double percent = problem.target().totalWattSlots() / 100.0;
        row(
                work,
                plain((mismatch(problem, schedule) - bound) / percent) + "%",
                plain(Math.max(0, LimitsBound.wattSlots(problem, 300) - bound) / percent) + "%",
                starts(schedule));
    }

    private static Timed<Schedule> plan(Problem problem) {
        Timed<Schedule> timed = medianOf(() -> Policy.EDP_PLUS.plan(problem));
        requireValid(problem, timed.result());
        return timed;
    }

    private static void requireValid(Problem problem, Schedule schedule) {
        ScheduleChecker.violations(problem, schedule, true).forEach(violation -> {
            throw new AssertionError(violation);
        });
    }

    private static <T> Timed<T> medianOf(Supplier<T> work) {
        return median(Stream.generate(() -> time(work)).limit(RUNS).toList());
    }

    private static <T> Timed<T> median(List<Timed<T>> runs) {
        return new Timed<>(
                runs.get(0).result(),
                middle(runs.stream().mapToDouble(Timed::ms).toArray()));
    }

    private static <T> Timed<T> time(Supplier<T> work) {
        long startNanos = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
        T result = work.get();
        return new Timed<>(result, (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - startNanos) / 1e6);
    }

    private static double middle(double[] values) {
        return Arrays.stream(values).sorted().toArray()[values.length / 2];
    }

    private static String label(Sky sky) {
        return sky.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    private static String label(double rating) {
        return rating == ROOMY ? "room for all" : "pools go short";
    }

    private static String ms(Timed<?> timed) {
        return plain(timed.ms(), timed.ms() < 20 ? 1 : 0) + " ms";
    }

    private static String starts(Schedule schedule) {
        return plain(Problems.startsPerPump(schedule));
    }

    private static void row(Object... cells) {
        System.out.println("| "
                + String.join(" | ", Arrays.stream(cells).map(Object::toString).toList()) + " |");
    }
}
