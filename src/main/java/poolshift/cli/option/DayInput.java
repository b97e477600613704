package poolshift.cli.option;

import static poolshift.model.Figures.plain;

import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import poolshift.cli.output.ForecastSummary;
import poolshift.cli.output.Output;
import poolshift.feed.FeedList;
import poolshift.feed.Location;
import poolshift.fleet.FleetFile;
import poolshift.forecast.ForecastReader;
import poolshift.model.BadInput;
import poolshift.model.FleetDay;
import poolshift.model.Forecast;
import poolshift.model.GridEvent;
import poolshift.model.Horizon;
import poolshift.model.Profile;
import poolshift.model.Pump;
import poolshift.plan.EventSlots;
import poolshift.plan.Limit;
import poolshift.solar.Fit;

/** A fleet and a forecast, brought together on one day. */
public final class DayInput {
    private static final int MAX_WARNINGS = 10;

    /** A target this many times larger or smaller than the fleet's energy is in another scale. */
    private static final int OUT_OF_SCALE = 10;

    @Option(names = "--fleet", paramLabel = "FILE", required = true, description = "The pumps, as CSV.")
    public Path fleet;

    @Option(
            names = "--forecast",
            paramLabel = "FILE|URL",
            required = true,
            description = "The generation to follow, in any supported format. Several add up.")
    List<String> forecasts;

    @Mixin
    HeaderFileOption headers = new HeaderFileOption();

    @Option(
            names = "--date",
            paramLabel = "YYYY-MM-DD",
            description = "The local day. Default: the first that the forecast covers.")
    @Nullable
    TypedDay typedDate;

    @Option(names = "--fit", description = "Take the forecast as a shape, and scale it to the fleet's energy.")
    boolean fit;

    @Mixin
    ForecastOptions forecastOptions = new ForecastOptions();

    @Mixin
    EventsOption eventsOption = new EventsOption();

    /** Its target has one value for each slot of the day's horizon, with the events' targets in their place. */
    public record Loaded(List<Pump> pumps, FleetDay day, Profile target, List<GridEvent> events) {
        public List<Limit> limits() {
            return EventSlots.limits(events, day.horizon());
        }
    }

    /** Reads every file, so that the faults of all are told at once, and prints the warnings. */
    public Loaded load(CalendarOptions calendar, Output output) {
        LocalDate date = TypedDay.in(typedDate, calendar.zone);
        ForecastReader reader = forecastOptions.readerOn(date, calendar.zone, fit);
        List<String> faults = new ArrayList<>();
        List<Pump> pumps = attempt(() -> FleetFile.read(fleet, calendar.slot, output::warn), faults);
        SummedForecast reading = attempt(
                () -> SummedForecast.read(FeedList.once(forecasts, headers.file, output::warn), reader), faults);
        if (pumps == null || reading == null) {
            throw new BadInput(faults);
        }
        reading.printRemarks(output);
        Forecast generation = reading.sum();
        FleetDay day = FleetDay.of(
                pumps, date != null ? date : firstDay(generation, calendar.zone), calendar.slot, calendar.zone);
        day.warnings().stream().limit(MAX_WARNINGS).forEach(output::warn);
        if (day.warnings().size() > MAX_WARNINGS) {
            output.warn("the same goes for " + (day.warnings().size() - MAX_WARNINGS) + " more");
        }
        Profile target = fit ? Fit.of(day, generation).target() : Profile.ofKw(generation.meanKw(day.horizon()));
        reading.warnOfGaps(day.date(), day.horizon(), output);
        if (date == null) {
            warnIfPast(generation, calendar.zone, output);
        }
        warnOfScale(generation.within(day.horizon()), day, output);
        List<GridEvent> events = eventsOption.read(pumps, day, forecastOptions.hints(), output);
        return new Loaded(pumps, day, EventSlots.target(target, events, day.horizon()), events);
    }

    /** The files that it reads, and these, none of which a result may be written over. */
    public @Nullable Path[] filesAnd(@Nullable Path... others) {
        List<@Nullable Path> files = new ArrayList<>(Arrays.asList(others));
        files.add(fleet);
        files.add(headers.file);
        files.add(eventsOption.file);
        forecasts.stream().filter(each -> !Location.isUrl(each)).map(Path::of).forEach(files::add);
        return files.toArray(new Path[0]);
    }

    /** The first day that a forecast covers, passing over a dark evening with which it happens to begin. */
    public static LocalDate firstDay(Forecast forecast, ZoneId zone) {
        ZonedDateTime start = forecast.start().atZone(zone);
        LocalDate next = start.toLocalDate().plusDays(1);
        long midnightMs = next.atStartOfDay(zone).toInstant().toEpochMilli();
        boolean onlyDarkEvening = start.getHour() >= 12
                && forecast.end().toEpochMilli() > midnightMs
                && forecast.between(Long.MIN_VALUE, midnightMs).energyKwh() == 0;
        return onlyDarkEvening ? next : start.toLocalDate();
    }

    /** Reads one of several files; if it is at fault, gives null and adds its faults to the others'. */
    static <T> @Nullable T attempt(Supplier<T> reading, List<String> faults) {
        try {
            return reading.get();
        } catch (BadInput e) {
            faults.addAll(e.faults());
            return null;
        }
    }

    /** Says how much of the day counts as 0 kW, and where the forecast lies instead. */
    public static void warnOfGaps(Forecast forecast, LocalDate date, Horizon horizon, Output output) {
        warnOfGaps("the forecast", forecast, date, horizon, output);
    }

    static void warnOfGaps(String name, Forecast forecast, LocalDate date, Horizon horizon, Output output) {
        double hours = horizon.slots() * horizon.slotHours();
        double missing = hours - forecast.within(horizon).coveredMs() / 3_600_000.0;
        if (missing > 0.005) {
            output.warn("%s does not cover %s of the %s h of %s, which count as 0 kW; it runs from %s to %s"
                    .formatted(
                            name,
                            plain(missing),
                            plain(hours),
                            date,
                            ForecastSummary.local(forecast.start(), horizon.zone()),
                            ForecastSummary.local(forecast.end(), horizon.zone())));
        }
    }

    public static void warnIfPast(Forecast forecast, ZoneId zone, Output output) {
        forecast.whollyPast(ZonedDateTime.now(zone)).ifPresent(warning -> output.warn("the forecast: " + warning));
    }

    private void warnOfScale(Forecast today, FleetDay day, Output output) {
        double offeredKwh = today.energyKwh();
        double neededKwh = day.horizon().kwh((double) day.leastWattSlots());
        if (offeredKwh == 0) {
            output.warn("the forecast is 0 kW all through " + day.date()
                    + ", so there is nothing to follow; the pumps still get their hours");
        } else if (!fit && neededKwh > 0 && Math.max(offeredKwh / neededKwh, neededKwh / offeredKwh) > OUT_OF_SCALE) {
            output.warn(("the forecast offers %s kWh and the fleet needs %s kWh; "
                            + "use --fit to take it as a shape, or correct it with --unit or --scale")
                    .formatted(plain(offeredKwh), plain(neededKwh)));
        }
    }
}
