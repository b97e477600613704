package poolshift.table;

import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** What a cell holds, or most cells of a column. */
public enum Content {
    EMPTY,
    NUMBER,

    /** A number that could also be a time, such as 1371808800 or 20130621. */
    COUNT,
    DATE,
    CLOCK,
    DATE_AND_CLOCK,
    TEXT;

    private static final Set<String> NO_VALUE =
            Set.of("", "-", "--", "n/a", "n/e", "na", "nan", "null", "none", "#n/a");
    private static final Pattern CLOCK_SHAPE =
            Pattern.compile("(?i)\\d\\d?([:h]\\d\\d(:\\d\\d(\\.\\d+)?)?\\h*([ap]\\.?m\\.?|uhr)?|\\h*[ap]\\.?m\\.?)");
    private static final Pattern COUNT_SHAPE =
            Pattern.compile("1\\d{9}(\\d{3})?(\\.0+)?|(19|20)\\d\\d[01]\\d[0-3]\\d(\\d\\d){0,3}");
    private static final Pattern MIDNIGHT =
            Pattern.compile("(?i)[^:]*(?:[t\\h](?:0?0:00(?::00(?:\\.0+)?)?|12:00(?::00)?\\h?am))?");

    public static Content of(String cell) {
        if (isEmpty(cell)) {
            return EMPTY;
        } else if (cell.length() > 2 * Timestamps.MAX_CHARS) {
            return TEXT;
        } else if (COUNT_SHAPE.matcher(cell).matches()) {
            return COUNT;
        }
        Range range = Range.of(cell, false);
        String text = range.from();
        if (CLOCK_SHAPE.matcher(text).matches() || (!range.until().isEmpty() && text.matches("\\d\\d?"))) {
            return CLOCK;
        } else if (Timestamps.isDateAndTime(text)) {
            // Spreadsheets give every date a time of day.
            return MIDNIGHT.matcher(text).matches()
                            && !text.matches("(?i).*\\d(t\\d|\\h*[ap]m).*(?<!:00|:00\\h?am|\\.0{1,9})")
                    ? DATE
                    : DATE_AND_CLOCK;
        }
        try {
            String unit = Numeral.parse(cell).unit();
            return unit.isEmpty() || Unit.named(unit).isPresent() ? NUMBER : TEXT;
        } catch (BadValue e) {
            return TEXT;
        }
    }

    public static boolean isEmpty(String cell) {
        return cell.length() <= 4 && NO_VALUE.contains(cell.toLowerCase(Locale.ROOT));
    }

    /** A few bad cells do not change what a column is; they are faults of their own rows. */
    public static Content of(List<Row> sample, int column) {
        Map<Content, Integer> counts = new EnumMap<>(Content.class);
        sample.forEach(row -> counts.merge(of(row.cell(column)), 1, Integer::sum));
        counts.remove(EMPTY);
        Content most = counts.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(EMPTY);
        return most == DATE && counts.containsKey(DATE_AND_CLOCK) ? DATE_AND_CLOCK : most;
    }

    public boolean isTime() {
        return this == DATE || this == CLOCK || this == DATE_AND_CLOCK;
    }

    boolean isNumber() {
        return this == NUMBER || this == COUNT;
    }
}
