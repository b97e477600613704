package poolshift.forecast;

import java.time.ZoneOffset;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import poolshift.model.BadInput;
import poolshift.table.Blocks;
import poolshift.table.Blocks.Block;
import poolshift.table.DecimalMark;
import poolshift.table.Faults;
import poolshift.table.Limits;
import poolshift.table.Preamble;
import poolshift.table.Row;
import poolshift.table.Table;
import poolshift.table.Text;
import poolshift.table.TimeName;
import poolshift.table.Timestamps;

/** The tables in delimited text. */
final class CsvSheets {
    private CsvSheets() {}

    static List<Sheet> read(Text text, Faults faults) {
        Optional<Sheet> report = CaisoReports.read(text, faults);
        if (report.isPresent()) {
            return List.of(report.get());
        }
        List<Table> splits = Table.splits(text);
        List<Integer> fits =
                splits.stream().map(table -> Blocks.fit(table.above())).toList();
        int bestFit = Collections.max(fits);
        if (bestFit == 0) {
            return List.of();
        }
        Table split = splits.get(fits.indexOf(bestFit));
        Optional<ZoneOffset> openMeteo = openMeteoOffset(split.above());
        Blocks found = new Blocks(openMeteo.isEmpty());
        boolean stopped = split.anyRow(faults, row -> !found.add(row));
        List<Block> all = found.finish();
        if (stopped && all.size() > Limits.TABLES) {
            throw faults.fatal(0, Limits.exceeded("tables", Limits.TABLES));
        }
        List<Block> blocks =
                all.stream().filter(block -> block.header.width() > 1).toList();
        refuseValuesAboveHeader(blocks, faults);
        List<String> notes = found.footerLine() == 0
                ? List.of()
                : List.of("The text from line " + found.footerLine() + " on is passed over.");

        return blocks.stream()
                .map(block -> {
                    Source source = openMeteo
                            .map(Source::openMeteo)
                            .orElseGet(() -> Source.recognise(Sheet.keys(block.header), "csv"));
                    if (source.decimalMark == null && split.delimiter() == ',') {
                        source.decimalMark = DecimalMark.POINT;
                    }
                    Preamble preamble = Preamble.above(block.header, split.above());
                    if (source.format.equals("csv") && preamble.saysStampsAreEnds()) {
                        source.usualStamp = Stamp.END;
                    }
                    List<String> units = block.units.isEmpty()
                            ? block.header.cells().stream()
                                    .limit(Limits.NAMES)
                                    .map(preamble::unitOf)
                                    .toList()
                            : block.units;
                    Table table = new Table(text, split.delimiter(), List.of(), new Row(0, block.header.cells()));
                    Sheet.Rows rows = test -> table.anyRow(
                            faults,
                            row -> block.holds(row)
                                    && !Table.isComment(row)
                                    && table.fits(row, faults)
                                    && test.test(row));
                    return new Sheet(source, text.sheetName(), block.header, units, rows, notes);
                })
                .toList();
    }

    /** Sorting a sheet can move rows above its header, where they would pass for titles. */
    private static void refuseValuesAboveHeader(List<Block> blocks, Faults faults) {
        if (blocks.size() > 1 && !blocks.get(0).headed && blocks.get(1).named) {
            Row row = blocks.get(0).first;
            if (Timestamps.isDateAndTime(row.cell(0)) && row.cell(1).matches("-?[\\d.,]+")) {
                throw faults.fatal(row.line(), "this looks like a value, but stands above the header");
            }
        }
    }

    /** Open-Meteo puts a small table about the place above its values. */
    private static Optional<ZoneOffset> openMeteoOffset(List<Row> top) {
        for (int i = 0; i + 1 < top.size(); i++) {
            int column = top.get(i).cells().indexOf("utc_offset_seconds");
            if (column >= 0) {
                return Timestamps.offsetOfSeconds(top.get(i + 1).cell(column));
            }
        }
        return Optional.empty();
    }

    /** For a text in which no table was found. */
    static BadInput noTable(Text text, Faults faults) {
        return Table.find(text, row -> row.width() > 1)
                .map(Table::header)
                .map(first ->
                        faults.fatal(first.line(), TimeColumns.noneIn(first) + TimeName.suggestion(first.cells())))
                .orElseGet(() -> faults.fatal(
                        1,
                        "is not a forecast in a known format, such as CSV with the header start,kw; it begins "
                                + Faults.quote(text.head().strip())));
    }
}
