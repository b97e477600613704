package poolshift.event;

import poolshift.table.Content;
import poolshift.table.CsvWriter;
import poolshift.table.Row;

/** One event as it stands in the file: a row of a table, or an object of JSON. */
record Entry(Columns columns, Row row) {

    long line() {
        return row.line();
    }

    /** Empty if it is left out. A dash or "n/a" leaves out anything but a name; a spreadsheet's error does not. */
    String cell(Field field) {
        String cell = CsvWriter.unguarded(row.cell(columns.position(field)));
        return field != Field.ID && field != Field.GROUP && Content.isEmpty(cell) && !cell.startsWith("#") ? "" : cell;
    }
}
