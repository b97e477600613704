package poolshift.cli.option;

import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;
import poolshift.event.EventsFile;
import poolshift.forecast.ForecastReader;
import poolshift.forecast.ReadOptions;
import poolshift.forecast.Stamp;
import poolshift.model.BadInput;
import poolshift.table.DateOrder;
import poolshift.table.DecimalMark;
import poolshift.table.Unit;

/** What a forecast does not say for itself. */
public final class ForecastOptions {
    @Option(names = "--column", paramLabel = "NAME", description = "Which series. Default: solar, day-ahead.")
    @Nullable
    public String column;

    @Option(
            names = "--time-column",
            paramLabel = "NAME",
            description = "Which column holds the time; or two, such as DATE,HOUR_ENDING.")
    @Nullable
    String timeColumn;

    @Option(
            names = "--unit",
            paramLabel = "UNIT",
            converter = UnitConverter.class,
            description = "Its unit, where the file does not say: W, kW, MW, GW, Wh, kWh, MWh, GWh, W/m2 or Wh/m2.")
    @Nullable
    Unit unit;

    @Option(names = "--scale", paramLabel = "FACTOR", description = "Multiply every value by this.")
    double scale = 1;

    @Option(names = "--peak-kw", paramLabel = "KW", description = "For irradiance: the power at 1000 W/m2.")
    @Nullable
    Double peakKw;

    @Option(names = "--region", paramLabel = "NAME", description = "Which region or hub, in a file with several.")
    @Nullable
    String region;

    @Option(names = "--date-order", paramLabel = "dmy|mdy", description = "How to read a date such as 03/04/2024.")
    @Nullable
    String dateOrder;

    @Option(names = "--decimal", paramLabel = "point|comma", description = "How to read a number such as 1,234.")
    @Nullable
    String decimal;

    @Option(
            names = "--stamp",
            paramLabel = "start|end|instant",
            description = "What a row's time marks, where the file does not say. Default: start.")
    @Nullable
    String stamp;

    /** A forecast that will be fitted needs no unit. */
    public ForecastReader reader(ZoneId zone, boolean fitted) {
        return reader(zone, fitted, column);
    }

    /** With a day for rows that have none, or that have no year. */
    public ForecastReader readerOn(@Nullable LocalDate date, ZoneId zone, boolean fitted) {
        return reader(zone, fitted, column, date);
    }

    /** The same for another series than that of {@code --column}. */
    public ForecastReader reader(ZoneId zone, boolean fitted, @Nullable String series) {
        return reader(zone, fitted, series, null);
    }

    private ForecastReader reader(ZoneId zone, boolean fitted, @Nullable String series, @Nullable LocalDate date) {
        requirePositive("--scale", scale);
        if (peakKw != null) {
            requirePositive("--peak-kw", peakKw);
        }
        ForecastReader reader = new ForecastReader(new ReadOptions(
                zone,
                series,
                unit,
                scale,
                peakKw,
                region,
                hints().dateOrder(),
                hints().decimal(),
                choice("--stamp", stamp, Stamp.values()),
                timeColumn,
                date));
        return fitted ? reader.forShape() : reader;
    }

    /** The options for dates and numbers hold for an events file too. */
    EventsFile.Hints hints() {
        return new EventsFile.Hints(
                choice("--date-order", dateOrder, DateOrder.values()),
                choice("--decimal", decimal, DecimalMark.values()));
    }

    private static void requirePositive(String option, double value) {
        if (!Double.isFinite(value) || value <= 0) {
            throw new BadInput(option + " must be a number above 0, not " + value);
        }
    }

    private static <T extends Enum<T>> @Nullable T choice(String option, @Nullable String word, T[] choices) {
        if (word == null) {
            return null;
        }
        for (T choice : choices) {
            if (choice.name().equalsIgnoreCase(word)) {
                return choice;
            }
        }
        throw new BadInput(option + " '" + word + "' is not one of "
                + Arrays.toString(choices).toLowerCase(Locale.ROOT));
    }

    static final class UnitConverter implements ITypeConverter<Unit> {
        @Override
        public Unit convert(String text) {
            return Unit.named(text)
                    .orElseThrow(() -> new TypeConversionException(
                            "'" + text + "' is not one of W, kW, MW, GW, Wh, kWh, MWh, GWh, W/m2 and Wh/m2"));
        }
    }
}
