package poolshift.device;

import java.util.List;
import java.util.stream.Stream;
import poolshift.model.Device;

/** Where each kind of device lives on the broker. */
public record DeviceTopics(String prefix, String zigbeeBase) {
    private static final String TASMOTA_PREFIX = "%prefix%";

    /** What a device's topics begin with. A Tasmota's is a template for {@link #tasmota}. */
    public String root(Device device) {
        String address = device.address();
        return switch (device.kind()) {
            case MQTT, COAP -> prefix + "/pump/" + address;
            case TASMOTA -> address.contains(TASMOTA_PREFIX) ? address : TASMOTA_PREFIX + "/" + address;
            case SHELLY_GEN1 -> "shellies/" + address;
            case ZIGBEE2MQTT -> zigbeeBase + "/" + address;
            case SHELLY, ESPHOME, NJSPC -> address;
        };
    }

    /** A filter for the topics on which a device takes orders. */
    public String orders(Device device) {
        String root = root(device);
        String channel = device.channel();
        return switch (device.kind()) {
            case MQTT, COAP -> root + "/command";
            case TASMOTA -> tasmota(root, "cmnd", "+");
            case SHELLY -> root + "/rpc";
            case SHELLY_GEN1 -> root + "/relay/" + channel + "/command";
            case ZIGBEE2MQTT -> root + (channel.isEmpty() ? "" : "/" + channel) + "/set";
            case ESPHOME -> root + "/switch/" + channel + "/command";
            case NJSPC -> root + "/state/circuits/setState";
        };
    }

    /** Where Zigbee2MQTT describes its devices. */
    public String zigbeeDevices() {
        return zigbeeBase + "/bridge/devices";
    }

    /** The filters for a circuit's state. Which numbers are features or groups differs from board to board. */
    public static List<String> njspcStates(String root, String circuit) {
        boolean isBody = circuit.equals(NjspcPanel.POOL) || circuit.equals(NjspcPanel.SPA);
        return (isBody ? Stream.of("circuits") : Stream.of("circuits", "features", "circuitGroups"))
                .map(kind -> root + "/state/" + kind + "/" + circuit + "/+")
                .toList();
    }

    /** One of a Tasmota's topics, whose direction is {@code cmnd}, {@code stat} or {@code tele}. */
    public static String tasmota(String root, String direction, String name) {
        return root.replace(TASMOTA_PREFIX, direction) + "/" + name;
    }

    /** A Shelly answers on its caller's {@code src} plus {@code /rpc}, so this names both gateway and device. */
    public String shellySource(String root) {
        return prefix + "/shelly/" + root;
    }
}
