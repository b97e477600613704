package poolshift.cli.analyse;

import static poolshift.model.Figures.plain;

import java.io.IOException;
import java.io.Writer;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.List;
import poolshift.cli.output.EventWords;
import poolshift.cli.output.Svg;
import poolshift.model.Figures;
import poolshift.model.Horizon;
import poolshift.model.Pump;
import poolshift.model.Schedule;
import poolshift.model.Task;
import poolshift.plan.Limit;
import poolshift.plan.Outcome;

/** A plan as SVG: target and load, a lane for each limit, and a row for each pump with its window and its runs. */
final class PlanFigure {
    private static final double LEFT = 130;
    private static final double RIGHT = Svg.WIDTH - 30;
    private static final double CHART_TOP = 70;
    private static final double CHART_BOTTOM = 290;
    private static final double LANES_TOP = 320;
    private static final double LANE_HEIGHT = 40;
    private static final double LANE_BAR_HEIGHT = 18;
    private static final int MAX_LANES = 12;
    private static final double LABELLED_ROW_HEIGHT = 11;
    private static final int MAX_LABELLED_ROWS = 200;
    private static final int MAX_LABEL_CHARS = 20;

    private final Svg svg;
    private final Horizon horizon;
    private final double rowsTop;

    private PlanFigure(Svg svg, Horizon horizon, double rowsTop) {
        this.rowsTop = rowsTop;
        this.svg = svg;
        this.horizon = horizon;
    }

    static void write(
            Writer out, String title, List<Pump> pumps, Horizon horizon, Outcome outcome, List<LimitUse> limits)
            throws IOException {
        double rowHeight = LABELLED_ROW_HEIGHT * Math.min(1, (double) MAX_LABELLED_ROWS / Math.max(1, pumps.size()));
        int lanes = Math.min(limits.size(), MAX_LANES);
        double rowsTop = LANES_TOP + lanes * LANE_HEIGHT;
        double bottom = rowsTop + rowHeight * pumps.size();
        Svg svg = new Svg(out, bottom + 20, title);
        svg.key(LEFT, Svg.ORANGE, "target");
        svg.key(LEFT + 90, Svg.BLUE, "load, and each pump's runs");
        svg.key(LEFT + 310, Svg.GREY, "its window");
        if (lanes > 0) {
            svg.key(
                    LEFT + 420,
                    Svg.RED,
                    "limit, over its group's load"
                            + (lanes < limits.size() ? " (" + lanes + " of " + limits.size() + ")" : ""));
        }
        PlanFigure figure = new PlanFigure(svg, horizon, rowsTop);
        figure.chart(outcome.problem().target().toKw(), outcome.load().toKw(), limits);
        for (int lane = 0; lane < lanes; lane++) {
            figure.lane(limits.get(lane), LANES_TOP + lane * LANE_HEIGHT);
        }
        for (int row = 0; row < pumps.size(); row++) {
            figure.row(pumps.get(row), outcome.problem().tasks().get(row), outcome.schedule(), row, rowHeight);
        }
        figure.timeAxis(bottom);
        svg.finish();
    }

    private void chart(double[] targetKw, double[] loadKw, List<LimitUse> limits) throws IOException {
        double peakKw = Math.max(
                Arrays.stream(targetKw).max().orElse(0),
                Arrays.stream(loadKw).max().orElse(0));
        double stepKw = Svg.tickStep(peakKw, 6);
        int steps = Math.max(1, (int) Math.ceil(peakKw / stepKw));
        double pixelsPerKw = (CHART_BOTTOM - CHART_TOP) / (steps * stepKw);
        svg.fill(stairs(loadKw, pixelsPerKw) + "z", Svg.BLUE);
        for (int step = 0; step <= steps; step++) {
            double y = CHART_BOTTOM - step * stepKw * pixelsPerKw;
            svg.rule(LEFT, y, RIGHT, y);
            svg.text(LEFT - 8, y + 4, 12, "end", plain(step * stepKw, 3) + " kW");
        }
        svg.stroke(stairs(targetKw, pixelsPerKw), Svg.ORANGE, 2.5);
        // Only a limit on the whole fleet can be read against the fleet's load.
        for (LimitUse use : limits) {
            double y = CHART_BOTTOM - use.limit().watts() / 1000.0 * pixelsPerKw;
            if (use.limit().group().isFleet() && y >= CHART_TOP) {
                ceiling(use.limit(), y);
            }
        }
    }

