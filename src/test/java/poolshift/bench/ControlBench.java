package poolshift.bench;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import poolshift.control.Controller;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.Input;
import poolshift.control.api.Moment;
import poolshift.control.api.SavedState;
import poolshift.control.api.Step;
import poolshift.model.Pump;
import poolshift.model.Window;
import poolshift.plan.Policy;

/** The controller's own CPU time, without the planner's, and its heap. Small fleets are the peers of large ones. */
public final class ControlBench {
    private static final long DAY_MS = 86_400_000;

    private final Controller controller;
    private final List<Input> inbox = new ArrayList<>();
    private long nowMs = 19_900 * DAY_MS;
    private long planningNs;

    private ControlBench(int pumps, int slotMinutes) {
        List<Pump> fleet = IntStream.range(0, pumps)
                .mapToObj(
                        i -> Pump.of("p" + i, 1000, Duration.ofHours(4 + i % 5), Window.ofHours(6 + i % 3, 18 + i % 4)))
                .toList();
        ControlSettings settings = new ControlSettings(
                ZoneOffset.UTC,
                Duration.ofMinutes(slotMinutes),
                Policy.EDP,
                true,
                ControlSettings.DEFAULT_STAGGER,
                ControlSettings.Pace.REAL,
                ControlSettings.Protection.DEFAULT);
        controller = new Controller(settings, fleet, SavedState.BLANK, new Moment(nowMs, nowMs));
    }

    public static void main(String[] arguments) {
        System.out.println(
                "| Pumps | Days | Limit | ms an interval | µs a pump | Heap after day 1 and at the end, MB |");
        System.out.println("|---:|---:|---|---:|---:|---:|");
        row(1000, 60, 30, false);
        row(100, 60, 365, false);
        row(10_000, 15, 1, false);
        row(10_000, 15, 1, true);
    }

    private static void row(int pumps, int slotMinutes, int days, boolean limited) {
        ControlBench bench = new ControlBench(pumps, slotMinutes);
        if (limited) {
            bench.inbox.add(new Input.SetLimit("bench", pumps * 0.3, Duration.ofDays(days)));
        }
        long ns = bench.run(1);
        double firstMb = heapMb();
        ns += bench.run(days - 1);
        double lastMb = heapMb();
        double intervalMs = ns / 1e6 / (days * 1440.0 / slotMinutes);
        System.out.printf(
                "| %d | %d | %s | %.2f | %.1f | %.1f, %.1f |%n",
                bench.controller.snapshot().fleet().pumps(),
                days,
                limited ? "30%" : "none",
                intervalMs,
                intervalMs * 1000 / pumps,
                firstMb,
                lastMb);
    }

    /** Every command is a step of its own, and so is its answer. */
    private long run(int days) {
        long startNs = cpuNs();
        planningNs = 0;
        for (long endMs = nowMs + days * DAY_MS; nowMs < endMs; ) {
            Step step = controller.step(List.copyOf(inbox), new Moment(nowMs, nowMs));
            inbox.clear();
            step.commands()
                    .forEach(command -> inbox.add(new Input.Status(
                            command.pump().id(), command.on(), null, command.seq(), Input.Cause.COMMAND)));
            if (step.planRequest() != null) {
                long beforeNs = cpuNs();
                inbox.add(step.planRequest().solve());
                planningNs += cpuNs() - beforeNs;
            }
            nowMs += inbox.isEmpty() ? step.idleMs() : 1;
        }
        return cpuNs() - startNs - planningNs;
    }

    private static long cpuNs() {
        return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    }

    private static double heapMb() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1e6;
    }
}
