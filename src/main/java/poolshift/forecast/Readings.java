package poolshift.forecast;

import static poolshift.model.Figures.plain;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import poolshift.model.Forecast.Period;
import poolshift.table.Limits;
import poolshift.table.Unit;

/** The placed values of one series, in any order, and the periods that they make. */
final class Readings {
    private static final long HOUR_MS = 3_600_000;

    /** Values at instants are joined by a line, cut into pieces of this length. */
    private static final long PIECE_MS = HOUR_MS / 4;

    /** Nothing is known about a longer time between two instants, unless both are dark. */
    private static final long LONGEST_LINE_MS = 6 * HOUR_MS;

    private static final long LONG_STEP_MS = 3 * HOUR_MS;

    private record Reading(long fromMs, long untilMs, boolean yields, double value, long issuedMs, long line) {}

    private final Remarks remarks;
    private final Limits limits;
    private final ZoneId zone;
    private final List<Reading> readings = new ArrayList<>();
    private final List<Period> periods = new ArrayList<>();

    /** The step that nearly all rows keep, or 0. */
    private long regularMs;

    Readings(Remarks remarks, Limits limits, ZoneId zone) {
        this.zone = zone;
        this.remarks = remarks;
        this.limits = limits;
    }

    /** @param value NaN for time not covered, which still ends the period before it */
    void add(Span span, double value, long issuedMs, long line) {
        readings.add(new Reading(span.fromMs(), span.untilMs(), span.yields(), value, issuedMs, line));
    }

    List<Period> toPeriods(Stamp stamp, Unit unit) {
        List<Reading> sorted = sortedOnce();
        if (stamp == Stamp.INSTANT && unit.isEnergy()) {
            throw remarks.fatal("energy in " + unit.symbol() + " belongs to a period, not to an instant");
        }
        if (sorted.size() == 1 && sorted.get(0).untilMs() == Span.OPEN) {
            remarks.fault(
                    sorted.get(0).line(), "one row does not say how long it lasts; add another, or an end column");
            return periods;
        }
        if (unit.isEnergy()) {
            refuseRunningTotal(sorted);
        }
        regularMs = regularStepMs(sorted);
        for (int i = 0; i < sorted.size(); i++) {
            if (stamp != Stamp.INSTANT) {
                addMean(sorted, i, stamp, unit);
            } else if (i > 0) {
                addLine(sorted.get(i - 1), sorted.get(i));
            }
        }
        return periods;
    }

    /** A row that is merely repeated, as where two downloads overlap, counts once. */
    private List<Reading> sortedOnce() {
        readings.sort(Comparator.comparingLong(Reading::fromMs).thenComparingLong(reading -> -reading.issuedMs()));
        List<Reading> once = new ArrayList<>(readings.size());
        for (Reading reading : readings) {
            Reading last = once.isEmpty() ? null : once.get(once.size() - 1);
            if (last == null || last.fromMs() != reading.fromMs()) {
                once.add(reading);
            } else if (last.issuedMs() > reading.issuedMs()) {
                remarks.noteOnce("issued", "Of several forecasts for one time, the newest is read.");
            } else if (Double.compare(last.value(), reading.value()) != 0 || last.untilMs() != reading.untilMs()) {
                remarks.fault(
                        reading.line(), "this row has the same time as line " + last.line() + ", and another value");
            }
        }
        return once;
    }

    private void addMean(List<Reading> sorted, int i, Stamp stamp, Unit unit) {
        Reading reading = sorted.get(i);
        boolean last = i == sorted.size() - 1;
        long fromMs = reading.fromMs();
        long untilMs = reading.untilMs();
        if (untilMs == Span.OPEN) {
            int step = stamp == Stamp.END ? i : i + 1;
            long lengthMs = lengthMs(
                    sorted,
                    Math.max(1, Math.min(step, sorted.size() - 1)),
                    reading.value() > 0 || step == 0 || step == sorted.size());
            fromMs = stamp == Stamp.END ? fromMs - lengthMs : fromMs;
            untilMs = fromMs + lengthMs;
        } else if (!last && untilMs > sorted.get(i + 1).fromMs()) {
            if (!reading.yields()) {
                remarks.fault(sorted.get(i + 1).line(), "this row overlaps the one on line " + reading.line());
            }
            untilMs = sorted.get(i + 1).fromMs();
        }
        add(fromMs, untilMs, reading.value() * (unit.isEnergy() ? (double) HOUR_MS / (untilMs - fromMs) : 1));
    }

