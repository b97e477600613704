package poolshift.forecast;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import poolshift.model.Figures;
import poolshift.table.BadValue;
import poolshift.table.ClockTime;
import poolshift.table.Content;
import poolshift.table.DateOrder;
import poolshift.table.Numeral;
import poolshift.table.Range;
import poolshift.table.Row;
import poolshift.table.Timestamps;
import poolshift.table.Timestamps.Written;

/** Places the rows of one sheet in time, in the file's order, through the changes of the clocks. */
final class RowTimes {
    static final String OWN_OFFSETS = "as each time gives it";

    private final Sheet sheet;
    private final Remarks remarks;
    private final TimeColumns columns;
    private final ReadOptions options;
    private final ZoneId zone;
    private final Stamp stamp;
    private final boolean wholeHours;
    private final boolean datedRanges;
    private final Timestamps timestamps;
    private final Timestamps issueTimes;
    private final Survey<DateOrder> dateOrder;
    private final Set<LocalDateTime> repeatedTimesSeen = new HashSet<>();
    private LocalDateTime lastPlainTime = LocalDateTime.MIN;
    private boolean usedZone;

    RowTimes(Columns all, TimeColumns columns, String series, ReadOptions options, Remarks remarks) {
        this.sheet = all.sheet();
        this.remarks = remarks;
        this.columns = columns;
        this.options = options;
        Source source = sheet.source();
        this.zone = columns.zone() != null ? columns.zone() : source.zone != null ? source.zone : options.zone();
        int dated = columns.used().get(0);
        this.dateOrder = new Survey<>(options.dateOrder(), sheet, row -> Timestamps.provenOrder(row.cell(dated)));
        this.timestamps = new Timestamps(() -> dateOrder.answer().orElse(source.dateOrder));
        this.issueTimes = new Timestamps(() -> dateOrder.answer().orElse(source.dateOrder));
        this.datedRanges = Range.areDated(all.sample(), columns.stamp());
        this.wholeHours = columns.hourly() && columns.minute() < 0 && !hasClock(seconds -> seconds % 3600 != 0);
        Stamp given = source.stamp != null && series.contains("_instant")
                ? Stamp.INSTANT
                : source.stamp != null ? source.stamp : columns.said();
        if (given != null) {
            this.stamp = given;
        } else if (options.stamp() != null) {
            this.stamp = options.stamp();
        } else if (runsToMidnight()) {
            remarks.note("The hours run up to 24 and never from 0, so each time is taken as the end of its period.");
            this.stamp = Stamp.END;
        } else {
            this.stamp = Objects.requireNonNullElse(source.usualStamp, Stamp.START);
        }
        if (options.stamp() != null && options.stamp() != stamp) {
            remarks.note("The file says what its times mark, so --stamp is not used.");
        }
    }

    private boolean runsToMidnight() {
        return columns.minute() < 0
                && columns.hourly()
                && !hasClock(seconds -> seconds == 0)
                && hasClock(seconds -> seconds == ClockTime.DAY_SECONDS);
    }

    private boolean hasClock(IntPredicate seconds) {
        return sheet.rows().any(row -> {
            try {
                return seconds.test(ClockTime.seconds(hourAsClock(row.cell(columns.stamp()))));
            } catch (BadValue e) {
                return false;
            }
        });
    }

    Stamp stamp() {
        return stamp;
    }

    /** Only its order counts; 0 if the row has none. */
    long issuedMs(Row row) {
        String text = row.cell(columns.issued());
        try {
            return text.isEmpty()
                    ? 0
                    : issueTimes.parse(text).in(ZoneOffset.UTC).toEpochMilli();
        } catch (BadValue e) {
            return 0;
        }
    }

    /** For when all rows are placed. */
    void noteUnusedOptions() {
        if (options.dateOrder() != null && !dateOrder.wasAsked()) {
            remarks.note("No date here has two readings, so --date-order is not used.");
        }
    }

    /** What placed the rows so far. */
    String zone() {
        if (!usedZone) {
            return OWN_OFFSETS;
        }
        return zone instanceof ZoneOffset offset
                ? ZoneId.ofOffset("UTC", offset).getId()
                : zone.getId();
    }

    /** Empty for a row that is at fault, or whose time the clocks skip. */
    Optional<Span> place(Row row) {
        Range range = Range.of(row.cell(columns.stamp()), datedRanges);
        Written written = read(row, columns.stamp(), range.from());
        if (written == null) {
            return Optional.empty();
        }
        boolean wholeHour = wholeHours && columns.end() < 0 && range.until().isEmpty() && stamp != Stamp.INSTANT;
        Written from = wholeHour && stamp == Stamp.END ? later(written, -1) : written;
        if (from.offset() == null
                && zone.getRules().getValidOffsets(from.local()).isEmpty()) {
            usedZone = true;
            return Optional.empty();
        }
        long fromMs = resolve(from);
        if (wholeHour) {
            return until(fromMs, later(from, 1)).map(span -> new Span(fromMs, span.untilMs(), true));
        }
        String endText = range.until().isEmpty() ? row.cell(columns.end()) : range.until();
        if (!endText.isEmpty()) {
            return withEnd(row, from, fromMs, range.until().isEmpty() ? columns.end() : columns.stamp(), endText);
        }
        if (columns.length() < 0) {
            return Optional.of(Span.open(fromMs));
        }
        return Optional.ofNullable(remarks.read(row, columns.length(), row.cell(columns.length()), Timestamps::length))
                .map(Duration::toMillis)
                .map(lengthMs -> stamp == Stamp.END
                        ? new Span(fromMs - lengthMs, fromMs, false)
                        : new Span(fromMs, fromMs + lengthMs, false));
    }

