package poolshift.cli.output;

import java.time.LocalTime;
import java.util.Arrays;
import poolshift.model.Figures;
import poolshift.model.Horizon;
import poolshift.model.Profile;
import poolshift.table.Faults;

/** Power over a horizon, drawn in at most 80 columns of text. Every line ends with a newline. */
public final class TerminalChart {
    private static final int COLUMNS = 72;
    private static final int ROWS = 10;
    private static final int LABEL_WIDTH = 6;
    private static final int MAX_NAME_CHARS = 18;
    private static final String EIGHTHS = " ▁▂▃▄▅▆▇█";
    private static final char UNUSED = '░';
    private static final char EXCESS = '▒';
    private static final String[] UNITS = {"kW", "MW", "GW", "TW"};

    private TerminalChart() {}

    /** One series, with a value in kW for each slot. */
    public static String of(Horizon horizon, double[] kw) {
        return draw(horizon, kw, kw, "");
    }

    /** The load as bars, shaded where it falls short of the target or exceeds it. */
    public static String of(Horizon horizon, Profile target, Profile load) {
        return draw(
                horizon,
                target.toKw(),
                load.toKw(),
                "  █ load   " + UNUSED + " target not used   " + EXCESS + " load above target");
    }

    /** A line to stand under a chart, which marks the columns that these slots touch. */
    public static String span(Horizon horizon, int fromSlot, int untilSlot, String name) {
        int from = fromSlot * COLUMNS / horizon.slots();
        int until = (untilSlot * COLUMNS + horizon.slots() - 1) / horizon.slots();
        String shown = Faults.printable(name, MAX_NAME_CHARS);
        StringBuilder line = new StringBuilder(" ".repeat(from) + "━".repeat(until - from));
        if (until + shown.length() < COLUMNS) {
            line.append(' ').append(shown);
        } else if (shown.length() < from) {
            line.replace(from - shown.length() - 1, from - 1, shown);
        } else {
            line.replace(from + 1, from + shown.length() + 3, " " + shown + " ");
        }
        return label("limit") + "  " + line + "\n";
    }

    private static String draw(Horizon horizon, double[] targetKw, double[] loadKw, String legend) {
        double[] target = columns(targetKw);
        double[] load = columns(loadKw);
        double rowKw = roundStep(Math.max(max(target), max(load)) / ROWS);
        int rows = Math.max(2, (int) Math.ceil(Math.max(max(target), max(load)) / rowKw - 1e-9));
        int thousands = (int) Math.max(0, Math.min(UNITS.length - 1, Math.log10(rowKw * rows / 10) / 3));
        StringBuilder chart = new StringBuilder(label(UNITS[thousands]) + legend + "\n");
        for (int row = rows - 1; row >= 0; row--) {
            boolean labelled = (rows - 1 - row) % 2 == 0;
            StringBuilder line = new StringBuilder(
                    labelled
                            ? label(Figures.plain((row + 1) * rowKw / Math.pow(1000, thousands), 3)) + " ┤"
                            : label("") + " │");
            for (int column = 0; column < COLUMNS; column++) {
                line.append(cell(target[column] / rowKw - row, load[column] / rowKw - row));
            }
            chart.append(line.toString().stripTrailing()).append('\n');
        }
        return chart.append(axis(horizon)).toString();
    }

    /** Both heights are in rows above this cell's floor. A gap of under half a row is not shaded. */
    private static char cell(double target, double load) {
        if (Math.abs(target - load) >= 0.5) {
            if (load >= 0.5 && target < 0.5) {
                return EXCESS;
            }
            if (target >= 0.5 && load < 0.5) {
                return UNUSED;
            }
            return load >= 0.5 ? '█' : ' ';
        }
        return EIGHTHS.charAt((int) Math.round(8 * Math.max(0, Math.min(1, load))));
    }

    /** The mean over the time that each column stands for. */
    private static double[] columns(double[] kw) {
        double[] means = new double[COLUMNS];
        for (int part = 0; part < kw.length * COLUMNS; part++) {
            means[part / kw.length] += kw[part / COLUMNS] / kw.length;
        }
        return means;
    }

    private static double max(double[] values) {
        return Arrays.stream(values).max().orElse(0);
    }

    /** The least round number that is at least this large. */
    private static double roundStep(double least) {
        double decade = Math.pow(10, Math.floor(Math.log10(Math.max(least, 0.001))));
        for (double step : new double[] {1, 1.5, 2, 2.5, 3, 4, 5, 6, 8}) {
            if (step * decade >= least * (1 - 1e-9)) {
                return least > 0 ? step * decade : 0.5;
            }
        }
        return 10 * decade;
    }

    private static String axis(Horizon horizon) {
        StringBuilder rule = new StringBuilder("─".repeat(COLUMNS));
        StringBuilder times = new StringBuilder();
        int hoursApart = 3 * (int) Math.ceil(horizon.slots() * horizon.slotHours() / 27);
        for (int slot = 0; slot < horizon.slots(); slot++) {
            LocalTime time = horizon.localStartOf(slot).toLocalTime();
            int column = slot * COLUMNS / horizon.slots();
            boolean hasRoom = (times.isEmpty() || column > times.length()) && column + 3 <= COLUMNS;
            if (time.getMinute() == 0 && time.getHour() % hoursApart == 0 && hasRoom) {
                rule.setCharAt(column, '┬');
                times.append(" ".repeat(column - times.length())).append(time);
            }
        }
        return label("0") + " └" + rule + "\n" + label("") + times + "\n";
    }

    private static String label(String text) {
        return " ".repeat(Math.max(0, LABEL_WIDTH - text.length())) + text;
    }
}
