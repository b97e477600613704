package poolshift.forecast;

import java.util.List;
import java.util.function.Predicate;
import poolshift.table.Names;
import poolshift.table.Row;

/** A forecast as a table. Every format is brought to this shape, and {@link SheetReader} does the rest. */
record Sheet(Source source, Row header, Rows rows) {

    /** Rows that can be gone through more than once. */
    interface Rows {
        /** Stops at the first that passes. */
        boolean any(Predicate<Row> test);
    }

    static Sheet of(Source source, Row header, List<Row> rows) {
        return new Sheet(source, header, test -> rows.stream().anyMatch(test));
    }

    static List<String> keys(Row header) {
        return header.cells().stream().map(Names::key).toList();
    }

    /** The column with this key, or -1. */
    int column(String key) {
        return key.isEmpty() ? -1 : keys(header).indexOf(key);
    }
}
