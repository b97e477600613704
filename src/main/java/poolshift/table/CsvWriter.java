package poolshift.table;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.commons.csv.CSVFormat;

/** Writes CSV in which a user's text stays text: a spreadsheet takes no cell of it for a formula. */
public final class CsvWriter {
    private static final CSVFormat FORMAT =
            CSVFormat.RFC4180.builder().setRecordSeparator('\n').get();
    private static final String FORMULA_STARTS = "=+-@\t\r";

    private CsvWriter() {}

    public static void writeRow(List<?> cells, Appendable out) {
        try {
            FORMAT.printRecord(
                    out,
                    cells.stream()
                            .map(cell -> cell instanceof String text ? guarded(text) : cell)
                            .toArray());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String guarded(String cell) {
        return looksLikeFormula(cell) ? "'" + cell : cell;
    }

    /** A cell as it was before it was written. */
    public static String unguarded(String cell) {
        return cell.startsWith("'") && looksLikeFormula(cell) ? cell.substring(1) : cell;
    }

    private static boolean looksLikeFormula(String cell) {
        int first = 0;
        while (first < cell.length() && cell.charAt(first) == '\'') {
            first++;
        }
        return first < cell.length() && FORMULA_STARTS.indexOf(cell.charAt(first)) >= 0;
    }
}
