package poolshift.forecast;

import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import poolshift.model.BadInput;
import poolshift.table.DecimalMark;
import poolshift.table.Faults;
import poolshift.table.Names;
import poolshift.table.Row;
import poolshift.table.Table;
import poolshift.table.Text;

/** Forecasts in delimited text. */
final class CsvSheets {
    private CsvSheets() {}

    static Sheet read(Text text, Faults faults) {
        Optional<Table> found = Table.find(text, TimeColumns::isHeader);
        if (found.isEmpty()) {
            return CaisoReports.todaysOutlook(text, faults).orElseThrow(() -> noHeader(text, faults));
        }
        Table table = found.get();
        if (CaisoReports.isRenewablesWatch(table)) {
            return CaisoReports.renewablesWatch(table, faults);
        }
        for (Row row : table.above()) {
            if (Timestamps.isDateAndTime(row.cell(0)) && row.cell(1).matches("-?[\\d.,]+")) {
                faults.add(row.line(), "this looks like a value, but stands above the header");
            }
        }
        Source source = openMeteoOffset(table.above())
                .map(Source::openMeteo)
                .orElseGet(() -> Source.recognise(Sheet.keys(table.header()), "csv"));
        if (source.decimalMark == null && table.delimiter() == ',') {
            source.decimalMark = DecimalMark.POINT;
        }
        return new Sheet(
                source,
                table.header(),
                test -> table.anyRow(
                        faults, row -> !Table.isComment(row) && table.fits(row, faults) && test.test(row)));
    }

    /** Open-Meteo puts a small table about the place above its values. */
    private static Optional<ZoneOffset> openMeteoOffset(List<Row> above) {
        for (int i = 0; i + 1 < above.size(); i++) {
            int column = above.get(i).cells().indexOf("utc_offset_seconds");
            if (column >= 0) {
                return Timestamps.offsetOfSeconds(above.get(i + 1).cell(column));
            }
        }
        return Optional.empty();
    }

    private static BadInput noHeader(Text text, Faults faults) {
        Optional<Row> first = Table.find(text, row -> row.width() > 1).map(Table::header);
        if (first.isEmpty()) {
            return faults.fatal(
                    1,
                    "is not a forecast in a known format, such as CSV with the header start,kw; it begins "
                            + Faults.quote(text.head().strip()));
        }
        String cell = first.get().cell(0);
        return faults.fatal(
                first.get().line(),
                cell.matches("\\d.*")
                        ? "there is no header; put a line such as start,kw above the values"
                        : "no column holds the time, as in start,kw or date,hour,kw; the columns are "
                                + Names.list(first.get().cells()) + TimeColumns.suggestion(first.get()));
    }
}
