package poolshift.fleet;

import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import poolshift.model.Pump;
import poolshift.model.Window;
import poolshift.table.Faults;
import poolshift.table.Row;

/** Values that are allowed, and that most likely mean something else. Each kind is told once, with its count. */
final class Doubts {
    private static final int LEAST_PUMP_W = 20;
    private static final int NOON_MINUTE = 12 * 60;

    private record Doubt(String first, int rows) {}

    private final Header header;
    private final Map<Column, Doubt> doubts = new EnumMap<>(Column.class);

    Doubts(Header header) {
        this.header = header;
    }

    void check(Row row, Pump pump) {
        if (header.powerInWatts() && pump.powerW() < LEAST_PUMP_W) {
            doubt(row, Column.POWER_KW, "is " + pump.powerW() + " W; if it is kW, call the column power_kw");
        }
        long runSeconds = pump.minRun().toSeconds();
        if (runSeconds > 0 && runSeconds < 3600 && cell(row, Column.HOURS).matches("0?[.,]\\d+")) {
            long dayShareMinutes = Math.round(runSeconds * 24 / 300.0) * 5;
            doubt(
                    row,
                    Column.HOURS,
                    "is %s minutes; if it is a spreadsheet's %s, write that"
                            .formatted(Math.round(runSeconds / 60.0), clock(dayShareMinutes)));
        }
        Window window = pump.window();
        int afternoonMinute = window.untilMinute() - NOON_MINUTE;
        if (window.crossesMidnight()
                && window.fromMinute() <= NOON_MINUTE
                && window.lengthMinutes() > NOON_MINUTE
                && window.lengthMinutes() < Window.DAY_MINUTES
                && !cell(row, Column.UNTIL).matches("(?i).*m\\.?")) {
            doubt(row, Column.UNTIL, "is the next morning; if it is the afternoon, write " + clock(afternoonMinute));
        }
    }

    private static String clock(long minutes) {
        return String.format(Locale.ROOT, "%d:%02d", minutes / 60, minutes % 60);
    }

    private String cell(Row row, Column column) {
        return row.cell(header.position(column));
    }

    private void doubt(Row row, Column column, String meaning) {
        String name = column == Column.POWER_KW ? "power_w" : column.label();
        Doubt doubt = new Doubt(
                "on line " + row.line() + ", " + name + " " + Faults.quote(cell(row, column)) + " " + meaning, 1);
        doubts.merge(column, doubt, (first, next) -> new Doubt(first.first(), first.rows() + 1));
    }

    List<String> sentences() {
        return doubts.values().stream()
                .map(doubt -> doubt.first() + (doubt.rows() > 1 ? " (" + doubt.rows() + " such rows)" : ""))
                .toList();
    }
}
