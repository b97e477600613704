package poolshift.cli.operate;

import java.net.URI;
import java.time.Duration;
import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import poolshift.cli.option.CalendarOptions;
import poolshift.cli.option.ControlOptions;
import poolshift.cli.option.DayInput;
import poolshift.cli.option.ForecastOptions;
import poolshift.cli.option.HeaderFileOption;
import poolshift.cli.option.ListenOptions;
import poolshift.cli.option.RunOptions;
import poolshift.cli.option.SummedForecast;
import poolshift.cli.option.TypedDay;
import poolshift.cli.output.LibraryLogs;
import poolshift.cli.output.Output;
import poolshift.control.api.ControlSettings;
import poolshift.feed.Feed;
import poolshift.feed.FeedList;
import poolshift.fleet.ExampleFleet;
import poolshift.forecast.ForecastReader;
import poolshift.gateway.Gateway;
import poolshift.gateway.GatewayClock;
import poolshift.gateway.GatewaySettings;
import poolshift.gateway.Scratch;
import poolshift.gateway.Service;
import poolshift.model.BadInput;
import poolshift.model.Failure;
import poolshift.model.Figures;
import poolshift.model.Forecast;
import poolshift.model.Horizon;
import poolshift.model.SourceName;
import poolshift.mqtt.MqttSettings;
import poolshift.sim.SimSettings;
import poolshift.sim.Simulator;
import poolshift.solar.SolarDay;

@Command(name = "demo", description = "Run a broker, the gateway and simulated pumps in one process, on a fast clock.")
public final class DemoCommand implements Runnable {
    private static final int MAX_PUMPS = 20_000;
    private static final int COMPUTED_DAYS = 60;
    private static final int FEEDERS = 4;
    private static final double WATCHING_SPEED = 720;
    private static final double REPORTING_SPEED = 1440;
    /** A large fleet gets a slower clock, so that a small machine keeps up. */
    private static final double COMMANDS_PER_SECOND = 500;

    @Option(names = "--pumps", paramLabel = "N", description = "How many pumps. Default: 100.")
    int pumps = 100;

    @Option(names = "--speed", paramLabel = "N", description = "Default: 720, a day in two minutes; 1440 with --exit.")
    @Nullable
    Double speed;

    @Option(
            names = "--forecast",
            paramLabel = "FILE|URL",
            description = "Several add up. Default: computed from the sun's position, with cloud.")
    List<String> forecasts = new ArrayList<>();

    @Mixin
    HeaderFileOption headers;

