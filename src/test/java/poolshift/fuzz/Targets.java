package poolshift.fuzz;

import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.eclipse.paho.client.mqttv3.MqttTopic;
import poolshift.device.Devices;
import poolshift.event.EventsFile;
import poolshift.fleet.FleetFile;
import poolshift.forecast.ForecastReader;
import poolshift.model.BadInput;
import poolshift.model.FleetDay;
import poolshift.model.GridEvent;
import poolshift.model.Group;
import poolshift.model.Pump;
import poolshift.plan.EventSlots;
import poolshift.plan.Limit;
import poolshift.table.Text;
import poolshift.testing.Reading;

/** What ./fuzz runs. Whatever the bytes, a target may end only with a result or with {@link BadInput}. */
public final class Targets {
    static final Duration SLOT = Duration.ofMinutes(15);
    static final ZoneId ZONE = ZoneId.of("Europe/Berlin");
    static final Map<String, Consumer<byte[]>> ALL = Map.of(
            "fleet",
            Targets::fleet,
            "events",
            Targets::events,
            "forecast",
            Targets::forecast,
            "messages",
            Conversation::play);

    private static final ForecastReader READER = new ForecastReader(Reading.irradiance(ZONE, 1));
    private static final LocalDate CLOCKS_GO_FORWARD = LocalDate.of(2024, 3, 31);

    private static Consumer<byte[]> chosen;

    private Targets() {}

    public static void fuzzerInitialize(String[] args) {
        chosen = ALL.get(args[0]);
    }

    public static void fuzzerTestOneInput(byte[] input) {
        try {
            chosen.accept(input);
        } catch (BadInput refusal) {
            if (refusal.faults().isEmpty() || refusal.faults().get(0).isBlank()) {
                throw new AssertionError("refused without a reason", refusal);
            }
        }
    }

    /** A fleet that is accepted must also be fit to plan and to subscribe for. */
    private static void fleet(byte[] input) {
        List<Pump> pumps = FleetFile.read(Text.of(input, "fleet", 1), SLOT, warning -> {});
        try {
            var unused = FleetDay.of(pumps, CLOCKS_GO_FORWARD, SLOT, ZONE);
            Devices devices = new Devices(
                    "poolshift",
                    "zigbee2mqtt",
                    event -> {},
                    message -> MqttTopic.validate(message.topic(), false),
                    warning -> {});
            devices.serve(pumps);
            devices.connected();
            devices.filters().forEach(filter -> MqttTopic.validate(filter, true));
        } catch (BadInput late) {
            throw new AssertionError("accepted, and then refused", late);
        }
    }

    /** Events that are accepted must also fit the day's slots. */
    private static void events(byte[] input) {
        FleetDay day = FleetDay.of(List.of(), CLOCKS_GO_FORWARD, SLOT, ZONE);
        List<Group> groups = List.of(new Group("north"), new Group("north/feeder-7"), new Group("south"));
        List<GridEvent> events =
                EventsFile.read(Text.of(input, "events", 1), day, groups, EventsFile.Hints.NONE, warning -> {});
        for (Limit limit : EventSlots.limits(events, day.horizon())) {
            if (limit.fromSlot() < 0
                    || limit.fromSlot() >= limit.untilSlot()
                    || limit.untilSlot() > day.horizon().slots()
                    || limit.watts() < 0) {
                throw new AssertionError("accepted as " + limit);
            }
        }
    }

    private static void forecast(byte[] input) {
        var unused = READER.read(input, "forecast");
    }
}
