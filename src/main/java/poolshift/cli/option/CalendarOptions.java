package poolshift.cli.option;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;
import poolshift.model.BadInput;

/** How time is cut into days and intervals. */
public final class CalendarOptions {
    @Option(
            names = "--slot",
            paramLabel = "LENGTH",
            converter = SlotConverter.class,
            description = "Length of an interval: 5m, 10m, 15m (default), 20m, 30m or 60m.")
    public Duration slot = Duration.ofMinutes(15);

    @Option(
            names = "--zone",
            paramLabel = "ID",
            converter = ZoneConverter.class,
            description = "Zone of windows, days and times without an offset. Default: this machine's.")
    public ZoneId zone = ZoneId.systemDefault();

    /** An ISO 8601 time, in this zone unless it has an offset. A fault's sentence begins with {@code subject}. */
    public Instant instant(String subject, String text) {
        try {
            // The formatter refuses an offset without its minutes.
            String whole = text.replaceFirst("(T.*[-+]\\d\\d)$", "$1:00");
            return DateTimeFormatter.ISO_DATE_TIME.withZone(zone).parse(whole, Instant::from);
        } catch (DateTimeException e) {
            throw new BadInput(subject + " '" + text + "' is not a time such as 2013-06-21T00:00:00-07:00.");
        }
    }

    public static final class SlotConverter implements ITypeConverter<Duration> {
        private static final Pattern LENGTH = Pattern.compile("(\\d{1,3}) ?(m|min|h)?");
        private static final List<Integer> MINUTES = List.of(5, 10, 15, 20, 30, 60);

        @Override
        public Duration convert(String text) {
            Matcher length = LENGTH.matcher(text.strip().toLowerCase(Locale.ROOT));
            if (length.matches()) {
                int minutes = Integer.parseInt(length.group(1)) * ("h".equals(length.group(2)) ? 60 : 1);
                if (MINUTES.contains(minutes)) {
                    return Duration.ofMinutes(minutes);
                }
            }
            throw new TypeConversionException("'" + text + "' is not one of 5m, 10m, 15m, 20m, 30m and 60m");
        }
    }

    public static final class ZoneConverter implements ITypeConverter<ZoneId> {
        @Override
        public ZoneId convert(String text) {
            try {
                return ZoneId.of(text.strip());
            } catch (DateTimeException e) {
                throw new TypeConversionException("'" + text + "' is not a zone such as America/Los_Angeles or UTC");
            }
        }
    }
}
