package poolshift.sim.device;

import static poolshift.model.DeviceKind.ESPHOME;
import static poolshift.model.DeviceKind.MQTT;
import static poolshift.model.DeviceKind.SHELLY;
import static poolshift.model.DeviceKind.SHELLY_GEN1;
import static poolshift.model.DeviceKind.TASMOTA;
import static poolshift.model.DeviceKind.ZIGBEE2MQTT;

import java.util.Locale;
import java.util.Set;
import poolshift.model.DeviceKind;

/** A way in which one device differs from the usual one of its kind. */
public enum Quirk {
    /** Tasmota before 13.4, or Zigbee2MQTT 1 with its bare words for availability. */
    OLD_FIRMWARE(TASMOTA, ZIGBEE2MQTT),
    /** Tasmota with {@code PowerOnState 0}, which does not restore the relay after a boot. */
    BOOTS_OFF(TASMOTA),
    /** The relay is restored after a boot, which only Tasmota does by default. */
    RESTORES_STATE(SHELLY, SHELLY_GEN1, ZIGBEE2MQTT, ESPHOME),
    /** A plug that switches on, and stays on. */
    IGNORES_ON_TIME(ZIGBEE2MQTT),
    /** A Tuya plug: no {@code on_time}, a {@code countdown} that toggles, and a power that cannot be asked for. */
    COUNTDOWN(ZIGBEE2MQTT),
    /** A plug with no timer, of which nothing can be asked. */
    CANNOT_BE_ASKED(ZIGBEE2MQTT),
    /** A relay whose state has an endpoint's name, and whose power has none. */
    PLAIN_POWER(ZIGBEE2MQTT),
    /** A second clamp measures the whole house. */
    TWO_CLAMPS(TASMOTA),
    /** Zigbee2MQTT's availability feature is on. */
    AVAILABILITY(ZIGBEE2MQTT),
    /** Full statuses are on, and the first after each change is from before it. */
    STALE_STATUS(SHELLY),
    NO_METER(MQTT, DeviceKind.COAP, TASMOTA, SHELLY, SHELLY_GEN1, ZIGBEE2MQTT, ESPHOME, DeviceKind.NJSPC);

    @SuppressWarnings("ImmutableEnumChecker") // Set.of is immutable.
    private final Set<DeviceKind> kinds;

    Quirk(DeviceKind... kinds) {
        this.kinds = Set.of(kinds);
    }

    public boolean fits(DeviceKind kind) {
        return kinds.contains(kind);
    }

    /** Its name in a scenario. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
