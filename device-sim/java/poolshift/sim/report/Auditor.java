package poolshift.sim.report;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import poolshift.model.FleetDay;
import poolshift.model.Horizon;
import poolshift.model.Pump;
import poolshift.model.Task;
import poolshift.sim.clock.SimClock;
import poolshift.sim.pump.Run;
import poolshift.sim.pump.SimPump;
import poolshift.sim.utility.IssuedLimit;

/** Judges the pumps' record as it stands at one moment. */
public final class Auditor {
    /** For an order to reach the gateway, and its commands the pumps. */
    private static final long REACTION_REAL_MS = 2_000;

    private final Map<String, PumpLog> logs = new HashMap<>();
    private final List<Pump> fleet;
    private final double speed;
    private final boolean timeKnown;
    private final long fromMs;
    private final long untilMs;

    /** Takes the span of the simulation as the clock's own readings. */
    public Auditor(List<Pump> fleet, List<SimPump> pumps, SimClock clock, double speed, long startMs, long nowMs) {
        pumps.forEach(pump -> logs.put(pump.id(), new PumpLog(pump, nowMs, clock::toEpochMs)));
        this.fleet = fleet;
        this.speed = speed;
        this.timeKnown = clock.knownSinceMs().isPresent();
        this.fromMs = clock.toEpochMs(clock.knownSinceMs().orElse(startMs));
        this.untilMs = clock.toEpochMs(nowMs);
    }

    /** The gateway spends no interval on less than a tenth of one; on a fast clock, half a real second, up to half of one. */
    static long toleranceMs(Duration slot, double speed) {
        return Math.max(slot.toMillis() / 10, Math.min(slot.toMillis() / 2, Math.round(500 * speed)));
    }

    /** Pumps of the day that are not simulated here are left out. */
    public DayReport day(FleetDay day) {
        Horizon horizon = day.horizon();
        double[] wattHours = new double[horizon.slots()];
        int pumps = 0;
        int completed = 0;
        int starts = 0;
        for (Task task : day.tasks()) {
            PumpLog log = logs.get(task.pumpId());
            if (log != null) {
                pumps++;
                completed += judge(log, task, day).complete() ? 1 : 0;
                starts += log.starts(horizon.startMsOf(0), horizon.startMsOf(horizon.slots()));
                for (int slot = 0; slot < wattHours.length; slot++) {
                    wattHours[slot] += log.wattHours(horizon.startMsOf(slot), horizon.startMsOf(slot + 1));
                }
            }
        }
        List<Double> loadKw = IntStream.range(0, wattHours.length)
                .mapToObj(slot -> wattHours[slot] / 1000 / horizon.slotHours())
                .toList();
        double energyKwh = loadKw.stream().mapToDouble(kw -> kw).sum() * horizon.slotHours();
        return new DayReport(pumps, completed, energyKwh, loadKw, starts);
    }

    private PumpReport.Day judge(PumpLog log, Task task, FleetDay day) {
        Duration slot = day.horizon().slot();
        long opensMs = log.opensMs(day.date(), day.horizon().zone());
        long closesMs = log.closesMs(day.date(), day.horizon().zone());
        long doneMs = log.ranMs(opensMs, closesMs);
        long dueMs = task.minSlots() * slot.toMillis();
        return new PumpReport.Day(
                day.date(), doneMs, dueMs, log.starts(opensMs, closesMs), dueMs - doneMs < toleranceMs(slot, speed));
    }

    public FleetReport fleet(Duration slot, ZoneId zone, List<IssuedLimit> limits) {
        OffsetDateTime from = Instant.ofEpochMilli(fromMs).atZone(zone).toOffsetDateTime();
        OffsetDateTime until = Instant.ofEpochMilli(untilMs).atZone(zone).toOffsetDateTime();
        // A gateway's clock may have been set back, and a window that opened yesterday may still be open.
        LocalDate first = Collections.min(List.of(from.toLocalDate(), until.toLocalDate()));
        LocalDate last = Collections.max(List.of(from.toLocalDate(), until.toLocalDate()));
        List<FleetDay> days = first.minusDays(1)
                .datesUntil(last.plusDays(2))
                .map(date -> FleetDay.of(fleet, date, slot, zone))
                .toList();
        List<PumpReport> pumps = new ArrayList<>();
        for (int row = 0; row < fleet.size(); row++) {
            PumpLog log = logs.get(fleet.get(row).id());
            if (log != null) {
                pumps.add(pump(log, row, days));
            }
        }
        return new FleetReport(
                from, until, timeKnown, pumps, limits.stream().map(this::limit).toList());
    }

    public LimitReport limit(IssuedLimit limit) {
        List<PumpLog> inGroup = logs.values().stream()
                .filter(log -> limit.group().contains(log.pump().group()))
                .toList();
        return LimitReport.of(limit, inGroup, untilMs, Math.round(REACTION_REAL_MS * speed));
    }

    private PumpReport pump(PumpLog log, int row, List<FleetDay> days) {
        long insideMs = days.stream()
                .mapToLong(day -> judge(log, day.tasks().get(row), day).doneMs())
                .sum();
        List<FleetDay> judged = days.stream().filter(day -> sawWhole(log, day)).toList();
        if (judged.isEmpty()) {
            judged = List.of(Collections.max(days, Comparator.comparingLong(day -> seenMs(log, day))));
        }
        return new PumpReport(
                log.pump().id(),
                judged.stream()
                        .map(day -> judge(log, day.tasks().get(row), day))
                        .toList(),
                log.runs().stream().mapToLong(Run::lengthMs).sum() - insideMs,
                log.dryMs(),
                log.wattHours() / 1000,
                log.shortestRunMs(),
                log.shortestPauseMs(),
                log.runs());
    }

    /** But for an interval, or a real second, in which the processes found each other. */
    private boolean sawWhole(PumpLog log, FleetDay day) {
        ZoneId zone = day.horizon().zone();
        long unseenMs = log.closesMs(day.date(), zone) - log.opensMs(day.date(), zone) - seenMs(log, day);
        return seenMs(log, day) > 0 && unseenMs <= Math.max(day.horizon().slot().toMillis(), Math.round(1000 * speed));
    }

    /** Negative by the distance, for a window that it did not see at all. */
    private long seenMs(PumpLog log, FleetDay day) {
        ZoneId zone = day.horizon().zone();
        return Math.min(untilMs, log.closesMs(day.date(), zone)) - Math.max(fromMs, log.opensMs(day.date(), zone));
    }
}
