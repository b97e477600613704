package poolshift.table;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Dates and times in their usual spellings. What cannot be read throws {@link BadValue}. */
public final class Timestamps {
    static final int MAX_CHARS = 80;
    private static final String SHAPE = "is not a date and time such as 2013-06-21T07:00:00-07:00 or 21.06.2013 07:00";
    /** Each digit is the highest that may stand in its place. */
    private static final String ISO_SHAPE = "9999-19-39T29:59:59";

    private static final Pattern SINCE_EPOCH = Pattern.compile("1\\d{9}(\\d{3})?(\\.0+)?");
    private static final List<String> MONTHS =
            List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");
    private static final Pattern PARTS = Pattern.compile(
            "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\\h+)?"
                    + "(\\d{1,4}[-/.]\\h?\\d\\d?[-/.]\\h?\\d{1,4}|\\d{8}|\\d\\d?\\.?[-\\h][a-z]{3,9}\\.?[-\\h,]+\\d{2,4}"
                    + "|[a-z]{3,9}\\.?\\h\\d\\d?,?\\h\\d{4})"
                    + "(?:(?:t|,?\\h+)(\\d[\\d:.,]*(?:\\h*[ap]\\.?m\\.?)?))?"
                    + "\\h*\\(?([a-z]{1,4})?([-+]\\d\\d?(?::?\\d\\d)?)?\\)?(?:\\[.*])?",
            Pattern.CASE_INSENSITIVE);
    private static final Pattern RUN_TOGETHER =
            Pattern.compile("(20\\d{6}|19\\d{6}(?=:|\\d{4}$|\\d{6}$)):?(\\d\\d(?:\\d\\d){0,2})");
    private static final Pattern DOT_NET = Pattern.compile("/Date\\((\\d{13})(?:[-+]\\d{4})?\\)/");
    private static final Pattern SEPARATORS = Pattern.compile("[-/.,\\h]+");
    private static final Pattern EITHER_ORDER = Pattern.compile("(?<![\\d/-])(\\d\\d?)[/-](\\d\\d?)[/-]\\d");
    private static final Pattern MINUTES = Pattern.compile("(\\d{1,6}(?:\\.\\d{1,9})?)\\h?(?:m|min)?");

    private final Supplier<@Nullable DateOrder> order;
    private String lastDateText = "";
    private LocalDate lastDate = LocalDate.EPOCH;
    private String lastSpeltText = "";
    private @Nullable Written lastSpelt;
    private String lastTail = "";
    private @Nullable ZoneOffset lastOffset;

    /** A time as it was written: on some wall clock, unless it has an offset. */
    public record Written(LocalDateTime local, @Nullable ZoneOffset offset) {
        public Instant in(ZoneId zone) {
            return local.atZone(offset != null ? offset : zone).toInstant();
        }
    }

    /** The order is asked for only at a date that could be read either way. */
    public Timestamps(Supplier<@Nullable DateOrder> order) {
        this.order = order;
    }

    public Written parse(String text) {
        if (hasIsoShape(text)) {
            // The usual spelling is worth reading without a pattern. Its date and offset seldom change.
            int seconds = twoDigits(text, 11) * 3600 + twoDigits(text, 14) * 60 + twoDigits(text, 17);
            String tail = text.substring(ISO_SHAPE.length());
            if (!tail.equals(lastTail)) {
                lastOffset = spelt(text).offset();
                lastTail = tail;
            }
            if (seconds < ClockTime.DAY_SECONDS) {
                return new Written(date(text.substring(0, 10)).atTime(LocalTime.ofSecondOfDay(seconds)), lastOffset);
            }
        }
        // A date column repeats itself all day.
        if (lastSpelt == null || !text.equals(lastSpeltText)) {
            lastSpelt = spelt(text);
            lastSpeltText = text;
        }
        return lastSpelt;
    }

    private static boolean hasIsoShape(String text) {
        int length = ISO_SHAPE.length();
        if (text.length() < length || (text.length() > length && "Z+-".indexOf(text.charAt(length)) < 0)) {
            return false;
        }
        for (int i = 0; i < ISO_SHAPE.length(); i++) {
            char most = ISO_SHAPE.charAt(i);
            char c = text.charAt(i);
            if (Character.isDigit(most) ? c < '0' || c > most : c != most && !(most == 'T' && c == ' ')) {
                return false;
            }
        }
        return true;
    }

    private static int twoDigits(String text, int at) {
        return Integer.parseInt(text, at, at + 2, 10);
    }

    private Written spelt(String text) {
        Matcher parts = PARTS.matcher(text);
        if (text.length() > MAX_CHARS || !parts.matches()) {
            Matcher digits = RUN_TOGETHER.matcher(text);
            return digits.matches()
                    ? new Written(
                            date(digits.group(1))
                                    .atStartOfDay()
                                    .plusSeconds(clock(digits.group(2).replaceAll("(..)(?=.)", "$1:"))),
                            null)
                    : sinceEpoch(DOT_NET.matcher(text).replaceFirst("$1"));
        }
        int seconds = parts.group(2) == null ? 0 : clock(parts.group(2));
        return new Written(
                date(parts.group(1)).atStartOfDay().plusSeconds(seconds), offset(parts.group(3), parts.group(4)));
    }

    public static boolean isDateAndTime(String text) {
        return text.length() <= MAX_CHARS
                && Stream.of(PARTS, RUN_TOGETHER, DOT_NET)
                        .anyMatch(shape -> shape.matcher(text).matches());
    }

