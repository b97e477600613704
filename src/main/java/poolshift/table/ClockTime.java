package poolshift.table;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A time of day in its usual spellings: 7, 7:00, 07:00:00, 0700, 7.30, 7h30, 7 AM, noon, 24:00. */
public final class ClockTime {
    public static final int DAY_SECONDS = 24 * 3600;

    private static final Pattern CLOCK = Pattern.compile(
            "(\\d{1,2})(?:[:.h]?(\\d\\d)(?:[:.](\\d\\d)(?:[.,]\\d{1,9})?)?)?\\h*(?:([ap])\\.?\\h?(?:m\\.?)?|h|uhr)?");

    private ClockTime() {}

    /** Seconds from midnight, up to and including a whole day. */
    public static int seconds(String text) {
        String lower = text.toLowerCase(Locale.ROOT);
        if (lower.equals("noon") || lower.equals("midnight")) {
            return lower.equals("noon") ? DAY_SECONDS / 2 : 0;
        }
        Matcher clock = CLOCK.matcher(lower);
        if (clock.matches()) {
            int hour = Integer.parseInt(clock.group(1));
            int minute = clock.group(2) == null ? 0 : Integer.parseInt(clock.group(2));
            int second = clock.group(3) == null ? 0 : Integer.parseInt(clock.group(3));
            String half = clock.group(4);
            int hourOfDay = half == null ? hour : hour % 12 + (half.equals("p") ? 12 : 0);
            int seconds = hourOfDay * 3600 + minute * 60 + second;
            if (minute < 60 && second < 60 && seconds <= DAY_SECONDS && (half == null || hour <= 12)) {
                return seconds;
            }
        }
        throw new BadValue("is not a time of day such as 07:00 or 7 PM");
    }
}
