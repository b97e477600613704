package poolshift.forecast;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import poolshift.forecast.Timestamps.Written;
import poolshift.model.Figures;
import poolshift.table.BadValue;
import poolshift.table.ClockTime;
import poolshift.table.Numeral;
import poolshift.table.Row;

/** Places the rows of one sheet in time, in the file's order, through the changes of the clocks. */
final class RowTimes {
    private final Sheet sheet;
    private final Remarks remarks;
    private final TimeColumns columns;
    private final ZoneId zone;
    private final Stamp stamp;
    private final Timestamps timestamps;
    private final Survey<DateOrder> dateOrder;

    private final Set<LocalDateTime> repeatedTimesSeen = new HashSet<>();
    private LocalDateTime lastPlainTime = LocalDateTime.MIN;
    private boolean usedZone;

    RowTimes(Sheet sheet, String series, ReadOptions options, Remarks remarks) {
        this.sheet = sheet;
        this.remarks = remarks;
        this.columns = TimeColumns.of(sheet.header());
        Source source = sheet.source();
        this.zone = columns.zone() != null ? columns.zone() : source.zone != null ? source.zone : options.zone();
        int dated = columns.date() >= 0 ? columns.date() : columns.stamp();
        this.dateOrder = new Survey<>(options.dateOrder(), sheet, row -> Timestamps.provenOrder(row.cell(dated)));
        this.timestamps = new Timestamps(() -> dateOrder.answer().orElse(null));
        if (source.stamp != null) {
            this.stamp = series.contains("_instant") ? Stamp.INSTANT : source.stamp;
        } else if (columns.said() != null) {
            this.stamp = columns.said();
        } else if (options.stamp() != null) {
            this.stamp = options.stamp();
        } else if (columns.hourly() && !hasHour(sheet, columns, 0) && hasHour(sheet, columns, 24)) {
            remarks.note("The hours run from 1 to 24, so each is taken as the hour that ends then.");
            this.stamp = Stamp.END;
        } else {
            this.stamp = Stamp.START;
        }
    }

    private static boolean hasHour(Sheet sheet, TimeColumns columns, int hour) {
        return sheet.rows().any(row -> {
            try {
                return ClockTime.seconds(hourAsClock(row.cell(columns.stamp()))) == hour * 3600;
            } catch (BadValue e) {
                return false;
            }
        });
    }

    Stamp stamp() {
        return stamp;
    }

    /** What placed the rows so far. */
    String zone() {
        if (!usedZone) {
            return "as each time gives it";
        }
        return zone instanceof ZoneOffset offset
                ? ZoneId.ofOffset("UTC", offset).getId()
                : zone.getId();
    }

    /** Empty for a row that is at fault, or whose time the clocks skip. */
    Optional<Span> place(Row row) {
        String text = row.cell(columns.stamp());
        int dash = text.replace('–', '-').indexOf(" - ");
        Written written = read(row, columns.stamp(), dash < 0 ? text : text.substring(0, dash));
        if (written == null) {
            return Optional.empty();
        }
        boolean wholeHour = columns.hourly() && columns.end() < 0 && dash < 0 && stamp != Stamp.INSTANT;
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
        String endText = dash < 0 ? row.cell(columns.end()) : text.substring(dash + 3);
        if (!endText.isEmpty()) {
            return withEnd(row, fromMs, dash < 0 ? columns.end() : columns.stamp(), endText.strip());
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

    private Optional<Span> withEnd(Row row, long fromMs, int column, String text) {
        Written end = read(row, column, text);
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
        if (!isBareClock(text)) {
            return remarks.read(row, column, text, timestamps::parse);
        }
        Written day = remarks.read(row, columns.date(), row.cell(columns.date()), timestamps::parse);
        Function<String, Integer> clock = cell -> ClockTime.seconds(columns.hourly() ? hourAsClock(cell) : cell);
        Integer seconds = remarks.read(row, column, text, clock);
        return day == null || seconds == null
                ? null
                : new Written(day.local().toLocalDate().atStartOfDay().plusSeconds(seconds), day.offset());
    }

    private boolean isBareClock(String text) {
        return columns.date() >= 0 && text.length() <= "12:00:00 AM".length() && text.indexOf('/') < 0;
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
