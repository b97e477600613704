package poolshift.forecast;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import poolshift.forecast.SeriesChoice.Series;
import poolshift.table.Content;
import poolshift.table.Faults;
import poolshift.table.Limits;
import poolshift.table.Names;
import poolshift.table.Row;
import poolshift.table.Unit;

/**
 * In a table that has several rows for each time, the columns that say what each row is about. One that names a region,
 * or has a total, is settled here. The others become part of the series' names.
 */
final class Labels {
    private static final Pattern REGION =
            Pattern.compile("^(?!time).*(region|area|zone|hub|node|site|plant|country|station)(id|name|code)?$");
    private static final Set<String> UNIT_KEYS = Set.of("unit", "units", "uom", "einheit");
    private static final int SURVEYED_TIMES = 200;
    private static final int SURVEYED_ROWS = 20_000;

    private final Columns columns;
    private final ReadOptions options;
    private final Remarks remarks;
    private final List<Integer> labelColumns = new ArrayList<>();
    private final Map<Integer, String> settled = new LinkedHashMap<>();
    private final int addedColumn;
    private List<Row> kinds = List.of(new Row(0, List.of()));

    Labels(Columns columns, TimeColumns time, ReadOptions options, Remarks remarks) {
        this.columns = columns;
        this.options = options;
        this.remarks = remarks;
        Source source = columns.sheet().source();
        this.addedColumn = columns.sheet().column(source.addedColumn);
        source.seriesColumns.stream()
                .map(columns.sheet()::column)
                .filter(column -> column >= 0)
                .forEach(labelColumns::add);
        List<Integer> candidates = columns.timeless().stream()
                .filter(column -> columns.content(column) == Content.TEXT
                        || (isRegion(column) && Names.key(columns.name(column)).endsWith("id")))
                .toList();
        candidates.stream()
                .filter(column -> column == addedColumn || (options.region() != null && isRegion(column)))
                .forEach(labelColumns::add);
        addSplitting(candidates, time.used());
        if (!labelColumns.isEmpty()) {
            kinds = kinds(time.stamp());
        }
        settle();
    }

    private boolean isRegion(int column) {
        return REGION.matcher(Names.key(columns.name(column))).find();
    }

    /** Takes the fewest that tell the rows of one time apart. The hour that clocks repeat is too rare to count. */
    private void addSplitting(List<Integer> candidates, List<Integer> time) {
        if (labelColumns.containsAll(candidates)) {
            return;
        }
        Set<List<String>> times = new HashSet<>();
        List<Row> rows = new ArrayList<>();
        int mostRows = SURVEYED_ROWS / (1 + columns.contents().size() / 10);
        columns.sheet().rows().any(row -> {
            List<String> when = cells(row, time);
            if (times.contains(when) || (times.size() < SURVEYED_TIMES && times.add(when))) {
                rows.add(row);
            }
            return rows.size() == mostRows;
        });
        List<Integer> keys = new ArrayList<>(time);
        keys.addAll(labelColumns);
        for (long apart = distinct(rows, keys, -1); apart < rows.size() && labelColumns.size() < 8; ) {
            int best = Collections.max(candidates, Comparator.comparingLong(column -> distinct(rows, keys, column)));
            long then = distinct(rows, keys, best);
            if (then < 1.2 * apart) {
                return;
            }
            keys.add(best);
            labelColumns.add(best);
            apart = then;
        }
    }

    private static long distinct(List<Row> rows, List<Integer> keys, int more) {
        return rows.stream()
                .map(row -> List.of(cells(row, keys), row.cell(more)))
                .distinct()
                .count();
    }

    private static List<String> cells(Row row, List<Integer> columns) {
        return columns.isEmpty() ? List.of() : columns.stream().map(row::cell).toList();
    }

    /** A row of each kind. */
    private List<Row> kinds(int stamp) {
        Map<List<String>, Row> kinds = new LinkedHashMap<>();
        if (columns.sheet()
                .rows()
                .any(row -> !row.cell(stamp).isEmpty()
                        && !Names.isSummary(row.cell(stamp))
                        && kinds.putIfAbsent(cells(row, labelColumns), row) == null
                        && kinds.size() > Limits.NAMES)) {
            throw remarks.fatal(0, Limits.exceeded("series or regions", Limits.NAMES));
        }
        return List.copyOf(kinds.values());
    }

