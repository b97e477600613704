package poolshift.device;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import poolshift.wire.Json;
import poolshift.wire.Message;

/** Zigbee2MQTT itself. Its devices can be reached only while it is up. */
final class ZigbeeBridge {
    private final DeviceTopics topics;
    private final Consumer<String> warnings;
    private final String base;
    private final Map<String, Zigbee> devicesByRoot = new LinkedHashMap<>();
    private Map<String, List<ZigbeeOutlet>> described = Map.of();
    private boolean up = true;

    ZigbeeBridge(DeviceTopics topics, Consumer<String> warnings) {
        this.topics = topics;
        this.warnings = warnings;
        this.base = topics.zigbeeBase();
    }

    void serve(Collection<Dialect> relays, Router router) {
        devicesByRoot.clear();
        for (Dialect relay : relays) {
            if (relay instanceof Zigbee device) {
                devicesByRoot.put(device.root, device);
            }
        }
        if (!devicesByRoot.isEmpty()) {
            router.on(base + "/bridge/state", this::state);
            router.on(base + "/bridge/event", this::event);
            router.on(topics.zigbeeDevices(), message -> {
                described = ZigbeeOutlet.read(message.payload());
                describe();
            });
        }
        describe();
    }

    private void describe() {
        devicesByRoot.forEach((root, device) ->
                device.describe(described.getOrDefault(root.substring(base.length() + 1), List.of()), warnings));
    }

    boolean awaitsList() {
        return !devicesByRoot.isEmpty() && described.isEmpty();
    }

    boolean isUp() {
        return up;
    }

    private void state(Message message) {
        // A fresh "online" follows a restart, even if no will came before it.
        boolean wasUp = up && message.retained();
        up = Words.online(message);
        devicesByRoot.values().forEach(device -> device.bridgeChanged(wasUp));
    }

    private void event(Message message) {
        JsonNode event = Json.object(message.payload());
        Zigbee device = devicesByRoot.get(
                base + "/" + event.path("data").path("friendly_name").asText());
        if (device != null && !message.retained() && event.path("type").asText().equals("device_announce")) {
            device.announced();
        }
    }
}
