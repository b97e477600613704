package poolshift.table;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A cell that may give both ends of a period, as {@code 10:00-11:00} does. {@code until} is empty if it does not. */
public record Range(String from, String until) {
    private static final String CLOCK = "\\d\\d?(?::\\d\\d){0,2}(?:\\h?[ap]m)?";
    private static final Pattern CLOCKS = Pattern.compile("(?i)(" + CLOCK + ")\\h*-\\h*(" + CLOCK + ")");
    private static final Pattern DATED_CLOCKS = Pattern.compile("(.*\\h\\d\\d?:\\d\\d)-(\\d\\d?:\\d\\d)");

    /** If {@code dated}, then {@code 2024-06-21 10:00-11:00} is a period, and not a time with an offset. */
    public static Range of(String cell, boolean dated) {
        String text = cell.replace('–', '-');
        int dash = text.indexOf(" - ");
        if (dash >= 0) {
            return new Range(
                    text.substring(0, dash).strip(), text.substring(dash + 3).strip());
        }
        boolean mayBeClocks =
                text.length() <= "12:00 AM-12:00 AM".length() && text.indexOf('-') == text.lastIndexOf('-');
        if (dated || (mayBeClocks && text.indexOf('-') > 0)) {
            Matcher ends = (dated ? DATED_CLOCKS : CLOCKS).matcher(text);
            if (text.length() <= Timestamps.MAX_CHARS && ends.matches()) {
                return new Range(ends.group(1), ends.group(2));
            }
        }
        return new Range(cell, "");
    }

    /** An offset stays the same from row to row, and an end does not. */
    public static boolean areDated(List<Row> sample, int column) {
        Set<String> ends = new HashSet<>();
        Set<String> starts = new HashSet<>();
        for (Row row : sample) {
            Range range = of(row.cell(column), true);
            starts.add(range.from().substring(range.from().lastIndexOf(' ') + 1));
            ends.add(range.until());
        }
        return ends.size() > 1
                && ends.size() == starts.size()
                && !ends.contains("")
                && !sample.get(0).cell(column).contains(" - ");
    }
}
