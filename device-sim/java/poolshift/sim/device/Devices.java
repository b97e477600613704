package poolshift.sim.device;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import poolshift.model.DeviceKind;
import poolshift.model.Pump;

/** Turns the rows of a fleet into devices. */
public final class Devices {
    private record Box(DeviceKind kind, String address) {}

    private Devices() {}

    /** Rows of one kind and address share a device. Zigbee plugs bring their bridge, which has no pumps and comes last. */
    public static List<SimDevice> of(List<Pump> fleet, DeviceSettings settings) {
        Map<Box, List<Pump>> boxes = new LinkedHashMap<>();
        for (Pump pump : fleet) {
            DeviceKind kind = pump.device().kind();
            Box box = new Box(kind, kind.isNative() ? pump.id() : pump.device().address());
            boxes.computeIfAbsent(box, key -> new ArrayList<>()).add(pump);
        }
        List<SimDevice> devices = new ArrayList<>();
        boxes.forEach((box, rows) -> devices.add(device(box.kind(), rows, settings)));
        List<ZigbeePlug> plugs = devices.stream()
                .filter(ZigbeePlug.class::isInstance)
                .map(ZigbeePlug.class::cast)
                .toList();
        if (!plugs.isEmpty()) {
            devices.add(new ZigbeeBridge(plugs, settings));
        }
        return devices;
    }

    private static SimDevice device(DeviceKind kind, List<Pump> rows, DeviceSettings settings) {
        return switch (kind) {
            case MQTT, COAP -> new NativeDevice(rows.get(0), settings);
            case TASMOTA -> new Tasmota(rows, settings);
            case SHELLY -> new Shelly(rows, settings);
            case SHELLY_GEN1 -> new ShellyGen1(rows, settings);
            case ZIGBEE2MQTT -> new ZigbeePlug(rows, settings);
            case ESPHOME -> new EspHome(rows, settings);
            case NJSPC -> new PoolController(rows, settings);
        };
    }

    /** A device's kind. The one without pumps is the Zigbee bridge. */
    public static DeviceKind kindOf(SimDevice device) {
        return device.pumps().isEmpty()
                ? DeviceKind.ZIGBEE2MQTT
                : device.pumps().get(0).pump().device().kind();
    }
}