    /** The step up to this row, or the usual one if rows are missing there: a night's, or some of a regular series. */
    private long lengthMs(List<Reading> sorted, int i, boolean mayBeGap) {
        long stepMs = stepMs(sorted, i);
        if ((!mayBeGap && regularMs == 0) || stepMs < LONG_STEP_MS) {
            return stepMs;
        }
        long usualMs = regularMs > 0 ? regularMs : stepMs(sorted, i > 1 ? i - 1 : Math.min(2, sorted.size() - 1));
        if (stepMs < 3 * usualMs) {
            return stepMs;
        }
        long line = sorted.get(i - 1).line();
        if (regularMs > 0
                || !dateOf(sorted.get(i - 1).fromMs())
                        .equals(dateOf(sorted.get(i).fromMs() - 1))) {
            remarks.noteOnce("gap", "Rows are missing after line " + line + "; such time is not covered.");
            return usualMs;
        }
        remarks.noteOnce(
                "long",
                "Line " + line + " lasts " + plain(stepMs / (double) HOUR_MS)
                        + " h, far longer than those around it; a row with no value would mark a gap.");
        return stepMs;
    }

    private LocalDate dateOf(long epochMs) {
        return LocalDate.ofInstant(Instant.ofEpochMilli(epochMs), zone);
    }

    private static long regularStepMs(List<Reading> sorted) {
        long[] steps = IntStream.range(1, Math.min(sorted.size(), 1000))
                .mapToLong(i -> stepMs(sorted, i))
                .sorted()
                .toArray();
        boolean regular = steps.length >= 20 && steps[steps.length / 20] == steps[steps.length * 17 / 20];
        return regular ? steps[steps.length / 2] : 0;
    }

    /** Energy that does not fall in a whole day, the night included, is what a meter has counted so far. */
    private void refuseRunningTotal(List<Reading> sorted) {
        List<Reading> known =
                sorted.stream().filter(reading -> reading.value() > 0).toList();
        if (known.size() >= 12
                && sorted.stream().noneMatch(reading -> reading.value() == 0)
                && known.get(known.size() - 1).value() > known.get(0).value()
                && known.get(known.size() - 1).fromMs() - known.get(0).fromMs() >= 20 * HOUR_MS
                && IntStream.range(1, known.size())
                        .allMatch(i -> known.get(i).value() >= known.get(i - 1).value())) {
            throw remarks.fatal(
                    "this energy only ever rises, like a meter's running total; choose a power, or each period's energy, with --column");
        }
    }

    private static long stepMs(List<Reading> sorted, int i) {
        return sorted.get(i).fromMs() - sorted.get(i - 1).fromMs();
    }

    private void addLine(Reading from, Reading until) {
        long lengthMs = until.fromMs() - from.fromMs();
        if (from.value() == 0 && until.value() == 0) {
            add(from.fromMs(), until.fromMs(), 0);
        } else if (lengthMs <= LONGEST_LINE_MS) {
            for (long startMs = from.fromMs(); startMs < until.fromMs(); ) {
                long endMs = Math.min(until.fromMs(), (Math.floorDiv(startMs, PIECE_MS) + 1) * PIECE_MS);
                double share = ((startMs + endMs) / 2.0 - from.fromMs()) / lengthMs;
                add(startMs, endMs, from.value() + share * (until.value() - from.value()));
                startMs = endMs;
            }
        }
    }

    private void add(long fromMs, long untilMs, double kw) {
        if (periods.size() == limits.values()) {
            throw remarks.fatal(0, Limits.exceeded("values", limits.values()));
        }
        if (!Double.isNaN(kw)) {
            periods.add(new Period(fromMs, untilMs, kw));
        }
    }
}
