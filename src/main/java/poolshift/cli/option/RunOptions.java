package poolshift.cli.option;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import poolshift.control.api.ControlSettings;
import poolshift.feed.Feed;
import poolshift.feed.FeedList;
import poolshift.feed.FileFeed;
import poolshift.fleet.FleetFile;
import poolshift.forecast.ForecastReader;
import poolshift.gateway.GatewayClock;
import poolshift.gateway.GatewaySettings;
import poolshift.gateway.LastGoodInputs;
import poolshift.model.BadInput;
import poolshift.model.Forecast;
import poolshift.model.Pump;
import poolshift.mqtt.MqttSettings;
import poolshift.security.BrokerLogin;

/** The gateway's settings. Each is also a property and a variable: see {@link Settings}. */
@Command(defaultValueProvider = Settings.class)
public final class RunOptions {
    public static final int HOME_ASSISTANT_PUMPS = 200;

    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "A file of poolshift.* settings, one for any option here.")
    @Nullable
    Path config;

    @Option(
            names = "--fleet",
            paramLabel = "FILE",
            description = "The pumps, as CSV. It is read again when it changes.")
    @Nullable
    public Path fleet;

    @Option(
            names = "--forecast",
            paramLabel = "FILE|URL",
            description =
                    "A file to watch or a URL to poll. Several add up. Forecasts may also come by MQTT, CoAP and HTTP.")
    List<String> forecasts = new ArrayList<>();

    @Mixin
    HeaderFileOption headers;

    @Option(
            names = "--poll",
            paramLabel = "LENGTH",
            converter = DurationConverter.class,
            description = "How often to poll. Default: what the provider's quota allows.")
    @Nullable
    public Duration poll;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "Where the gateway keeps its memory. Default: poolshift-data.")
    public Path data = Path.of("poolshift-data");

    @Mixin
    public CalendarOptions calendar;

    @Mixin
    public ControlOptions control;

    @Mixin
    public ForecastOptions reading;

    @Mixin
    public BrokerOptions broker;

    @Mixin
    public ListenOptions listen;

    @Option(
            names = "--home-assistant",
            paramLabel = "auto|all|fleet|off",
            description = "What to announce to Home Assistant. auto, the default, is the fleet and up to 200 pumps.")
    String homeAssistant = "auto";

    @Option(
            names = "--sim-clock",
            paramLabel = "INSTANT",
            description = "For a bench: start the clock here, as state/online is first published.")
    @Nullable
    String simClock;

    @Option(
            names = "--speed",
            paramLabel = "N",
            description = "For a bench: run the clock N times as fast. This wears real relays.")
    public double speed = 1;

    @Spec(Spec.Target.MIXEE)
    CommandSpec command;

    /** Reads and checks everything, and tries the ports. */
    public GatewaySettings settings(Consumer<String> warnings) {
        doubts().forEach(warnings);
        boolean simulated = simClock != null || speed != 1;
        ControlSettings controlSettings = control.settings(calendar, speed, simulated, false);
        GatewayClock clock = simulated ? GatewayClock.bench(clockOrigin(), speed) : GatewayClock.real();
        GatewaySettings.Inputs inputs = inputs(warnings);
        int announced = homeAssistantPumps();
        BrokerLogin outside = broker.url == null ? null : broker.login(broker.url);
        // Certificates are read now, for the sake of a plain error.
        var unused = outside == null ? null : outside.connectOptions();
        ListenOptions.Doors doors = listen.open(outside == null, false);
        MqttSettings mqtt = new MqttSettings(
                outside == null ? doors.embeddedLogin() : outside, broker.prefix, broker.zigbeeBase, announced);
        return doors.settings(controlSettings, clock, inputs, data, mqtt);
    }

    /** Reads every file, so that the faults of all are told at once. What was stored stands in for a refused one. */
    GatewaySettings.Inputs inputs(Consumer<String> warnings) {
        Path fleetFile = fleet;
        if (fleetFile == null) {
            throw new BadInput("The gateway needs --fleet FILE. 'poolshift fleet' writes an example.");
        }
        ForecastReader reader = reading.reader(calendar.zone, control.fit);
        List<Feed> feeds = feeds(warnings);
        List<String> faults = new ArrayList<>();
        List<Pump> pumps = DayInput.attempt(() -> FleetFile.read(fleetFile, calendar.slot, warnings), faults);
        List<Feed> files = feeds.stream().filter(FileFeed.class::isInstance).toList();
        Map<String, Forecast> first = new LinkedHashMap<>();
        for (Feed file : files) {
            Feed.Delivery read = DayInput.attempt(() -> file.read(reader), faults);
            if (read != null) {
                read.notes().forEach(note -> command.commandLine()
                        .getErr()
                        .println("note: " + (feeds.size() > 1 ? file.name() + ": " : "") + note));
                first.put(file.source(), read.reading().forecast());
            }
        }
        LastGoodInputs stored = new LastGoodInputs(data);
        boolean fleetIsStored = pumps == null;
        if (fleetIsStored) {
            pumps = stored.fleet(calendar.slot);
        }
        if (pumps == null || (first.size() < files.size() && !stored.exist())) {
            throw new BadInput(faults);
        }
        return new GatewaySettings.Inputs(pumps, fleetFile, fleetIsStored, first, reader, feeds);
    }

    public List<Feed> feeds(Consumer<String> warnings) {
        List<String> locations = forecasts.isEmpty() ? defaults().values(command.findOption("--forecast")) : forecasts;
        return FeedList.watched(locations, headers.file, poll, warnings);
    }

    /** The settings that were taken as they stand, though their writer probably meant something else. */
    public List<String> doubts() {
        return defaults().doubts(command);
    }

    private Settings defaults() {
        return (Settings) command.defaultValueProvider();
    }

    public int homeAssistantPumps() {
        return switch (homeAssistant) {
            case "auto" -> HOME_ASSISTANT_PUMPS;
            case "all", "true" -> Integer.MAX_VALUE;
            case "fleet" -> 0;
            case "off", "false" -> -1;
            default -> throw new BadInput("--home-assistant must be auto, all, fleet or off.");
        };
    }

    public Instant clockOrigin() {
        return simClock == null ? Instant.now() : calendar.instant("--sim-clock", simClock);
    }
}
