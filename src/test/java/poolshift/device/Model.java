package poolshift.device;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import poolshift.model.Device;
import poolshift.model.DeviceKind;
import poolshift.model.Pump;
import poolshift.model.Window;
import poolshift.sim.device.Quirk;
import poolshift.sim.device.Quirks;

/** Each kind of device, with the firmware and settings that make it behave differently. */
public enum Model {
    NATIVE(DeviceKind.MQTT, "p", "", null),
    TASMOTA(DeviceKind.TASMOTA, "pool", "1", "2"),
    TASMOTA_BOOTS_OFF(DeviceKind.TASMOTA, "home/pool/%prefix%", "1", "3", Quirk.BOOTS_OFF),
    TASMOTA_OLD(DeviceKind.TASMOTA, "pool", "1", "2", Quirk.OLD_FIRMWARE),
    TASMOTA_OLD_BOOTS_OFF(DeviceKind.TASMOTA, "pool", "1", "2", Quirk.OLD_FIRMWARE, Quirk.BOOTS_OFF),
    SHELLY(DeviceKind.SHELLY, "garden/shelly", "0", "1"),
    SHELLY_STALE(DeviceKind.SHELLY, "shellyplus1pm-a8", "0", "1", Quirk.STALE_STATUS, Quirk.RESTORES_STATE),
    SHELLY_GEN1(DeviceKind.SHELLY_GEN1, "shelly1pm-b8", "0", "1"),
    ZIGBEE(DeviceKind.ZIGBEE2MQTT, "Garden/Pool plug", "", null),
    ZIGBEE_WATCHED(DeviceKind.ZIGBEE2MQTT, "strip", "l1", "l2", Quirk.AVAILABILITY),
    ZIGBEE_OLD(DeviceKind.ZIGBEE2MQTT, "strip", "l1", "l2", Quirk.OLD_FIRMWARE, Quirk.AVAILABILITY),
    ZIGBEE_NO_TIMER(DeviceKind.ZIGBEE2MQTT, "plug", "", null, Quirk.IGNORES_ON_TIME, Quirk.RESTORES_STATE),
    ESPHOME(DeviceKind.ESPHOME, "pool-node", "pump", "booster"),
    NJSPC(DeviceKind.NJSPC, "easytouch", "6", "2"),
    NJSPC_FEATURE(DeviceKind.NJSPC, "nixie", "129", "130"),
    ZIGBEE_COUNTDOWN(DeviceKind.ZIGBEE2MQTT, "tuya", "", null, Quirk.COUNTDOWN),
    ZIGBEE_UNASKED(DeviceKind.ZIGBEE2MQTT, "boiler", "", null, Quirk.CANNOT_BE_ASKED),
    ZIGBEE_ENDPOINT(DeviceKind.ZIGBEE2MQTT, "wall", "top", null, Quirk.PLAIN_POWER);

    public final DeviceKind kind;
    private final String address;
    private final String channel;
    private final String secondChannel;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<Quirk> quirks;

    Model(DeviceKind kind, String address, String channel, String secondChannel, Quirk... quirks) {
        this.kind = kind;
        this.address = address;
        this.channel = channel;
        this.secondChannel = secondChannel;
        this.quirks = List.of(quirks);
    }

    public Device device() {
        return new Device(kind, address, channel);
    }

    public Set<Quirk> quirks() {
        return Set.copyOf(quirks);
    }

    public boolean has(Quirk quirk) {
        return quirks.contains(quirk);
    }

    /** The pump "p", of 1 kW, which must run for the whole of its window. */
    Pump pump(int fromHour, int untilHour) {
        return pump("p", fromHour, untilHour, new Device(kind, address, channel));
    }

    /** The pump "q", on the same device where that has a second channel. */
    Pump neighbour(int fromHour, int untilHour) {
        Device device = secondChannel == null
                ? new Device(kind, address + "-2", channel)
                : new Device(kind, address, secondChannel);
        return pump("q", fromHour, untilHour, device);
    }

    private static Pump pump(String id, int fromHour, int untilHour, Device device) {
        return Pump.of(id, 1000, Duration.ofHours(untilHour - fromHour), Window.ofHours(fromHour, untilHour))
                .withDevice(device);
    }

    Garden garden(Pump... fleet) {
        return new Garden(List.of(fleet), Quirks.of("p", quirks.toArray(Quirk[]::new)));
    }

    /** With "p" due from 10:00 to 14:00. */
    Garden garden() {
        return garden(pump(10, 14));
    }
}