    @Option(
            names = "--date",
            paramLabel = "D",
            description = "The first day. Default: the forecast's first, or midsummer.")
    @Nullable
    TypedDay typedDate;

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "For the fleet, the cloud and the meters' noise. Default: 1.")
    long seed = 1;

    @Option(names = "--exit", description = "Stop after one day and print its report.")
    boolean exit;

    @Mixin
    CalendarOptions calendar;

    @Mixin
    ControlOptions control;

    @Mixin
    ForecastOptions reading;

    @Mixin
    ListenOptions listen;

    @Mixin
    Output output;

    @Override
    public void run() {
        LibraryLogs.quiet();
        if (pumps < 1 || pumps > MAX_PUMPS) {
            throw new BadInput("--pumps must be from 1 to " + MAX_PUMPS + ".");
        }
        if (listen.coapKeys != null) {
            throw new BadInput("The demo's pumps have no keys: use run and sim to try --coap-keys.");
        }
        ControlSettings settings = control.settings(calendar, speed(), true, forecasts.isEmpty());
        ForecastReader reader = reading.reader(calendar.zone, control.fit);
        List<Feed> feeds = FeedList.once(forecasts, headers.file, output::warn);
        SummedForecast read = SummedForecast.read(feeds, reader);
        read.printRemarks(output);
        Forecast given = feeds.isEmpty() ? null : read.sum();
        LocalDate date = TypedDay.in(typedDate, calendar.zone);
        LocalDate first = date != null ? date : given != null ? DayInput.firstDay(given, calendar.zone) : midsummer();
        Horizon day = dayOf(first);
        Forecast forecast = given == null ? computedSky(first) : given;
        if (forecast.within(day).isEmpty()) {
            throw new BadInput("%s covers %s to %s, not --date %s."
                    .formatted(
                            feeds.size() == 1 ? feeds.get(0).name() : "the sum of the forecasts",
                            DayInput.firstDay(forecast, calendar.zone),
                            forecast.end().atZone(calendar.zone).toLocalDate(),
                            first));
        }
        read.warnOfGaps(first, day, output);

        ListenOptions.Doors doors = listen.open(true, true);
        // The progress lines say what the gateway's log would.
        System.getProperties().putIfAbsent("quarkus.log.category.\"poolshift\".level", "WARN");
        try (Scratch data = Scratch.create()) {
            GatewaySettings gateway = doors.settings(
                    settings,
                    GatewayClock.manual(day.start(), speed()),
                    new GatewaySettings.Inputs(
                            ExampleFleet.onFeeders(ExampleFleet.of(pumps, seed), Math.min(pumps, FEEDERS)),
                            null,
                            false,
                            Map.of(SourceName.PLAIN, forecast),
                            reader,
                            List.of()),
                    data.path(),
                    new MqttSettings(
                            doors.embeddedLogin(), "poolshift", "zigbee2mqtt", RunOptions.HOME_ASSISTANT_PUMPS));
            Service.run(gateway, running -> play(gateway, running, first));
        }
    }

    private double speed() {
        double bearable = COMMANDS_PER_SECOND * calendar.slot.toSeconds() / pumps;
        return speed != null
                ? speed
                : Math.floor(Math.min(bearable, stopsAfterADay() ? REPORTING_SPEED : WATCHING_SPEED));
    }

    private boolean stopsAfterADay() {
        return exit || output.json;
    }

    private void play(GatewaySettings settings, Gateway gateway, LocalDate first) {
        SimSettings pumpSettings = SimSettings.of(
                settings.mqtt().login(),
                settings.mqtt().prefix(),
                URI.create(settings.coapUrl()),
                speed(),
                seed,
                settings.clock());
        // The gateway stops first, or it would report every pump as lost.
        try (Simulator simulator = Simulator.start(settings.inputs().fleet(), pumpSettings);
                gateway) {
            if (!simulator.awaitConnected(Duration.ofMinutes(2))) {
                throw new Failure("The simulated pumps could not reach the gateway.");
            }
            output.err()
                    .printf(
                            "Poolshift demo: %s on MQTT and CoAP, a day in %s seconds.%n  Page  %s%n  MQTT  %s, topics poolshift/#%n  CoAP  %s%n",
                            Figures.count(pumps, "simulated pump"),
                            Figures.plain(Duration.ofDays(1).toSeconds() / speed(), 0),
                            settings.httpUrl(),
                            settings.mqtt().login().serverUri(),
                            settings.coapUrl());
            if (!stopsAfterADay()) {
                output.err().println("It runs day after day. Ctrl-C ends it.");
            }
            DemoDay.awaitPlan(gateway);
            settings.clock().start();
            for (LocalDate today = first; ; today = today.plusDays(1)) {
                DemoDay day = new DemoDay(settings, today, gateway, simulator, output);
                if (!day.watch(forecasts.isEmpty() ? gateway::measure : kw -> {})) {
                    return;
                }
                day.report();
                if (stopsAfterADay()) {
                    return;
                }
            }
        }
    }

    /** Whichever solstice is the sunnier in this zone. */
    private LocalDate midsummer() {
        return Stream.of(Month.JUNE, Month.DECEMBER)
                .map(month -> Year.now(calendar.zone).atMonth(month).atDay(21))
                .max(Comparator.comparingDouble(
                        day -> SolarDay.clearSky(dayOf(day)).energyKwh()))
                .orElseThrow();
    }

    private Forecast computedSky(LocalDate first) {
        List<Forecast.Period> periods = new ArrayList<>();
        for (int day = 0; day < COMPUTED_DAYS; day++) {
            periods.addAll(
                    SolarDay.cloudy(dayOf(first.plusDays(day)), seed + day).periods());
        }
        return new Forecast(periods);
    }

    private Horizon dayOf(LocalDate day) {
        return Horizon.ofDay(day, calendar.slot, calendar.zone);
    }
}
