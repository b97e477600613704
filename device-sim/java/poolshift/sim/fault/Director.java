package poolshift.sim.fault;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.BiConsumer;
import java.util.function.LongConsumer;
import poolshift.sim.pump.SimPump;

/** Plays a scenario: begins and ends each fault at its time, and keeps measurements coming. */
public final class Director {
    private static final Duration REBOOT = Duration.ofSeconds(10);
    private static final long MEASUREMENT_PERIOD_MS = 15 * 60_000;

    private record Cue(long epochMs, long order, LongConsumer action) {}

    private final List<Site> sites;
    private final BiConsumer<String, String> publisher;
    private final PriorityQueue<Cue> cues =
            new PriorityQueue<>(Comparator.comparingLong(Cue::epochMs).thenComparingLong(Cue::order));
    private final Map<Action, Fault> measurements = new EnumMap<>(Action.class);
    private long cueCount;
    private long epochMs;

    /**
     * What was over before the start is left out, and what had begun begins at once.
     *
     * @param publisher takes {@code temperature} or {@code generation}, and the number
     */
    public Director(Scenario scenario, Instant start, List<Site> sites, BiConsumer<String, String> publisher) {
        this.sites = sites;
        this.publisher = publisher;
        for (Fault fault : scenario.faults()) {
            long fromMs = fault.when().apply(start).toEpochMilli();
            Duration length = fault.action() == Action.REBOOT ? REBOOT : fault.length();
            long untilMs =
                    length != null ? fromMs + length.toMillis() : fault.action().isMomentary() ? fromMs : SimPump.NEVER;
            if (untilMs >= start.toEpochMilli()) {
                cue(fromMs, nowMs -> begin(fault, nowMs));
                cue(untilMs, nowMs -> end(fault, nowMs));
            }
        }
    }

    /** Takes the calendar's time, and the devices' time for the same moment. */
    public void advance(long nowEpochMs, long nowMs) {
        epochMs = nowEpochMs;
        while (!cues.isEmpty() && cues.element().epochMs() <= nowEpochMs) {
            cues.remove().action().accept(nowMs);
        }
    }

    private void cue(long atEpochMs, LongConsumer action) {
        cues.add(new Cue(atEpochMs, cueCount++, action));
    }

    private void begin(Fault fault, long nowMs) {
        if (fault.action().isMeasurement()) {
            measurements.put(fault.action(), fault);
            measure(fault);
        } else {
            sitesOf(fault).forEach(site -> site.begin(fault, nowMs));
        }
    }

    private void end(Fault fault, long nowMs) {
        if (fault.action().isMeasurement()) {
            measurements.remove(fault.action(), fault);
        } else {
            sitesOf(fault).forEach(site -> site.end(fault, nowMs));
        }
    }

    private void measure(Fault fault) {
        if (fault.equals(measurements.get(fault.action()))) {
            publisher.accept(
                    fault.action().label(),
                    BigDecimal.valueOf(fault.value()).stripTrailingZeros().toPlainString());
            cue(epochMs + MEASUREMENT_PERIOD_MS, nowMs -> measure(fault));
        }
    }

    private List<Site> sitesOf(Fault fault) {
        return sites.stream()
                .filter(site -> site.device().pumps().isEmpty()
                        ? fault.pumpIds().contains(Fault.ZIGBEE_BRIDGE)
                        : site.device().pumps().stream()
                                .anyMatch(pump -> fault.pumpIds().contains(pump.id())))
                .toList();
    }
}
