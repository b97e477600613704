package poolshift.forecast;

import static poolshift.model.Figures.plain;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import poolshift.model.Forecast.Period;

/** The placed values of one series, in any order, and the periods that they make. */
final class Readings {
    private static final long HOUR_MS = 3_600_000;

    /** Values at instants are joined by a line, cut into pieces of this length. */
    private static final long PIECE_MS = HOUR_MS / 4;

    /** Nothing is known about a longer time between two instants, unless both are dark. */
    private static final long LONGEST_LINE_MS = 6 * HOUR_MS;

    private record Reading(long fromMs, long untilMs, boolean yields, double value, long line) {}

    private final Remarks remarks;
    private final Limits limits;
    private final List<Reading> readings = new ArrayList<>();
    private final List<Period> periods = new ArrayList<>();

    Readings(Remarks remarks, Limits limits) {
        this.remarks = remarks;
        this.limits = limits;
    }

    /** @param value NaN for time not covered, which still ends the period before it */
    void add(Span span, double value, long line) {
        readings.add(new Reading(span.fromMs(), span.untilMs(), span.yields(), value, line));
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
        readings.sort(Comparator.comparingLong(Reading::fromMs));
        List<Reading> once = new ArrayList<>(readings.size());
        for (Reading reading : readings) {
            Reading last = once.isEmpty() ? null : once.get(once.size() - 1);
            if (last == null || last.fromMs() != reading.fromMs()) {
                once.add(reading);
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
            long beforeMs = stepMs(sorted, Math.max(1, i));
            long lengthMs = stamp == Stamp.END || last ? beforeMs : stepMs(sorted, i + 1);
            fromMs = stamp == Stamp.END ? fromMs - lengthMs : fromMs;
            untilMs = fromMs + lengthMs;
            if (reading.value() > 0 && lengthMs >= 3 * HOUR_MS && lengthMs >= 3 * stepMs(sorted, Math.max(1, i - 1))) {
                remarks.noteOnce(
                        "long",
                        "Line " + reading.line() + " lasts " + plain(lengthMs / (double) HOUR_MS)
                                + " h, far longer than those before it; a row with no value would mark a gap.");
            }
        } else if (!last && untilMs > sorted.get(i + 1).fromMs()) {
            if (!reading.yields()) {
                remarks.fault(sorted.get(i + 1).line(), "this row overlaps the one on line " + reading.line());
            }
            untilMs = sorted.get(i + 1).fromMs();
        }
        add(fromMs, untilMs, reading.value() * (unit.isEnergy() ? (double) HOUR_MS / (untilMs - fromMs) : 1));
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
