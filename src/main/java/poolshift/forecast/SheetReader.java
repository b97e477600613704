package poolshift.forecast;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import poolshift.model.Forecast;
import poolshift.model.Forecast.Period;
import poolshift.table.Faults;
import poolshift.table.Names;
import poolshift.table.Row;

/** The one reader behind every format: it picks a sheet's series and regions, and turns their rows into periods. */
final class SheetReader {
    private final Sheet sheet;
    private final ReadOptions options;
    private final Limits limits;
    private final Remarks remarks;
    private final List<Integer> seriesColumns;
    private final int regionColumn;
    private int valuesRead;

    SheetReader(Sheet sheet, ReadOptions options, Limits limits, Faults faults) {
        this.sheet = sheet;
        this.options = options;
        this.limits = limits;
        this.remarks = new Remarks(sheet.header(), faults);
        if (sheet.header().width() > Limits.NAMES) {
            throw remarks.fatal(Limits.exceeded("columns", Limits.NAMES));
        }
        this.seriesColumns =
                sheet.source().seriesColumns.stream().map(sheet::column).toList();
        this.regionColumn = sheet.column(sheet.source().regionColumn);
    }

    ForecastReading read(boolean shapeOnly) {
        refuseMisspeltTime();
        boolean oneValueARow = !seriesColumns.isEmpty();
        List<String> names = oneValueARow ? distinct(this::seriesOf, row -> true) : seriesInHeader();
        // A gateway that is set up for one provider's column still takes a message in its own format.
        boolean ownMessage = limits.equals(Limits.MESSAGE) && names.equals(List.of("kw"));
        String series = SeriesChoice.choose(names, ownMessage ? null : options.column(), remarks);
        int column = oneValueARow
                ? sheet.column(sheet.source().valueColumn)
                : sheet.header().cells().indexOf(series);
        if (column < 0) {
            throw remarks.fatal("the column " + sheet.source().valueColumn + " is missing");
        }
        Predicate<Row> inSeries = row -> !oneValueARow || seriesOf(row).equals(series);
        RowTimes timeline = new RowTimes(sheet, series, options, remarks);
        Values values = new Values(sheet, column, options, shapeOnly, remarks);

        Map<String, Readings> regions = new LinkedHashMap<>();
        regions(inSeries).forEach(region -> regions.put(region, new Readings(remarks, limits)));
        sheet.rows().any(row -> {
            Readings readings = regions.get(row.cell(regionColumn));
            if (readings != null && inSeries.test(row)) {
                count(row);
                int faultsBefore = remarks.faultCount();
                Optional<Span> span = timeline.place(row);
                // A row at a time that does not exist may hold anything.
                if (span.isPresent() || remarks.faultCount() > faultsBefore) {
                    double value = values.of(row);
                    span.ifPresent(time -> readings.add(time, value, row.line()));
                } else if (!row.cell(column).matches("[0.,]*")) {
                    remarks.noteOnce(
                            "skipped",
                            "Line %d is left out: the clocks in %s skip its time."
                                    .formatted(row.line(), timeline.zone()));
                }
            }
            return false;
        });
        // A row at fault leaves a hole, which would only cause more faults around it.
        remarks.throwIfAny();
        Forecast forecast = sum(regions.values().stream()
                .map(readings -> readings.toPeriods(timeline.stamp(), values.unit()))
                .toList());
        return new ForecastReading(
                forecast,
                sheet.source().format,
                Faults.printable(series, 100),
                values.unit(),
                timeline.zone(),
                timeline.stamp(),
                remarks.notes());
    }

    /** With {@code date,huor,kw} every row of a day would otherwise be at midnight. */
    private void refuseMisspeltTime() {
        TimeColumns time = TimeColumns.of(sheet.header());
        String suggestion = TimeColumns.suggestion(new Row(0, TimeColumns.others(sheet.header())));
        if (time.date() < 0 && time.said() == null && suggestion.matches(".*'(hour|date)'.*")) {
            throw remarks.fatal("the columns are " + Names.list(sheet.header().cells()) + suggestion);
        }
    }

    private List<String> seriesInHeader() {
        List<String> names = new ArrayList<>(TimeColumns.others(sheet.header()));
        names.remove(sheet.header().cell(regionColumn));
        return names;
    }

    private String seriesOf(Row row) {
        return seriesColumns.stream()
                .map(row::cell)
                .collect(Collectors.joining(" "))
                .strip();
    }

    private List<String> distinct(Function<Row, String> name, Predicate<Row> among) {
        Set<String> names = new LinkedHashSet<>();
        if (sheet.rows().any(row -> among.test(row) && names.add(name.apply(row)) && names.size() > Limits.NAMES)) {
            throw remarks.fatal(0, Limits.exceeded("series or regions", Limits.NAMES));
        }
        return List.copyOf(names);
    }

    /** The regions to add up. A sheet without any has the one region with no name. */
    private List<String> regions(Predicate<Row> inSeries) {
        if (regionColumn < 0) {
            return List.of("");
        }
        List<String> all = distinct(row -> row.cell(regionColumn), inSeries);
        String wanted = options.region() != null ? options.region() : sheet.source().totalRegion;
        List<String> named = all.stream()
                .filter(region -> Names.key(region).equals(Names.key(wanted)))
                .toList();
        if (options.region() != null) {
            if (named.isEmpty()) {
                throw remarks.fatal("--region " + Faults.quote(wanted) + " is not one of " + Names.list(all));
            }
            return named;
        }
        if (all.size() <= 1) {
            return all;
        }
        if (wanted.isEmpty()) {
            remarks.note(Names.list(all) + " are added up; --region picks one.");
            return all;
        }
        if (named.isEmpty()) {
            throw remarks.fatal(
                    "there are several regions, which may overlap; choose one with --region: " + Names.list(all));
        }
        remarks.note("Of " + all.size() + " regions, the total for " + wanted + " is read; --region picks another.");
        return named;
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
