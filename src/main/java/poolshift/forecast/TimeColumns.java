package poolshift.forecast;

import static poolshift.forecast.SeriesChoice.narrowed;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import poolshift.table.BadValue;
import poolshift.table.Content;
import poolshift.table.Faults;
import poolshift.table.Names;
import poolshift.table.Row;
import poolshift.table.TimeName;
import poolshift.table.TimeName.Role;
import poolshift.table.Timestamps;

/**
 * Which columns of a table tell the time, by their content first and their names second; -1 for one that it lacks.
 *
 * @param stamp the column that places a row, with or without a date
 * @param end where the row's period ends, beside a start
 * @param day the columns that give the day of a stamp that has none: none, a date, or month, day and perhaps year
 * @param issued when the row's value was forecast
 * @param said what the stamp's name says that it marks, if anything
 * @param hourly whether the stamp numbers the hours of a day
 * @param zone as the name of the stamp or of its date gives it
 */
record TimeColumns(
        int stamp,
        int end,
        List<Integer> day,
        int minute,
        int length,
        int issued,
        @Nullable Stamp said,
        boolean hourly,
        @Nullable ZoneId zone) {
    private static final Pattern ODD_SECONDS = Pattern.compile("\\d:\\d\\d:(?!00)");
    private static final Pattern ISSUED = Pattern.compile("issue|creat|updat|evaluat|publish|posted|runtime");
    private static final Pattern NOT_HOURS = Pattern.compile("period|interval|slot|index|^(id|sp|nr|no)$");

    static TimeColumns of(Columns columns, ReadOptions options, Remarks remarks) {
        List<Integer> told = told(columns, options.timeColumn(), remarks);
        List<Integer> day =
                told.size() == 2 && columns.content(told.get(0)) == Content.DATE ? told.subList(0, 1) : day(columns);
        List<Integer> stamps = told.isEmpty()
                ? stamps(columns, day, remarks)
                : told.stream()
                        .filter(column -> told.size() == 1 || !day.contains(column))
                        .toList();
        int stamp = stamps.get(0);
        TimeName name = columns.timeName(stamp);
        boolean bare = columns.content(stamp) != Content.DATE_AND_CLOCK && !day.contains(stamp);
        Stamp said = stamps.size() == 2 || name.role() == Role.START
                ? Stamp.START
                : name.role() == Role.END ? Stamp.END : null;
        boolean dated =
                !day.isEmpty() && !day.contains(stamp) && (bare || day.equals(List.of(columns.named(Role.DATE))));
        return new TimeColumns(
                stamp,
                stamps.size() == 2 ? stamps.get(1) : said == Stamp.START ? end(columns, stamp) : -1,
                dated ? day : List.of(),
                bare && name.hourly() ? columns.named(Role.MINUTE) : -1,
                length(columns),
                columns.where(column -> column != stamp && isIssueTime(columns, column)).stream()
                        .findFirst()
                        .orElse(-1),
                said,
                bare && (name.hourly() || (!name.isSure() && columns.content(stamp) == Content.NUMBER)),
                name.zone() == null && bare && dated
                        ? columns.timeName(day.get(0)).zone()
                        : name.zone());
    }

    /** The columns of {@code --time-column}: a time, a date and an hour, or a start and an end. */
    private static List<Integer> told(Columns columns, @Nullable String option, Remarks remarks) {
        if (option == null) {
            return List.of();
        }
        List<String> keys = Sheet.keys(columns.sheet().header())
                .subList(0, columns.contents().size());
        List<Integer> told = new ArrayList<>();
        for (String name : keys.contains(Names.key(option)) ? new String[] {option} : option.split(",", 2)) {
            if (!keys.contains(Names.key(name))) {
                List<String> all = columns.sheet().header().cells();
                throw remarks.fatal("--time-column " + Faults.quote(name) + " is not one of " + Names.list(all)
                        + Names.suggestion(name, all));
            }
            told.add(keys.indexOf(Names.key(name)));
        }
        return told.stream().distinct().toList();
    }

    private static List<Integer> day(Columns columns) {
        int month = columns.named(Role.MONTH);
        int named = columns.named(Role.DATE);
        int dayOfMonth = columns.named(Role.DAY) >= 0 ? columns.named(Role.DAY) : named;
        List<Integer> dates = columns.where(column -> columns.content(column) == Content.DATE);
        if (dates.isEmpty() && month >= 0 && dayOfMonth >= 0) {
            return IntStream.of(month, dayOfMonth, columns.named(Role.YEAR))
                    .filter(column -> column >= 0)
                    .boxed()
                    .toList();
        }
        if (dates.isEmpty() || dates.contains(named)) {
            return named < 0 ? List.of() : List.of(named);
        }
        return List.of(narrowed(dates, column -> columns.timeName(column).role() != Role.END)
                .get(0));
    }

    /** One column, or a start and an end. */
    private static List<Integer> stamps(Columns columns, List<Integer> day, Remarks remarks) {
        List<Integer> whole = columns.where(column -> columns.content(column) == Content.DATE_AND_CLOCK);
        // Beside a whole time, the parts of one add nothing.
        boolean hasDay = day.size() == 1 || (!day.isEmpty() && whole.isEmpty());
        List<Integer> left = columns.where(
                column -> whole.contains(column) || (hasDay && !day.contains(column) && isClock(columns, column)));
        if (left.isEmpty()) {
            left = columns.where(column -> columns.content(column) == Content.CLOCK
                    || (day.size() == 1 && countsHours(columns, column, day.get(0))));
        }
        if (left.isEmpty()) {
            return List.of(byNameAlone(columns, day, remarks));
        }
        // A time that all rows share, or that is off any grid, is when the values were made.
        left = narrowed(left, columns::varies);
        left = narrowed(left, column -> !isIssueTime(columns, column));
        left = narrowed(left, column -> columns.sample().stream()
                .noneMatch(row -> ODD_SECONDS.matcher(row.cell(column)).find()));
        left = narrowed(left, column -> columns.timeName(column).isSure());
        left = least(
                left,
                column -> columns.timeName(column).role().compareTo(Role.END) <= 0
                        ? columns.timeName(column).role()
                        : Role.NONE);
        left = least(left, column -> columns.timeName(column).rank());
        left = narrowed(left, whole::contains);
        left = narrowed(left, column -> columns.content(column) != Content.NUMBER);
        List<Integer> zoned = narrowed(left, column -> columns.timeName(column).zone() != null);
        if (left.size() == 2 && follows(columns, left.get(0), left.get(1))) {
            return left;
        }
        if (zoned.size() > 1 && !columns.timeName(zoned.get(0)).isSure() && !agree(columns, zoned)) {
            throw remarks.fatal(
                    "several columns hold a time; choose one with --time-column: " + Names.list(columns.names(zoned)));
        }
        return zoned.subList(0, 1);
    }

    private static boolean isIssueTime(Columns columns, int column) {
        return columns.content(column).isTime()
                && ISSUED.matcher(Names.key(columns.name(column))).find();
    }

    private static boolean isClock(Columns columns, int column) {
        TimeName name = columns.timeName(column);
        Content content = columns.content(column);
        return content == Content.CLOCK
                || (name.placesRows() && name.role() != Role.DATE && content != Content.DATE)
                || columns.numbersHours(column);
    }

    /** Whether it goes up by one with each row of a day, as hours under any name do. */
    private static boolean countsHours(Columns columns, int column, int date) {
        List<Row> sample = columns.sample();
        int steps = 0;
        for (int i = 1; i < sample.size(); i++) {
            String before = sample.get(i - 1).cell(column);
            String hour = sample.get(i).cell(column);
            if (!before.matches("[01]?\\d|2[0-4]") || !hour.matches("[01]?\\d|2[0-4]")) {
                return false;
            }
            boolean sameDay = sample.get(i).cell(date).equals(sample.get(i - 1).cell(date));
            steps += sameDay && Integer.parseInt(hour) == Integer.parseInt(before) + 1 ? 1 : 0;
        }
        return column == date + 1
                && 2 * steps >= sample.size()
                && steps > 0
                && !NOT_HOURS.matcher(Names.key(columns.name(column))).find();
    }

    /** With no time in any cell, the rows' own faults say more than a refusal of the header would. */
    private static int byNameAlone(Columns columns, List<Integer> day, Remarks remarks) {
        List<String> others = columns.names(columns.timeless());
        String suggestion = TimeName.suggestion(others);
        int stamp = Stream.of(Role.START, Role.END, Role.TIME)
                .map(columns::named)
                .filter(column -> column >= 0)
                .findFirst()
                .orElse(day.size() == 1 ? day.get(0) : -1);
        // With date,huor,kw every row of a day would be at midnight.
        if (stamp < 0 || suggestion.matches(".*'(hour|date)'.*")) {
            throw remarks.fatal(noneIn(columns.sheet().header()) + suggestion);
        }
        return stamp;
    }

    static String noneIn(Row header) {
        return "no column holds the time, as in start,kw or date,hour,kw; the columns are "
                + Names.list(header.cells());
    }

    /** Whether one row's second time is the next row's first. */
    private static boolean follows(Columns columns, int start, int end) {
        List<Row> rows = columns.sample();
        // An hour apart, they could as well be one time in two zones.
        return columns.timeName(start).zone() == null
                && columns.timeName(end).zone() == null
                && columns.timeName(start).role() == Role.NONE
                && rows.size() > 1
                && rows.get(0).cell(end).equals(rows.get(1).cell(start));
    }

    /** Whether they are one time in several spellings. */
    private static boolean agree(Columns columns, List<Integer> stamps) {
        Timestamps timestamps = new Timestamps(() -> null);
        try {
            return stamps.stream()
                            .map(column -> timestamps
                                    .parse(columns.sample().get(0).cell(column))
                                    .in(ZoneOffset.UTC))
                            .distinct()
                            .count()
                    == 1;
        } catch (BadValue e) {
            return false;
        }
    }

    private static int end(Columns columns, int start) {
        List<Integer> ends = columns.where(column -> columns.timeName(column).role() == Role.END
                && (columns.timeName(column).isSure() || columns.content(column).isTime()));
        ends = narrowed(ends, column -> columns.content(column) == columns.content(start));
        ends = narrowed(
                ends,
                column -> Objects.equals(
                        columns.timeName(column).zone(), columns.timeName(start).zone()));
        return ends.isEmpty()
                ? -1
                : least(ends, column -> columns.timeName(column).rank()).get(0);
    }

    /** A tariff's {@code period} holds words, such as peak. */
    private static int length(Columns columns) {
        int length = columns.named(Role.LENGTH);
        return length >= 0
                        && columns.sample().stream()
                                .anyMatch(row -> row.cell(length).matches("(?i)(pt?)?\\d.*"))
                ? length
                : -1;
    }

    private static <T extends Comparable<T>> List<Integer> least(List<Integer> columns, Function<Integer, T> measure) {
        T least = Collections.min(columns.stream().map(measure).toList());
        return narrowed(columns, column -> measure.apply(column).equals(least));
    }

    /** All that it takes to place a row. */
    List<Integer> used() {
        return Stream.concat(day.stream(), Stream.of(stamp, minute))
                .filter(column -> column >= 0)
                .toList();
    }
}
