package poolshift.cli.option;

import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.TypeConversionException;

/** A local day as it was typed. Which day is tomorrow depends on {@code --zone}, which may come later on the line. */
public record TypedDay(@Nullable LocalDate date, int daysFromToday) {
    /** The converter of every option of this type. */
    public static TypedDay parse(String text) {
        int word =
                List.of("yesterday", "today", "tomorrow").indexOf(text.strip().toLowerCase(Locale.ROOT));
        try {
            return word >= 0 ? new TypedDay(null, word - 1) : new TypedDay(LocalDate.parse(text.strip()), 0);
        } catch (DateTimeParseException e) {
            throw new TypeConversionException("'" + text + "' is not a day such as 2013-06-21, today or tomorrow");
        }
    }

    /** Null for an option that was not given. */
    public static @Nullable LocalDate in(@Nullable TypedDay day, ZoneId zone) {
        return day == null
                ? null
                : day.date != null ? day.date : LocalDate.now(zone).plusDays(day.daysFromToday);
    }
}
