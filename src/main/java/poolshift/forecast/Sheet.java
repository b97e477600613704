package poolshift.forecast;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import poolshift.table.Names;
import poolshift.table.Row;

/**
 * One table of values over time. Every format is brought to this shape, and {@link SheetReader} does the rest.
 *
 * @param label what tells it from the file's other tables, such as a sheet's name
 * @param units for each column, what the file says of its unit elsewhere than in its name
 * @param notes what was passed over to get at it
 */
record Sheet(Source source, String label, Row header, List<String> units, Rows rows, List<String> notes) {
    private static final int SAMPLE_ROWS = 100;

    /** Rows that can be gone through more than once. */
    interface Rows {
        /** Stops at the first that passes. */
        boolean any(Predicate<Row> test);
    }

    Sheet(Source source, Row header, Rows rows) {
        this(source, "", header, List.of(), rows, List.of());
    }

    static Sheet of(Source source, Row header, List<Row> rows) {
        return new Sheet(source, header, test -> rows.stream().anyMatch(test));
    }

    static List<String> keys(Row header) {
        return header.cells().stream().map(Names::key).toList();
    }

    Sheet from(Source other) {
        return new Sheet(other, label, header, units, rows, notes);
    }

    /** The column with this key, or -1. */
    int column(String key) {
        return key.isEmpty() ? -1 : keys(header).indexOf(key);
    }

    /** The column's name, and its unit if that stands elsewhere. */
    String described(int column) {
        String unit = column < units.size() ? units.get(column) : "";
        return header.cell(column) + (unit.isEmpty() ? "" : " (" + unit + ")");
    }

    /** The first rows, by which the columns are judged. */
    List<Row> sample() {
        List<Row> sample = new ArrayList<>();
        rows.any(row -> sample.add(row) && sample.size() == SAMPLE_ROWS);
        return sample;
    }
}
