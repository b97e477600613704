package poolshift.sim.device;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import poolshift.model.Pump;
import poolshift.sim.pump.Cause;
import poolshift.sim.pump.SimPump;

/** An ESPHome node with no automation, after its {@code mqtt} component. It speaks only of changes, and cannot be asked. */
final class EspHome extends SimDevice {
    private static final long SENSOR_PERIOD_MS = 60_000;

    private final String node = address().substring(address().lastIndexOf('/') + 1);
    private boolean sensorsReady;

    EspHome(List<Pump> rows, DeviceSettings settings) {
        super(rows, settings);
    }

    @Override
    public List<String> subscriptions() {
        return Stream.concat(Stream.of("esphome/discover"), pumps().stream().map(pump -> switchTopic(pump, "command")))
                .toList();
    }

    @Override
    public Optional<Message> will() {
        return Optional.of(Message.retained(address() + "/status", "offline"));
    }

    @Override
    void onBoot() {
        sensorsReady = false;
        if (metered) {
            reportEvery(SENSOR_PERIOD_MS, () -> pumps().forEach(this::onPowerChange));
        }
    }

    @Override
    void onConnect() {
        describeNode();
        for (SimPump pump : pumps()) {
            ObjectNode relay =
                    entity("switch", channel(pump), pump.pump().name()).put("cmd_t", switchTopic(pump, "command"));
            retain("homeassistant/switch/" + node + "/" + channel(pump) + "/config", relay);
            sendState(pump);
            if (metered) {
                ObjectNode meter = entity("sensor", sensor(pump), "Power")
                        .put("dev_cla", "power")
                        .put("unit_of_meas", "W")
                        .put("stat_cla", "measurement");
                retain("homeassistant/sensor/" + node + "/" + sensor(pump) + "/config", meter);
                sendPower(pump);
            }
        }
        // Its states can come before its birth message.
        retain(address() + "/status", "online");
    }

    @Override
    void onMessage(Message message) {
        if (message.topic().equals("esphome/discover")) {
            describeNode();
        }
        String word = message.payload().toUpperCase(Locale.ROOT);
        for (SimPump pump : pumps()) {
            if (message.topic().equals(switchTopic(pump, "command")) && word.matches("ON|OFF|TOGGLE")) {
                flip(pump, word.equals("TOGGLE") ? !pump.isOn() : word.equals("ON"), Cause.COMMAND, nowMs());
            }
        }
    }

    @Override
    void onPowerChange(SimPump pump) {
        sensorsReady = true;
        sendPower(pump);
    }

    @Override
    void onFlip(SimPump pump, long atMs) {
        sendState(pump);
    }

    private void sendState(SimPump pump) {
        retain(switchTopic(pump, "state"), pump.isOn() ? "ON" : "OFF");
    }

    private void sendPower(SimPump pump) {
        retain(
                address() + "/sensor/" + sensor(pump) + "/state",
                sensorsReady ? pump.readMeterW(nowMs()) + ".0" : "nan");
    }

    private void describeNode() {
        publish(
                "esphome/discover/" + node,
                Json.object()
                        .put("ip", "192.0.2.1")
                        .put("name", node)
                        .put("version", "2025.5.0")
                        .put("mac", mac().toLowerCase(Locale.ROOT)));
    }

    /** Home Assistant's discovery, with the short keys that ESPHome uses. */
    private ObjectNode entity(String component, String object, String name) {
        ObjectNode entity = Json.object()
                .put("name", name)
                .put("stat_t", address() + "/" + component + "/" + object + "/state")
                .put("avty_t", address() + "/status")
                .put("uniq_id", "ESP" + component + object);
        entity.putObject("dev")
                .put("ids", mac().toLowerCase(Locale.ROOT))
                .put("name", node)
                .put("sw", "esphome v2025.5.0")
                .put("mf", "Espressif");
        return entity;
    }

    private String sensor(SimPump pump) {
        return pumps().size() == 1 ? "power" : channel(pump) + "_power";
    }

    private String switchTopic(SimPump pump, String leaf) {
        return address() + "/switch/" + channel(pump) + "/" + leaf;
    }
}
