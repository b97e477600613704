package poolshift.sim.report;

import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import poolshift.model.Pump;
import poolshift.sim.pump.Run;
import poolshift.sim.pump.SimPump;

/** One pump's runs on the calendar. It reads the pump, so it lives only on the thread that owns that. */
final class PumpLog {
    private final SimPump pump;
    private final List<Run> ownRuns;
    private final List<Run> runs;

    PumpLog(SimPump pump, long nowMs, LongUnaryOperator toEpochMs) {
        this.pump = pump;
        this.ownRuns = pump.runs(nowMs);
        this.runs = ownRuns.stream()
                .map(run -> run.shifted(toEpochMs.applyAsLong(run.fromMs()) - run.fromMs()))
                .toList();
    }

    Pump pump() {
        return pump.pump();
    }

    List<Run> runs() {
        return runs;
    }

    long opensMs(LocalDate date, ZoneId zone) {
        return pump().window().opens(date, zone).toEpochMilli();
    }

    long closesMs(LocalDate date, ZoneId zone) {
        return pump().window().closes(date, zone).toEpochMilli();
    }

    long ranMs(long fromMs, long untilMs) {
        return runs.stream().mapToLong(run -> run.msWithin(fromMs, untilMs)).sum();
    }

    int starts(long fromMs, long untilMs) {
        return (int) runs.stream()
                .filter(run -> fromMs <= run.fromMs() && run.fromMs() < untilMs)
                .count();
    }

    double wattHours(long fromMs, long untilMs) {
        double wattHours = 0;
        for (int i = 0; i < runs.size(); i++) {
            long shiftMs = runs.get(i).fromMs() - ownRuns.get(i).fromMs();
            wattHours += pump.wattHours(ownRuns.get(i), fromMs - shiftMs, untilMs - shiftMs);
        }
        return wattHours;
    }

    /** Adds each change of its draw, in watts, by its time. A start's inrush counts as the rated power. */
    void addSteps(Map<Long, Long> stepsW) {
        for (int i = 0; i < runs.size(); i++) {
            long shiftMs = runs.get(i).fromMs() - ownRuns.get(i).fromMs();
            long[] timesMs = pump.powerChangesMs(ownRuns.get(i));
            for (int part = 1; part < timesMs.length; part++) {
                long fromMs = timesMs[part - 1];
                long untilMs = timesMs[part];
                double meanW = pump.wattHours(ownRuns.get(i), fromMs, untilMs) * 3_600_000 / (untilMs - fromMs);
                long watts = Math.min(pump().powerW(), Math.round(meanW));
                stepsW.merge(fromMs + shiftMs, watts, Long::sum);
                stepsW.merge(untilMs + shiftMs, -watts, Long::sum);
            }
        }
    }

    double wattHours() {
        return ownRuns.stream()
                .mapToDouble(run -> pump.wattHours(run, run.fromMs(), run.untilMs()))
                .sum();
    }

    long dryMs() {
        return ownRuns.stream()
                .mapToLong(run -> pump.dryMs(run, run.fromMs(), run.untilMs()))
                .sum();
    }

    /** Of the runs that have ended. */
    OptionalLong shortestRunMs() {
        return ownRuns.stream()
                .filter(run -> run.stoppedBy() != null)
                .mapToLong(Run::lengthMs)
                .min();
    }

    OptionalLong shortestPauseMs() {
        return IntStream.range(1, ownRuns.size())
                .mapToLong(i -> ownRuns.get(i).fromMs() - ownRuns.get(i - 1).untilMs())
                .min();
    }
}