    private void settle() {
        String region = options.region();
        boolean regionFound = false;
        for (int column : List.copyOf(labelColumns)) {
            List<String> values = valuesOf(column);
            Optional<String> told = values.stream()
                    .filter(value -> region != null && isIn(value, region))
                    .max(Comparator.comparingInt(String::length));
            if (told.isPresent()) {
                regionFound = true;
                settle(column, told.get());
            } else if (column != addedColumn
                    && !columns.sheet().source().seriesColumns.contains(Names.key(columns.name(column)))) {
                settleAlone(column, values);
            }
        }
        List<String> regions = labelColumns.stream()
                .filter(this::isRegion)
                .flatMap(column -> valuesOf(column).stream())
                .toList();
        if (region != null && !regionFound) {
            if (!regions.isEmpty()) {
                throw remarks.fatal("--region " + Faults.quote(region) + " is not one of " + Names.list(regions));
            }
            remarks.note("The file has no regions, so --region is not used.");
        }
        for (int column : labelColumns) {
            if (column != addedColumn
                    && isRegion(column)
                    && valuesOf(column).size() > 1
                    && valuesOf(column).stream().noneMatch(this::isWanted)) {
                throw remarks.fatal("there are several regions, which may overlap; choose one with --region: "
                        + Names.list(valuesOf(column)));
            }
        }
        labelColumns.remove((Integer) addedColumn);
    }

    private void settleAlone(int column, List<String> values) {
        String whole = columns.sheet().source().totalRegion;
        Optional<String> total = values.stream()
                .filter(value -> value.matches("(?i)totale?|totaal|all|sum|summe|gesamt|system")
                        || (!whole.isEmpty() && value.equalsIgnoreCase(whole)))
                .findFirst();
        boolean toldRegion = options.region() != null && isRegion(column);
        if (total.isPresent()
                && !toldRegion
                && values.stream().noneMatch(value -> Quantity.isSolar(value) || isWanted(value))) {
            if (values.size() > 1) {
                remarks.note("Of " + Names.list(values) + ", the total, " + Faults.quote(total.get())
                        + ", is read; --region picks another.");
            }
            settle(column, total.get());
        }
    }

    private boolean isWanted(String value) {
        return options.column() != null && isIn(value, options.column());
    }

    /** So that one option can name a value of each of two columns. */
    private static boolean isIn(String value, String option) {
        return !Names.key(value).isEmpty() && SeriesChoice.isNamed(option, value);
    }

    private void settle(int column, String value) {
        settled.put(column, value);
        labelColumns.remove((Integer) column);
        kinds = kinds.stream().filter(row -> row.cell(column).equals(value)).toList();
    }

    private List<String> valuesOf(int column) {
        return kinds.stream().map(row -> row.cell(column)).distinct().toList();
    }

    /** The column that gives each row's unit, or -1. */
    int unitColumn() {
        return columns.where(column -> UNIT_KEYS.contains(Names.key(columns.name(column)))).stream()
                .findFirst()
                .orElse(-1);
    }

    /** Each column of numbers, for each kind of row. */
    List<Series> series() {
        Sheet sheet = columns.sheet();
        String declared = sheet.source().valueColumn;
        List<Integer> others = columns.timeless().stream()
                .filter(column -> !labelColumns.contains(column)
                        && !settled.containsKey(column)
                        && column != addedColumn
                        && column != unitColumn())
                .filter(column -> !Names.key(columns.name(column)).isEmpty())
                .toList();
        List<Integer> numbers = others.stream()
                .filter(column -> declared.isEmpty()
                        ? columns.content(column) != Content.TEXT
                                || Unit.inName(columns.name(column)).isPresent()
                                || SeriesChoice.isNamed(columns.name(column), options.column())
                        : column == sheet.column(declared))
                .toList();
        if (!declared.isEmpty() && numbers.isEmpty()) {
            throw remarks.fatal("the column " + declared + " is missing");
        }
        numbers = numbers.isEmpty() ? others : numbers;
        List<Series> series = new ArrayList<>();
        for (List<String> labels :
                kinds.stream().map(row -> cells(row, labelColumns)).distinct().toList()) {
            String label = String.join(" ", labels).strip();
            for (int column : numbers) {
                boolean byLabel = !label.isEmpty() && numbers.size() == 1;
                String name = byLabel ? label : (label + " " + columns.name(column)).strip();
                String described = declared.isEmpty() ? (label + " " + sheet.described(column)).strip() : name;
                series.add(new Series(name, Faults.printable(described, 300), column, labels));
            }
        }
        if (series.size() > SURVEYED_ROWS) {
            throw remarks.fatal(0, Limits.exceeded("series", SURVEYED_ROWS));
        }
        return series;
    }

    /** The parts to add up. A table without any has the one part with no name. */
    List<String> parts(Series series) {
        List<String> parts = kinds.stream()
                .filter(row -> holds(series, row))
                .map(this::partOf)
                .distinct()
                .toList();
        if (parts.size() > 1) {
            remarks.note(Names.list(parts) + " are added up; --region picks one.");
        }
        return parts;
    }

    String partOf(Row row) {
        return row.cell(addedColumn);
    }

    boolean holds(Series series, Row row) {
        return cells(row, labelColumns).equals(series.labels())
                && (settled.isEmpty()
                        || settled.entrySet().stream()
                                .allMatch(each -> row.cell(each.getKey()).equals(each.getValue())));
    }
}
