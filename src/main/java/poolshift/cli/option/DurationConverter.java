package poolshift.cli.option;

import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads {@code 90s}, {@code 15m} and {@code 2h}. */
final class DurationConverter implements ITypeConverter<Duration> {
    private static final Pattern LENGTH = Pattern.compile("(\\d{1,6}) ?(s|m|min|h)");

    @Override
    public Duration convert(String text) {
        Matcher length = LENGTH.matcher(text.strip().toLowerCase(Locale.ROOT).replaceFirst("^0$", "0s"));
        if (!length.matches()) {
            throw new TypeConversionException("'" + text + "' is not a length of time such as 90s, 15m or 2h");
        }
        long count = Long.parseLong(length.group(1));
        return switch (length.group(2)) {
            case "s" -> Duration.ofSeconds(count);
            case "h" -> Duration.ofHours(count);
            default -> Duration.ofMinutes(count);
        };
    }
}
