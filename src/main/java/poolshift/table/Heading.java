package poolshift.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The lines that head a table. Of several, one names the columns, and another may give their units.
 *
 * @param lastLine 0 for a table with no header, whose columns are then numbered
 */
public record Heading(Row names, List<String> units, long firstLine, long lastLine) {
    /** Among the rows that stand between the table before and the first row with a time. */
    static Heading in(List<Row> above, Row first) {
        List<Row> rows = above.stream().filter(row -> !Table.isComment(row)).toList();
        int named = rows.size() - 1;
        while (named >= 0 && TimeName.columnIn(rows.get(named)) < 0) {
            named--;
        }
        int end = named < 0 ? rows.size() : named + 1;
        while (end < rows.size() && !hasFigures(rows.get(end))) {
            end++;
        }
        int start = named < 0 ? end : named;
        while (named < 0
                && start > 0
                && couldHead(rows.get(start - 1), first)
                && (start == end
                        || rows.get(start - 1).line() + 1 == rows.get(start).line())) {
            start--;
        }
        if (start == end) {
            return commented(above, first).orElseGet(() -> numbered(first));
        }
        List<Row> lines = rows.subList(start, end);
        Row names = named >= 0 ? rows.get(named) : mostTelling(lines);
        List<String> units = lines.stream()
                .filter(row -> row.line() > names.line() && givesUnits(row))
                .findFirst()
                .map(row -> row.cells().stream().map(Heading::unbracketed).toList())
                .orElse(List.of());
        return new Heading(
                widened(names, first),
                units,
                lines.get(0).line(),
                lines.get(lines.size() - 1).line());
    }

    static boolean hasFigures(Row row) {
        return row.cells().stream().limit(Limits.NAMES).anyMatch(cell -> Content.of(cell)
                .isNumber());
    }

    /** pandas calls a series that has no name 0. */
    private static boolean couldHead(Row row, Row first) {
        return row.width() >= Math.max(2, first.width() - 1)
                && (!hasFigures(row) || row.cells().equals(List.of("", "0")));
    }

    /** Loggers put the device and its serial number over every column, and the name on one line of several. */
    private static Row mostTelling(List<Row> lines) {
        return lines.stream()
                .max(Comparator.comparing((Row row) -> !givesUnits(row))
                        .thenComparingLong(row -> row.cells().stream()
                                .filter(cell -> !cell.isEmpty())
                                .distinct()
                                .count())
                        .thenComparingLong(Row::line))
                .orElseThrow();
    }

    private static boolean givesUnits(Row row) {
        return row.cells().stream().limit(Limits.NAMES).anyMatch(cell -> Unit.named(unbracketed(cell))
                .isPresent());
    }

    private static String unbracketed(String cell) {
        return cell.replaceAll("^[\\[(]|[\\])]$", "");
    }

    /** Unlike an empty first name, an empty last one does not show in a row's width. */
    private static Row widened(Row names, Row first) {
        List<String> cells = new ArrayList<>(names.cells().subList(0, names.width()));
        for (int column = cells.size(); column < Math.min(names.cells().size(), first.width()); column++) {
            if (Content.of(first.cell(column)).isTime()) {
                cells.addAll(numbered(first).names().cells().subList(cells.size(), column + 1));
            }
        }
        return new Row(names.line(), cells);
    }

    /** NumPy and gnuplot write the header as a comment. */
    private static Optional<Heading> commented(List<Row> above, Row first) {
        Row last = above.isEmpty() ? first : above.get(above.size() - 1);
        if (!Table.isComment(last) || last.width() != first.width() || hasFigures(last)) {
            return Optional.empty();
        }
        List<String> cells = new ArrayList<>(last.cells());
        cells.set(0, cells.get(0).substring(1).strip());
        return Optional.of(new Heading(new Row(last.line(), cells), List.of(), last.line(), last.line()));
    }

    public static Heading numbered(Row first) {
        List<String> names = IntStream.rangeClosed(
                        1, Math.min(Math.min(first.cells().size(), Math.max(2, first.width())), Limits.NAMES + 1))
                .mapToObj(column -> "column " + column)
                .toList();
        return new Heading(new Row(first.line(), names), List.of(), 0, 0);
    }
}
