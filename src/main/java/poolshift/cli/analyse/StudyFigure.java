package poolshift.cli.analyse;

import static poolshift.model.Figures.plain;

import java.io.IOException;
import java.io.Writer;
import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.time.format.TextStyle;
import java.util.List;
import java.util.Locale;
import poolshift.cli.output.Svg;
import poolshift.plan.Policy;
import poolshift.study.Score;
import poolshift.study.Study;
import poolshift.study.StudyDay;

/** A study as SVG: a strip for each policy, with a mark for each day. */
final class StudyFigure {
    private static final double LEFT = 60;
    private static final double RIGHT = Svg.WIDTH - 30;
    private static final double TOP = 90;
    private static final double STRIP_HEIGHT = 70;
    private static final double STRIP_PITCH = 104;
    private static final double EXACT_MARK_HEIGHT = 4;

    private final Svg svg;
    private final Year year;
    private final List<StudyDay> days;
    private final double tickPercent;

    private StudyFigure(Svg svg, Year year, List<StudyDay> days) {
        this.svg = svg;
        this.year = year;
        this.days = days;
        double worstShare = days.stream()
                .filter(StudyDay::adequate)
                .flatMap(day -> day.scores().values().stream())
                .mapToDouble(Score::unfinishedShare)
                .max()
                .orElse(0);
        tickPercent = Math.max(5, 5 * Math.ceil(100 * worstShare / 10));
    }

    static void write(Writer out, String title, Year year, List<StudyDay> days) throws IOException {
        double bottom = TOP + STRIP_PITCH * (Study.POLICIES.size() - 1) + STRIP_HEIGHT;
        Svg svg = new Svg(out, bottom + 34, title);
        svg.key(LEFT, Svg.ORANGE, "pumps left unfinished");
        svg.key(LEFT + 190, Svg.BLUE, "followed exactly");
        svg.key(LEFT + 350, Svg.GREY, "no exact schedule exists");
        StudyFigure figure = new StudyFigure(svg, year, days);
        for (int strip = 0; strip < Study.POLICIES.size(); strip++) {
            figure.strip(Study.POLICIES.get(strip), TOP + strip * STRIP_PITCH);
        }
        for (Month month : Month.values()) {
            double x = figure.x(year.atMonth(month).atDay(16));
            svg.text(x, bottom + 20, 12, "middle", month.getDisplayName(TextStyle.SHORT, Locale.ENGLISH));
        }
        svg.finish();
    }

    private void strip(Policy policy, double top) throws IOException {
        double floor = top + STRIP_HEIGHT;
        double width = (RIGHT - LEFT) / year.length();
        StringBuilder inadequate = new StringBuilder();
        StringBuilder exact = new StringBuilder();
        StringBuilder unfinished = new StringBuilder();
        for (StudyDay day : days) {
            double x = x(day.date());
            double height = STRIP_HEIGHT * 100 * day.score(policy).unfinishedShare() / (2 * tickPercent);
            if (!day.adequate()) {
                inadequate.append(Svg.box(x, top, width, STRIP_HEIGHT));
            } else if (day.score(policy).exactDays() > 0) {
                exact.append(Svg.box(x, floor - EXACT_MARK_HEIGHT, width, EXACT_MARK_HEIGHT));
            } else {
                unfinished.append(Svg.box(x, floor - height, width, height));
            }
        }
        svg.fill(inadequate.toString(), Svg.GREY);
        svg.fill(unfinished.toString(), Svg.ORANGE);
        svg.fill(exact.toString(), Svg.BLUE);
        for (int tick = 0; tick <= 2; tick++) {
            double y = floor - tick * STRIP_HEIGHT / 2;
            svg.rule(LEFT, y, RIGHT, y);
            svg.text(LEFT - 8, y + 4, 11, "end", plain(tick * tickPercent) + "%");
        }
        Score total = Score.overAdequateDays(days, policy);
        String caption = "%s: exact on %d of %d adequate days, %s%% of pumps unfinished"
                .formatted(
                        policy.label(),
                        total.exactDays(),
                        days.stream().filter(StudyDay::adequate).count(),
                        plain(100 * total.unfinishedShare(), 1));
        svg.text(LEFT, top - 8, 13, "start", caption);
    }

    private double x(LocalDate date) {
        return LEFT + (RIGHT - LEFT) * (date.getDayOfYear() - 1) / year.length();
    }
}
