package poolshift.sim.report;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import poolshift.sim.utility.IssuedLimit;

/**
 * What a group's pumps drew under one limit, as far as the record reaches.
 *
 * @param overMs how long they drew more than the limit
 * @param lastOverMs when that last ended; the limit's start if they never did
 * @param peakAfterKw in the hour after
 */
public record LimitReport(
        IssuedLimit limit,
        Verdict verdict,
        long untilMs,
        double peakKw,
        double energyKwh,
        long overMs,
        long lastOverMs,
        double peakAfterKw) {
    private static final long HOUR_MS = 3_600_000;

    /** Whether the limit held. */
    public enum Verdict {
        /** From its first instant to its last. */
        HELD,
        /** It came with no notice, and held once the gateway had had time to act. */
        HELD_LATE,
        BROKEN,
        REFUSED,
        /** It was cancelled, or the record ended, before its start. */
        NOT_BEGUN;

        public String label() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** @param reactionMs how long an order may take to reach the pumps */
    static LimitReport of(IssuedLimit limit, List<PumpLog> logs, long recordUntilMs, long reactionMs) {
        long fromMs = limit.fromMs();
        long untilMs = Math.max(fromMs, Math.min(limit.untilMs(), recordUntilMs));
        NavigableMap<Long, Long> stepsW = new TreeMap<>();
        logs.forEach(log -> log.addSteps(stepsW));
        long watts = 0;
        long sinceMs = Long.MIN_VALUE;
        long peakW = 0;
        long peakAfterW = 0;
        long overMs = 0;
        long lastOverMs = fromMs;
        for (Map.Entry<Long, Long> step : stepsW.entrySet()) {
            long endMs = Math.min(step.getKey(), untilMs);
            long withinMs = endMs - Math.max(sinceMs, fromMs);
            if (withinMs > 0) {
                peakW = Math.max(peakW, watts);
                if (watts > Math.round(limit.kw() * 1000)) {
                    overMs += withinMs;
                    lastOverMs = endMs;
                }
            }
            if (step.getKey() > untilMs && sinceMs < untilMs + HOUR_MS) {
                peakAfterW = Math.max(peakAfterW, watts);
            }
            watts += step.getValue();
            sinceMs = step.getKey();
        }
        Verdict verdict;
        if (limit.refusal() != null) {
            verdict = Verdict.REFUSED;
        } else if (untilMs == fromMs) {
            verdict = Verdict.NOT_BEGUN;
        } else if (overMs == 0) {
            verdict = Verdict.HELD;
        } else {
            boolean inTime = lastOverMs <= limit.sentMs() + reactionMs && lastOverMs < untilMs;
            verdict = inTime ? Verdict.HELD_LATE : Verdict.BROKEN;
        }
        double wattHours =
                logs.stream().mapToDouble(log -> log.wattHours(fromMs, untilMs)).sum();
        return new LimitReport(
                limit, verdict, untilMs, peakW / 1000.0, wattHours / 1000, overMs, lastOverMs, peakAfterW / 1000.0);
    }
}
