package poolshift.table;

import java.util.Locale;

/**
 * How much a forecast may hold. A message gets less than a file, since the gateway must survive any message
 * on a small heap.
 *
 * @param values in the series that is read
 * @param tokens of JSON, or elements of XML
 */
public record Limits(int values, int tokens) {
    public static final Limits FILE = new Limits(2_000_000, 20_000_000);
    public static final Limits MESSAGE = new Limits(200_000, 400_000);

    public static final int DEPTH = 32;

    /** Of columns, series or regions. */
    public static final int NAMES = 500;

    public static final int TABLES = 500;
    public static final int SPAN_YEARS = 60;
    public static final double KW = 1e12;

    public static String exceeded(String what, int limit) {
        return String.format(Locale.ROOT, "has more %s than the limit of %,d", what, limit);
    }
}
