package poolshift.sim.device;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import poolshift.model.Pump;
import poolshift.sim.pump.Cause;
import poolshift.sim.pump.SimPump;

/** A first-generation Shelly with no {@code auto_off}: bare words, no timer, and no hint of why it switched. */
final class ShellyGen1 extends SimDevice {
    private static final long UPDATE_PERIOD_MS = 30_000;

    private final String root = "shellies/" + address() + "/";

    ShellyGen1(List<Pump> rows, DeviceSettings settings) {
        super(rows, settings);
    }

    @Override
    public List<String> subscriptions() {
        return Stream.concat(
                        Stream.of("shellies/command", root + "command"),
                        pumps().stream().map(pump -> relayTopic(pump) + "/command"))
                .toList();
    }

    @Override
    public Optional<Message> will() {
        return Optional.of(Message.retained(root + "online", "false"));
    }

    @Override
    void onBoot() {
        reportEvery(UPDATE_PERIOD_MS, this::update);
    }

    @Override
    void onConnect() {
        retain(root + "online", "true");
        announce();
        update();
    }

    @Override
    void onMessage(Message message) {
        String word = message.payload();
        if (message.topic().equals("shellies/command") || message.topic().equals(root + "command")) {
            if (word.equals("announce")) {
                announce();
            } else if (word.equals("update")) {
                update();
            }
        }
        for (SimPump pump : pumps()) {
            if (message.topic().equals(relayTopic(pump) + "/command") && word.matches("on|off|toggle")) {
                flip(pump, word.equals("toggle") ? !pump.isOn() : word.equals("on"), Cause.COMMAND, nowMs());
            }
        }
    }

    /** A command that changes nothing is answered only by the next periodic update. */
    @Override
    void onFlip(SimPump pump, long atMs) {
        sendRelay(pump);
    }

    @Override
    void onPowerChange(SimPump pump) {
        publish(relayTopic(pump) + "/power", String.format(Locale.ROOT, "%.2f", (double) pump.readMeterW(nowMs())));
    }

    private void sendRelay(SimPump pump) {
        publish(relayTopic(pump), pump.isOn() ? "on" : "off");
        if (metered) {
            onPowerChange(pump);
        }
    }

    private void update() {
        for (SimPump pump : pumps()) {
            sendRelay(pump);
            if (metered) {
                publish(relayTopic(pump) + "/energy", Math.round(pump.totalWattHours(nowMs()) * 60));
            }
        }
    }

    private void announce() {
        boolean single = pumps().size() == 1 && pumpOn("0").isPresent();
        ObjectNode info = Json.object()
                .put("id", address())
                .put("model", !single ? "SHSW-25" : metered ? "SHSW-PM" : "SHSW-1")
                .put("mac", mac())
                .put("ip", "192.0.2.1")
                .put("new_fw", false)
                .put("fw_ver", "v1.14.0");
        publish("shellies/announce", info);
        publish(root + "announce", info);
    }

    private String relayTopic(SimPump pump) {
        return root + "relay/" + channel(pump);
    }
}
