package poolshift.table;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Delimited text with a header somewhere near its top. Its rows are parsed anew on each pass, so a large file
 * is never held as cells.
 *
 * @param above the titles and comments before the header
 */
public record Table(Text text, char delimiter, List<Row> above, Row header) {
    private static final char[] DELIMITERS = {',', ';', '\t', '|'};
    private static final int MAX_ROWS_ABOVE = 200;

    /** Finds the delimiter and the header together: the first row that passes for one, split into most cells. */
    public static Optional<Table> find(Text text, Predicate<Row> isHeader) {
        Table best = null;
        for (Table split : splits(text)) {
            List<Row> top = split.above;
            int at = 0;
            while (at < top.size() && (isComment(top.get(at)) || !isHeader.test(top.get(at)))) {
                at++;
            }
            Table table = at < top.size() ? new Table(text, split.delimiter, top.subList(0, at), top.get(at)) : null;
            if (table != null && (best == null || table.isLikelierThan(best))) {
                best = table;
            }
        }
        return Optional.ofNullable(best);
    }

    /** For each delimiter that it may have, a table with no header, and with its first rows as {@code above}. */
    public static List<Table> splits(Text text) {
        String head = text.head();
        List<Table> splits = new ArrayList<>();
        for (char delimiter : DELIMITERS) {
            if (delimiter == ',' || head.indexOf(delimiter) >= 0) {
                splits.add(new Table(text, delimiter, firstRows(head, delimiter), new Row(0, List.of())));
            }
        }
        return splits;
    }

    private static List<Row> firstRows(String head, char delimiter) {
        List<Row> first = new ArrayList<>();
        try {
            Rows rows = new Rows(new StringReader(head), delimiter);
            for (Row row = rows.next(); row != null && first.size() < MAX_ROWS_ABOVE; row = rows.next()) {
                first.add(row);
            }
            return first;
        } catch (IOException wrongDelimiter) {
            return first;
        }
    }

    private boolean isLikelierThan(Table other) {
        return header.line() == other.header.line()
                ? header.width() > other.header.width()
                : header.line() < other.header.line();
    }

    /** A code fence, or a row that begins with {@code #}, unless that is a column's name or a spreadsheet's error. */
    public static boolean isComment(Row row) {
        String first = row.cell(0);
        return (first.startsWith("#") || first.startsWith("```"))
                && !(first.length() == 1 && row.width() > 1)
                && !first.matches("#(N/A|[A-Z/0]+[!?])")
                && row.cells().stream().noneMatch(cell -> cell.contains("\n"));
    }

    /** Visits every row under the header, comments too, but for empty rows and repeats of the header. */
    public void forEachRow(Faults faults, Consumer<Row> visitor) {
        anyRow(faults, row -> {
            visitor.accept(row);
            return false;
        });
    }

    /** The same, up to the first row that passes a test. */
    public boolean anyRow(Faults faults, Predicate<Row> test) {
        Rows rows = null;
        try {
            rows = new Rows(text.reader(), delimiter);
            for (Row row = rows.next(); row != null; row = rows.next()) {
                if (row.line() > header.line() && !row.cells().equals(header.cells()) && test.test(row)) {
                    return true;
                }
            }
            return false;
        } catch (IOException e) {
            throw faults.fatal(rows == null ? 0 : rows.line(), String.valueOf(e.getMessage()));
        }
    }

    /** Whether every cell of a row stands under the header. If not, that is noted as a fault. */
    public boolean fits(Row row, Faults faults) {
        if (row.width() <= header.width()) {
            return true;
        }
        faults.add(
                row.line(),
                "this row has " + row.width() + " cells, and the header has " + header.width()
                        + (delimiter == ',' ? "; a value with a comma in it needs quotes, as in \"1,5\"" : ""));
        return false;
    }
}
