package poolshift.fleet;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import poolshift.table.BadValue;
import poolshift.table.Names;
import poolshift.table.Numeral;
import poolshift.table.Row;

/** Rows such as Total. Their figures, and not the word alone, tell them from a pump of that name. */
final class SumRows {
    private record Found(Row row, int pumpsBefore) {}

    private final Header header;
    private final List<Found> found = new ArrayList<>();

    SumRows(Header header) {
        this.header = header;
    }

    /** Whether the row must wait until the pumps are known. */
    boolean keeps(Row row, int pumpsBefore) {
        String id = row.cell(header.position(Column.ID));
        boolean mayBeSum =
                id.isEmpty() ? row.cell(header.position(Column.ADDRESS)).isEmpty() : Names.isSummary(id);
        return mayBeSum && found.size() < 10_000 && found.add(new Found(row, pumpsBefore));
    }

    /** Gives each row that was kept either to the notes or back to the pumps. */
    void settle(PumpRows rows, Consumer<String> notes) {
        if (found.isEmpty()) {
            return;
        }
        long[] wattsBefore = new long[rows.count() + 1];
        for (int i = 0; i < rows.count(); i++) {
            wattsBefore[i + 1] = wattsBefore[i] + rows.pump(i).powerW();
        }
        int all = rows.count();
        int since = 0;
        List<String> lines = new ArrayList<>();
        for (Found each : found) {
            Row row = each.row();
            boolean labelled = row.cells().stream().anyMatch(Names::isSummary);
            String power = row.cell(header.position(Column.POWER_KW));
            boolean incomplete =
                    !Column.HOURS.reads(row.cell(header.position(Column.HOURS))) || !Column.POWER_KW.reads(power);
            if ((labelled && incomplete)
                    || sums(power, wattsBefore[all], all, labelled)
                    || sums(
                            power,
                            wattsBefore[each.pumpsBefore()] - wattsBefore[since],
                            each.pumpsBefore() - since,
                            labelled)) {
                lines.add(Long.toString(row.line()));
            } else {
                rows.add(row);
                notes.accept("line " + row.line() + " does not sum up the others, so it is read as a pump");
            }
            since = each.pumpsBefore();
        }
        if (!lines.isEmpty()) {
            notes.accept(
                    "a row that sums up the others is no pump, and is passed over: line " + Names.joined(lines, 5));
        }
    }

    private boolean sums(String power, long watts, int pumps, boolean labelled) {
        try {
            Numeral number = Numeral.parse(power);
            boolean inWatts = number.unit().isEmpty()
                    ? header.powerInWatts()
                    : number.unit().regionMatches(true, 0, "w", 0, 1);
            return pumps >= (labelled ? 1 : 2)
                    && DoubleStream.of(number.small(), number.large())
                            .map(value -> inWatts ? value : 1000 * value)
                            .anyMatch(valueW -> isNear(valueW, (double) watts)
                                    || (labelled && isNear(valueW, (double) watts / pumps)));
        } catch (BadValue e) {
            return false;
        }
    }

    /** A spreadsheet saves what it shows, which may be rounded to 0.1 kW. */
    private static boolean isNear(double shownW, double exactW) {
        return Math.abs(shownW - exactW) <= 50 + exactW / 200;
    }
}