    /** The group's load as a share of its limit. */
    private void lane(LimitUse use, double top) throws IOException {
        Limit limit = use.limit();
        String words = EventWords.of(use.event(), horizon)
                + (use.pumpsShort() == 0 ? "" : ": " + Figures.count(use.pumpsShort(), "pool") + " short");
        boolean early = limit.fromSlot() <= horizon.slots() - limit.untilSlot();
        svg.text(x(early ? limit.fromSlot() : limit.untilSlot()), top + 10, 11, early ? "start" : "end", words);
        double ceilingY = top + 15;
        StringBuilder bars = new StringBuilder();
        for (int slot = limit.fromSlot(); slot < limit.untilSlot(); slot++) {
            double height = LANE_BAR_HEIGHT * use.loadW().get(slot - limit.fromSlot()) / Math.max(1, limit.watts());
            bars.append(Svg.box(x(slot), ceilingY + LANE_BAR_HEIGHT - height, x(slot + 1) - x(slot), height));
        }
        svg.fill(
                Svg.box(x(limit.fromSlot()), ceilingY, x(limit.untilSlot()) - x(limit.fromSlot()), LANE_BAR_HEIGHT),
                Svg.GREY);
        svg.fill(bars.toString(), Svg.BLUE);
        ceiling(limit, ceilingY);
    }

    private void ceiling(Limit limit, double y) throws IOException {
        svg.stroke("M" + Svg.point(x(limit.fromSlot()), y) + "L" + Svg.point(x(limit.untilSlot()), y), Svg.RED, 2.5);
    }

    private String stairs(double[] kw, double pixelsPerKw) {
        StringBuilder outline = new StringBuilder("M" + Svg.point(LEFT, CHART_BOTTOM));
        for (int slot = 0; slot < kw.length; slot++) {
            double y = CHART_BOTTOM - kw[slot] * pixelsPerKw;
            outline.append('L').append(Svg.point(x(slot), y)).append('L').append(Svg.point(x(slot + 1), y));
        }
        return outline.append('L').append(Svg.point(RIGHT, CHART_BOTTOM)).toString();
    }

    private void row(Pump pump, Task task, Schedule schedule, int row, double height) throws IOException {
        double y = rowsTop + row * height;
        boolean labelled = height >= LABELLED_ROW_HEIGHT;
        double barHeight = labelled ? height - 2 : height;
        svg.fill(Svg.box(x(task.fromSlot()), y, x(task.untilSlot()) - x(task.fromSlot()), barHeight), Svg.GREY);
        StringBuilder runs = new StringBuilder();
        for (Schedule.Run run : schedule.runsOf(row)) {
            runs.append(Svg.box(x(run.fromSlot()), y, x(run.untilSlot()) - x(run.fromSlot()), barHeight));
        }
        String hours = plain(schedule.slotsOn(row) * horizon.slotHours());
        svg.fill(runs.toString(), Svg.BLUE, pump.name() + ": " + hours + " h");
        if (labelled) {
            String id = pump.id();
            String label = id.length() > MAX_LABEL_CHARS ? "…" + id.substring(id.length() - MAX_LABEL_CHARS + 1) : id;
            svg.text(LEFT - 8, y + barHeight - 1, 9, "end", label);
        }
    }

    private void timeAxis(double bottom) throws IOException {
        for (int boundary = 0; boundary <= horizon.slots(); boundary++) {
            LocalTime time = horizon.localStartOf(boundary).toLocalTime();
            if (time.getMinute() == 0 && time.getHour() % 3 == 0) {
                svg.rule(x(boundary), CHART_TOP, x(boundary), CHART_BOTTOM);
                svg.rule(x(boundary), rowsTop, x(boundary), bottom);
                svg.text(x(boundary), CHART_BOTTOM + 19, 12, "middle", time.toString());
            }
        }
    }

    private double x(int boundary) {
        return LEFT + (RIGHT - LEFT) * boundary / horizon.slots();
    }
}
