package poolshift.forecast;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import poolshift.model.BadInput;
import poolshift.table.BadValue;
import poolshift.table.Faults;
import poolshift.table.Row;
import poolshift.table.Unsettled;

/** What the reader of one sheet has to tell its user: faults, and notes on the choices that it made. */
final class Remarks {
    private final Row header;
    private final Faults faults;
    private final Map<String, String> notes = new LinkedHashMap<>();

    Remarks(Row header, Faults faults) {
        this.header = header;
        this.faults = faults;
    }

    /** Reads the text of a cell, or notes why it cannot be read and gives null. */
    <T> @Nullable T read(Row row, int column, String text, Function<String, T> reading) {
        try {
            if (!text.isEmpty()) {
                return reading.apply(text);
            }
            fault(row.line(), name(column) + " is missing");
        } catch (Unsettled e) {
            throw fatal(row.line(), e.about(name(column), text));
        } catch (BadValue e) {
            fault(row.line(), e.about(name(column), text));
        }
        return null;
    }

    /** A column with no name goes by its number. */
    String label(int column) {
        return header.cell(column).isEmpty() ? "column " + (column + 1) : header.cell(column);
    }

    private String name(int column) {
        return Faults.printable(label(column), 70);
    }

    void fault(long line, String cause) {
        faults.add(line, cause);
    }

    BadInput fatal(long line, String cause) {
        return faults.fatal(line, cause);
    }

    /** For a fault in the choice or the meaning of a column. */
    BadInput fatal(String cause) {
        return fatal(header.line(), cause);
    }

    int faultCount() {
        return faults.count();
    }

    void throwIfAny() {
        faults.throwIfAny();
    }

    void note(String sentence) {
        noteOnce(sentence, sentence);
    }

    /** Keeps only the first note on a topic. */
    void noteOnce(String topic, String sentence) {
        notes.putIfAbsent(topic, sentence);
    }

    List<String> notes() {
        return List.copyOf(notes.values());
    }
}
