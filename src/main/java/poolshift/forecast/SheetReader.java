package poolshift.forecast;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import poolshift.forecast.SeriesChoice.Series;
import poolshift.model.Forecast;
import poolshift.model.Forecast.Period;
import poolshift.table.Faults;
import poolshift.table.Limits;
import poolshift.table.Names;
import poolshift.table.Row;

/** The one reader behind every format: it picks a sheet's series and regions, and turns their rows into periods. */
final class SheetReader {
    private final Sheet sheet;
    private final ReadOptions options;
    private final Limits limits;
    private final Remarks remarks;
    private final Columns columns;
    private int valuesRead;

    SheetReader(Sheet sheet, ReadOptions options, Limits limits, Faults faults) {
        this.sheet = sheet;
        this.limits = limits;
        this.remarks = new Remarks(sheet.header(), faults);
        if (sheet.header().width() > Limits.NAMES) {
            throw remarks.fatal(Limits.exceeded("columns", Limits.NAMES));
        }
        this.columns = Columns.of(sheet);
        boolean ownMessage = limits.equals(Limits.MESSAGE)
                && columns.names(columns.timeless()).equals(List.of("kw"))
                && columns.where(column -> !columns.timeName(column).isSure()).size() == 1;
        this.options = ownMessage ? options.forOwnFormat() : options;
        sheet.notes().forEach(remarks::note);
    }

    ForecastReading read(boolean shapeOnly) {
        TimeColumns time = TimeColumns.of(columns, options, remarks);
        Labels labels = new Labels(columns, time, options, remarks);
        List<Series> all = labels.series().stream()
                .filter(each -> !time.used().contains(each.column()))
                .toList();
        Series series = SeriesChoice.choose(all, options.column(), sheet.source(), remarks);
        RowTimes times = new RowTimes(columns, time, series.name(), options, remarks);
        Values values = new Values(sheet, series, labels.unitColumn(), options, shapeOnly, remarks);
        Map<String, Readings> parts = new LinkedHashMap<>();
        labels.parts(series).forEach(part -> parts.put(part, new Readings(remarks, limits, options.zone())));
        List<Integer> timeColumns = time.used();
        sheet.rows().any(row -> {
            Readings readings = parts.get(labels.partOf(row));
            if (isSummary(row, timeColumns)) {
                remarks.noteOnce("summary", "Line " + row.line() + " sums up other rows, and is passed over.");
            } else if (readings != null && labels.holds(series, row)) {
                add(row, times, values, readings);
            }
            return false;
        });
        // A row at fault leaves a hole, which would only cause more faults around it.
        remarks.throwIfAny();
        times.noteUnusedOptions();
        values.noteUnusedOptions();
        Forecast forecast = sum(parts.values().stream()
                .map(readings -> readings.toPeriods(times.stamp(), values.unit()))
                .toList());
        return new ForecastReading(
                forecast,
                sheet.source().format,
                Faults.printable(series.name(), 100),
                values.unit(),
                Faults.printable(
                        String.join(
                                ",", timeColumns.stream().map(remarks::label).toList()),
                        100),
                times.zone(),
                times.stamp(),
                remarks.notes());
    }

    /** A word such as Total stands in place of its time, or beside an empty one. */
    private static boolean isSummary(Row row, List<Integer> timeColumns) {
        for (int column : timeColumns) {
            String cell = row.cell(column);
            if (cell.isEmpty()
                    ? row.cells().stream().anyMatch(Names::isSummary)
                    : !Character.isDigit(cell.charAt(0)) && Names.isSummary(cell)) {
                return true;
            }
        }
        return false;
    }

    private void add(Row row, RowTimes times, Values values, Readings readings) {
        count(row);
        int faultsBefore = remarks.faultCount();
        Optional<Span> span = times.place(row);
        // A row at a time that does not exist may hold anything.
        if (span.isPresent() || remarks.faultCount() > faultsBefore) {
            double value = values.of(row);
            span.ifPresent(time -> readings.add(time, value, times.issuedMs(row), row.line()));
        } else if (!values.isNothing(row)) {
            remarks.noteOnce(
                    "skipped",
                    "Line %d is left out: the clocks in %s skip its time.".formatted(row.line(), times.zone()));
        }
    }

    private void count(Row row) {
        if (++valuesRead > limits.values()) {
            throw remarks.fatal(row.line(), Limits.exceeded("values", limits.values()));
        }
    }

    /** Time that some region lacks is not covered: a part of the sum would pass for a dull hour. */
    private Forecast sum(List<List<Period>> regions) {
        remarks.throwIfAny();
        List<Period> sum = regions.stream().reduce(this::sum).orElse(List.of());
        if (sum.isEmpty()) {
            throw remarks.fatal(0, "has no values");
        }
        Forecast forecast = new Forecast(sum);
        if (Duration.between(forecast.start(), forecast.end()).toDays() > Limits.SPAN_YEARS * 366) {
            throw remarks.fatal(
                    0,
                    "runs from " + forecast.start() + " to " + forecast.end() + ", which is more than the limit of "
                            + Limits.SPAN_YEARS + " years");
        }
        return forecast;
    }

    private List<Period> sum(List<Period> one, List<Period> other) {
        List<Period> sum = new ArrayList<>();
        for (int i = 0, j = 0; i < one.size() && j < other.size(); ) {
            Period left = one.get(i);
            Period right = other.get(j);
            long startMs = Math.max(left.startMs(), right.startMs());
            long endMs = Math.min(left.endMs(), right.endMs());
            if (startMs < endMs) {
                sum.add(new Period(startMs, endMs, left.kw() + right.kw()));
            }
            i += left.endMs() == endMs ? 1 : 0;
            j += right.endMs() == endMs ? 1 : 0;
        }
        return sum;
    }
}
