package poolshift.forecast;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import poolshift.table.DecimalMark;
import poolshift.table.Faults;
import poolshift.table.Limits;
import poolshift.table.Row;
import poolshift.table.Table;
import poolshift.table.Text;
import poolshift.table.TimeName;
import poolshift.table.Unit;

/** Two daily reports of the California ISO that are laid out for the eye. Both are in MW, on Pacific time. */
final class CaisoReports {
    private static final Pattern DATE = Pattern.compile("(\\d\\d?)/(\\d\\d?)/(?:20)?(\\d\\d)");
    private static final String WATCH_TITLE = "Hourly Breakdown of Renewable Resources";
    private static final Pattern OUTLOOK_TIMES = Pattern.compile("0:05(:00)?\"?\\h?[,;\t|]\\h?\"?0?0:10");
    private static final int MAX_ROWS = 50;

    private CaisoReports() {}

    static Optional<Sheet> read(Text text, Faults faults) {
        if (text.head().contains(WATCH_TITLE)) {
            return Table.find(text, row -> TimeName.columnIn(row) >= 0)
                    .filter(table -> title(table).contains(WATCH_TITLE))
                    .map(table -> renewablesWatch(table, faults));
        }
        return OUTLOOK_TIMES.matcher(text.head()).find() ? todaysOutlook(text, faults) : Optional.empty();
    }

    /** The first of its two tables. Its columns are lined up with as many tabs as look right. */
    private static Sheet renewablesWatch(Table table, Faults faults) {
        String date = dateIn(title(table)).orElseThrow(() -> faults.fatal(1, "this report's title has no date"));
        List<String> names = filled(table.header(), "date");
        names.set(1, "hour ending");
        List<Row> rows = new ArrayList<>();
        table.anyRow(faults, row -> {
            List<String> cells = filled(row, date);
            if (cells.get(1).startsWith("Hourly Breakdown")) {
                return true;
            }
            if (cells.size() == names.size()) {
                add(rows, new Row(row.line(), cells), faults);
            } else {
                faults.add(row.line(), "this row has " + (cells.size() - 1) + " cells, not " + (names.size() - 1));
            }
            return false;
        });
        return Sheet.of(source("caiso-renewables-watch"), new Row(table.header().line(), names), rows);
    }

    /** The times run across its header, and each row is a series. */
    private static Optional<Sheet> todaysOutlook(Text text, Faults faults) {
        return Table.find(text, row -> dateIn(row.cell(0)).isPresent() && runsAcross(row))
                .map(table -> transposed(table, faults));
    }

    private static boolean runsAcross(Row row) {
        return row.cell(1).matches("0?0:00(:00)?")
                && row.cell(2).matches("0?0:05(:00)?")
                && row.width() <= Limits.NAMES;
    }

    private static Sheet transposed(Table table, Faults faults) {
        Row times = table.header();
        String date = dateIn(times.cell(0)).orElseThrow();
        List<Row> series = new ArrayList<>();
        table.forEachRow(faults, row -> {
            if (table.fits(row, faults)) {
                add(series, new Row(row.line(), List.copyOf(row.cells().subList(0, row.width()))), faults);
            }
        });
        List<Row> rows = new ArrayList<>();
        for (Row row : series) {
            for (int column = 1; column < times.width(); column++) {
                rows.add(new Row(row.line(), List.of(date, times.cell(column), row.cell(0), row.cell(column))));
            }
        }
        Row header = new Row(times.line(), List.of("date", "start", "series", "MW"));
        return Sheet.of(source("caiso-todays-outlook").oneValueARow("mw", "series"), header, rows);
    }

    private static void add(List<Row> rows, Row row, Faults faults) {
        if (rows.size() == MAX_ROWS) {
            throw faults.fatal(row.line(), Limits.exceeded("rows in one day's report", MAX_ROWS));
        }
        rows.add(row);
    }

    private static Source source(String format) {
        return new Source(format)
                .in(Unit.MW)
                .at(ZoneId.of("America/Los_Angeles"))
                .with(DecimalMark.POINT);
    }

    private static String title(Table table) {
        List<Row> above = table.above();
        return above.isEmpty()
                ? ""
                : String.join(" ", above.get(above.size() - 1).cells());
    }

    private static Optional<String> dateIn(String title) {
        Matcher date = DATE.matcher(title);
        return date.find()
                ? Optional.of("20" + date.group(3) + "-" + date.group(1) + "-" + date.group(2))
                : Optional.empty();
    }

    private static List<String> filled(Row row, String first) {
        List<String> cells = new ArrayList<>(List.of(first));
        row.cells().stream().filter(cell -> !cell.isEmpty()).forEach(cells::add);
        return cells;
    }
}