    private static Written sinceEpoch(String text) {
        if (SINCE_EPOCH.matcher(text).matches()) {
            double count = Double.parseDouble(text);
            long seconds = (long) (count > 1e11 ? count / 1000 : count);
            return new Written(LocalDateTime.ofEpochSecond(seconds, 0, ZoneOffset.UTC), ZoneOffset.UTC);
        }
        if (text.matches("\\d{5}([.,]\\d+)?")) {
            throw new BadValue("is a spreadsheet's day number; format the column as a date and time, and save again");
        }
        throw new BadValue(
                text.matches("\\d\\d?:\\d\\d.{0,6}")
                        ? "has no date; add one, or a date column, or give --date"
                        : SHAPE);
    }

    private static int clock(String text) {
        try {
            return ClockTime.seconds(text);
        } catch (BadValue e) {
            throw new BadValue("has a time of day that does not exist");
        }
    }

    /** Rows come in runs of one day, so the last date is kept. */
    private LocalDate date(String text) {
        if (!text.equals(lastDateText)) {
            try {
                lastDate = parseDate(text.toLowerCase(Locale.ROOT));
            } catch (DateTimeException | NumberFormatException e) {
                throw new BadValue("has a date that does not exist");
            }
            lastDateText = text;
        }
        return lastDate;
    }

    private LocalDate parseDate(String text) {
        String[] parts = SEPARATORS.split(text, -1);
        if (parts.length == 1) {
            return date(text.substring(0, 4), Integer.parseInt(text.substring(4, 6)), text.substring(6));
        }
        if (Character.isLetter(parts[0].charAt(0))) {
            return date(parts[2], month(parts[0]), parts[1]);
        }
        if (Character.isLetter(parts[1].charAt(0))) {
            return date(parts[2], month(parts[1]), parts[0]);
        }
        if (parts[0].length() > 2) {
            return date(parts[0], Integer.parseInt(parts[1]), parts[2]);
        }
        if (text.contains("-") && parts[2].length() == 2) {
            throw new BadValue("may begin or end with its year; write the year with four digits");
        }
        boolean dayFirst =
                text.contains(".") || Integer.parseInt(parts[0]) == Integer.parseInt(parts[1]) || dayFirst(text);
        return date(parts[2], Integer.parseInt(parts[dayFirst ? 1 : 0]), parts[dayFirst ? 0 : 1]);
    }

    private boolean dayFirst(String text) {
        DateOrder known = order.get();
        return Optional.ofNullable(known)
                        .or(() -> provenOrder(text))
                        .orElseThrow(
                                () -> new Unsettled("may have its day or its month first, and no date here settles it; "
                                        + "give --date-order dmy or --date-order mdy"))
                == DateOrder.DMY;
    }

    /** The order that a date such as 21/06/2013 proves. */
    public static Optional<DateOrder> provenOrder(String text) {
        Matcher date = EITHER_ORDER.matcher(text);
        if (!date.find() || Integer.parseInt(date.group(1)) > 12 == Integer.parseInt(date.group(2)) > 12) {
            return Optional.empty();
        }
        return Optional.of(Integer.parseInt(date.group(1)) > 12 ? DateOrder.DMY : DateOrder.MDY);
    }

    private static LocalDate date(String year, int month, String day) {
        int fullYear = Integer.parseInt(year) + (year.length() == 2 ? 2000 : 0);
        if (fullYear < 1970 || fullYear > 2200) {
            throw new BadValue("is not in the years 1970 to 2200");
        }
        return LocalDate.of(fullYear, month, Integer.parseInt(day));
    }

    private static int month(String name) {
        return MONTHS.indexOf(name.substring(0, 3)) + 1;
    }

    static @Nullable ZoneOffset offset(@Nullable String name, @Nullable String digits) {
        if (digits == null) {
            return name == null ? null : ZoneOffset.ofHours(hoursOf(name));
        }
        try {
            return ZoneOffset.of(digits.indexOf(':') == 2 ? digits.charAt(0) + "0" + digits.substring(1) : digits);
        } catch (DateTimeException e) {
            throw new BadValue("has an offset that does not exist");
        }
    }

    /** Only the abbreviations that mean one thing: CST, IST and their like do not. */
    private static int hoursOf(String name) {
        return switch (name.toUpperCase(Locale.ROOT)) {
            case "Z", "UTC", "GMT", "WET" -> 0;
            case "CET", "MEZ", "WEST" -> 1;
            case "CEST", "MESZ", "EET" -> 2;
            case "EEST" -> 3;
            case "EDT" -> -4;
            case "EST" -> -5;
            case "MDT" -> -6;
            case "MST", "PDT" -> -7;
            case "PST" -> -8;
            default -> throw new BadValue("names a zone that is not known; write an offset, or leave it to --zone");
        };
    }

    public static Optional<ZoneOffset> offsetOfSeconds(String text) {
        return text.matches("-?\\d{1,5}") && Math.abs(Integer.parseInt(text)) <= ZoneOffset.MAX.getTotalSeconds()
                ? Optional.of(ZoneOffset.ofTotalSeconds(Integer.parseInt(text)))
                : Optional.empty();
    }

    /** The length of a period, in minutes or as ISO 8601 writes it. */
    public static Duration length(String text) {
        Matcher minutes = MINUTES.matcher(text);
        Duration length;
        try {
            length = minutes.matches()
                    ? Duration.ofSeconds(Math.round(Double.parseDouble(minutes.group(1)) * 60))
                    : Duration.parse(text);
        } catch (DateTimeException e) {
            length = Duration.ZERO;
        }
        if (length.toSeconds() < 1 || length.toDays() > 31) {
            throw new BadValue("is not a length from a second to a month, in minutes or such as PT30M");
        }
        return length;
    }
}
