package poolshift.cli.analyse;

import static java.time.format.DateTimeFormatter.ISO_OFFSET_DATE_TIME;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import poolshift.cli.option.CalendarOptions;
import poolshift.cli.option.DayInput;
import poolshift.cli.option.ForecastOptions;
import poolshift.cli.option.TypedDay;
import poolshift.cli.output.ForecastSummary;
import poolshift.cli.output.ForecastSummary.Day;
import poolshift.cli.output.ForecastSummary.Gap;
import poolshift.cli.output.JsonFields;
import poolshift.cli.output.Output;
import poolshift.cli.output.TerminalChart;
import poolshift.forecast.ForecastReading;
import poolshift.model.Forecast;
import poolshift.model.Horizon;

@Command(name = "forecast", description = "Show how a forecast file is understood.")
public final class ForecastCommand implements Runnable {
    @Parameters(paramLabel = "FILE", description = "A forecast in any supported format.")
    Path file;

    @Option(names = "--date", paramLabel = "YYYY-MM-DD", description = "Just this local day.")
    @Nullable
    TypedDay typedDate;

    @Mixin
    ForecastOptions options;

    @Mixin
    CalendarOptions calendar;

    @Mixin
    Output output;

    @Override
    public void run() {
        LocalDate date = TypedDay.in(typedDate, calendar.zone);
        ForecastReading reading = options.readerOn(date, calendar.zone, false).read(file);
        Forecast forecast = reading.forecast();
        LocalDate shown = date != null ? date : DayInput.firstDay(forecast, calendar.zone);
        Horizon day = Horizon.ofDay(shown, calendar.slot, calendar.zone);
        List<Day> days = date == null
                ? ForecastSummary.days(forecast, calendar.zone)
                : List.of(ForecastSummary.day(forecast, date, calendar.zone));
        if (date != null) {
            DayInput.warnOfGaps(forecast, date, day, output);
        } else {
            DayInput.warnIfPast(forecast, calendar.zone, output);
        }
        output.print(json -> write(reading, date == null ? whole(forecast, days) : day, days, json), out -> {
            ForecastSummary.print(reading, days, calendar.zone, out);
            out.println();
            out.println(shown);
            out.print(TerminalChart.of(day, forecast.meanKw(day)));
        });
    }

    /** From midnight on the first day to the last slot that is covered. */
    private Horizon whole(Forecast forecast, List<Day> days) {
        Horizon first = Horizon.ofDay(days.get(0).date(), calendar.slot, calendar.zone);
        return new Horizon(
                first.start(), calendar.slot, first.slotFrom(forecast.end().toEpochMilli()), calendar.zone);
    }

    private void write(ForecastReading reading, Horizon horizon, List<Day> days, JsonGenerator json)
            throws IOException {
        json.writeStringField("format", reading.format());
        json.writeStringField("column", reading.column());
        json.writeStringField("unit", reading.unit().symbol());
        json.writeStringField("time_column", reading.timeColumn());
        json.writeStringField("zone", reading.zone());
        json.writeStringField("stamp", reading.stamp().name().toLowerCase(Locale.ROOT));
        JsonFields.horizon(json, horizon);
        JsonFields.numbers(json, "kw", reading.forecast().meanKw(horizon));
        json.writeObjectFieldStart("day_kwh");
        for (Day day : days) {
            JsonFields.number(json, day.date().toString(), day.kwh());
        }
        json.writeEndObject();
        json.writeArrayFieldStart("gaps");
        for (Gap gap : ForecastSummary.gaps(reading.forecast().within(horizon))) {
            json.writeStartObject();
            json.writeStringField("from", iso(gap.from()));
            json.writeStringField("until", iso(gap.until()));
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeArrayFieldStart("notes");
        for (String note : reading.notes()) {
            json.writeString(note);
        }
        json.writeEndArray();
    }

    private String iso(Instant time) {
        return ISO_OFFSET_DATE_TIME.format(time.atZone(calendar.zone));
    }
}
