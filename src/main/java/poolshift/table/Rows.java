package poolshift.table;

import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Iterator;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** One pass over delimited text, in bounded memory. */
final class Rows {
    static final int MAX_ROW_CHARS = 100_000;

    private final RowLimit limit;
    private final CSVParser parser;
    private final Iterator<CSVRecord> records;
    private long line;

    Rows(Reader text, char delimiter) throws IOException {
        limit = new RowLimit(text);
        parser = CSVFormat.RFC4180
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(true)
                .get()
                .parse(limit);
        records = parser.iterator();
    }

    /** The line on which the last row, or the attempt to read one, began. */
    long line() {
        return line;
    }

    /** The next row that holds anything, or null at the end. The exception's message is for the user. */
    @Nullable
    Row next() throws IOException {
        while (advance()) {
            String[] cells = records.next().values();
            for (int i = 0; i < cells.length; i++) {
                cells[i] = trim(cells[i]);
            }
            Row row = new Row(line, Arrays.asList(cells));
            if (row.width() > 0) {
                return row;
            }
        }
        return null;
    }

    private boolean advance() throws IOException {
        line = parser.getCurrentLineNumber() + 1;
        limit.chars = 0;
        try {
            return records.hasNext();
        } catch (UncheckedIOException e) {
            throw new IOException(
                    limit.chars > MAX_ROW_CHARS
                            ? "this row is longer than the limit of 100,000 characters, or a quote in it is not closed"
                            : "a quote in this row is not closed, or text follows the closing quote",
                    e);
        }
    }

    private static String trim(String cell) {
        int from = 0;
        int until = cell.length();
        while (from < until && isPadding(cell.charAt(from))) {
            from++;
        }
        while (from < until && isPadding(cell.charAt(until - 1))) {
            until--;
        }
        return cell.substring(from, until);
    }

    /** Blanks, and what pasting and joining files leave behind: no-break and zero-width spaces, marks, Ctrl-Z. */
    private static boolean isPadding(char c) {
        return c <= ' ' || (c >= 0xA0 && (Character.isSpaceChar(c) || Character.getType(c) == Character.FORMAT));
    }

    /** Stops the parser before one endless row fills the heap. */
    private static final class RowLimit extends FilterReader {
        int chars;
        private boolean amongFirstComments = true;
        private int column;

        RowLimit(Reader text) {
            super(text);
        }

        @Override
        public int read(char[] buffer, int offset, int length) throws IOException {
            if (chars > MAX_ROW_CHARS) {
                throw new IOException("row too long");
            }
            int count = super.read(buffer, offset, length);
            chars += Math.max(0, count);
            for (int i = offset; i < offset + count && amongFirstComments; i++) {
                buffer[i] = inComment(buffer[i]);
            }
            return count;
        }

        /** The comments at the top may hold JSON, whose quotes are not those of CSV. */
        private char inComment(char c) {
            if (c == '\n' || c == '\r') {
                column = 0;
            } else if (column < 2) {
                amongFirstComments = c == "# ".charAt(column++);
            }
            return amongFirstComments && c == '"' ? '\'' : c;
        }
    }
}