    private Optional<Span> withEnd(Row row, Written from, long fromMs, int column, String text) {
        Written end = isBareClock(text) ? on(from, row, column, text) : read(row, column, text);
        if (end == null) {
            return Optional.empty();
        }
        boolean midnight = isBareClock(text) && end.local().toLocalTime().toSecondOfDay() == 0;
        Optional<Span> span = until(fromMs, end).or(() -> midnight ? until(fromMs, later(end, 24)) : Optional.empty());
        if (span.isEmpty() && sheet.source().garblesEnds) {
            remarks.noteOnce("garbled", "Line " + row.line() + " ends before it starts, so it lasts until the next.");
            return Optional.of(Span.open(fromMs));
        }
        if (span.isEmpty()) {
            remarks.fault(row.line(), "this row does not end after it starts");
        }
        return span;
    }

    /** Up to the first time after the start that the clocks show this end. */
    private Optional<Span> until(long fromMs, Written end) {
        long untilMs = end.in(zone).toEpochMilli();
        if (end.offset() == null && untilMs <= fromMs) {
            untilMs = end.local()
                    .atZone(zone)
                    .withLaterOffsetAtOverlap()
                    .toInstant()
                    .toEpochMilli();
        }
        boolean yields = end.offset() == null && !offsetAt(fromMs).equals(offsetAt(untilMs));
        return untilMs > fromMs ? Optional.of(new Span(fromMs, untilMs, yields)) : Optional.empty();
    }

    private ZoneOffset offsetAt(long epochMs) {
        return zone.getRules().getOffset(Instant.ofEpochMilli(epochMs));
    }

    /** A time that the clocks show twice is the earlier at first and then the later; newest first, the reverse. */
    private long resolve(Written written) {
        ZoneOffset offset = written.offset();
        if (offset == null) {
            usedZone = true;
            List<ZoneOffset> offsets = zone.getRules().getValidOffsets(written.local());
            offset = offsets.get(0);
            if (offsets.size() == 1) {
                lastPlainTime = written.local();
            } else if (repeatedTimesSeen.add(written.local()) == lastPlainTime.isAfter(written.local())) {
                offset = offsets.get(1);
            }
        }
        return written.local().toEpochSecond(offset) * 1000;
    }

    private @Nullable Written read(Row row, int column, String text) {
        boolean needsDay = isBareClock(text)
                && (!columns.day().isEmpty() || (options.date() != null && Content.of(text) != Content.DATE));
        if (!needsDay) {
            Written written = remarks.read(row, column, text, timestamps::parse);
            return written != null && sheet.source().stampsInMidHour
                    ? new Written(written.local().withMinute(0), written.offset())
                    : written;
        }
        return on(day(row), row, column, text);
    }

    private @Nullable Written day(Row row) {
        List<Integer> day = columns.day();
        LocalDate told = options.date();
        if (day.isEmpty()) {
            return told == null ? null : new Written(told.atStartOfDay(), null);
        }
        if (day.size() == 1) {
            return remarks.read(row, day.get(0), row.cell(day.get(0)), timestamps::parse);
        }
        if (day.size() == 2 && told == null) {
            throw remarks.fatal("the rows have no year; give one of its days with --date");
        }
        String year = day.size() == 2 && told != null ? Integer.toString(told.getYear()) : row.cell(day.get(2));
        return remarks.read(
                row, day.get(1), year + "-" + row.cell(day.get(0)) + "-" + row.cell(day.get(1)), timestamps::parse);
    }

    private @Nullable Written on(@Nullable Written day, Row row, int column, String text) {
        String minute = row.cell(columns.minute());
        String clock = minute.isEmpty() ? text : text + (minute.length() == 1 ? ":0" : ":") + minute;
        Integer seconds = remarks.read(
                row, column, clock, cell -> ClockTime.seconds(columns.hourly() ? hourAsClock(cell) : cell));
        return day == null || seconds == null
                ? null
                : new Written(day.local().toLocalDate().atStartOfDay().plusSeconds(seconds), day.offset());
    }

    private static boolean isBareClock(String text) {
        return text.length() < "20130621".length()
                || (text.length() <= "12:00:00.000".length()
                        && (text.indexOf(':') > 0 || text.contains("E"))
                        && text.indexOf('/') < 0);
    }

    /** A spreadsheet may write the hour 7 as {@code 7.0} or {@code 7,00E+00}. */
    private static String hourAsClock(String text) {
        boolean decimal = text.length() > 2 && text.indexOf(':') < 0 && text.matches("\\d+[.,eE][-+\\deE]{1,20}");
        return decimal ? Figures.plain(Numeral.parse(text).small()).replace('.', ',') : text;
    }

    private static Written later(Written time, int hours) {
        return new Written(time.local().plusHours(hours), time.offset());
    }
}
