package poolshift.sim.device;

import com.fasterxml.jackson.databind.node.ArrayNode;
import java.util.List;
import java.util.Optional;

/** Zigbee2MQTT itself. It owns the plugs' one connection to the broker, and lists them. */
final class ZigbeeBridge extends SimDevice {
    private final List<ZigbeePlug> plugs;
    private final String root = settings.zigbeeBase() + "/bridge/";

    ZigbeeBridge(List<ZigbeePlug> plugs, DeviceSettings settings) {
        super(List.of(), settings);
        this.plugs = plugs;
    }

    @Override
    public List<String> subscriptions() {
        return List.of(root + "request/health_check");
    }

    @Override
    public Optional<Message> will() {
        return Optional.of(Message.retained(root + "state", plugs.get(0).availability("offline")));
    }

    @Override
    void onConnect() {
        retain(root + "state", plugs.get(0).availability("online"));
        ArrayNode devices = Json.object().arrayNode();
        devices.addObject()
                .put("ieee_address", "0x0000020000000000")
                .put("type", "Coordinator")
                .put("friendly_name", "Coordinator")
                .putNull("definition");
        // Like most homes it also has a device that is no relay, and yet exposes a switch.
        ArrayNode valve = devices.addObject()
                .put("friendly_name", "Radiator valve")
                .putObject("definition")
                .putArray("exposes");
        valve.addObject().put("type", "climate");
        valve.addObject()
                .put("type", "switch")
                .putArray("features")
                .addObject()
                .put("name", "state")
                .put("property", "window_detection")
                .put("access", 3)
                .put("value_on", "ON");
        plugs.forEach(plug -> devices.add(plug.description()));
        retain(root + "devices", devices);
    }

    @Override
    void onMessage(Message message) {
        if (subscriptions().contains(message.topic())) {
            publish(
                    root + "response/health_check",
                    Json.object("data", Json.object().put("healthy", true)).put("status", "ok"));
        }
    }

    @Override
    void onBoot() {}
}
