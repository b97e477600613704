package poolshift.model;

import org.jspecify.annotations.Nullable;

/** The protocols that a pump can speak. */
public enum DeviceKind {
    MQTT("mqtt", ""),
    COAP("coap", ""),
    TASMOTA("tasmota", "1"),
    SHELLY("shelly", "0"),
    SHELLY_GEN1("shelly-gen1", "0"),
    ZIGBEE2MQTT("zigbee2mqtt", ""),
    ESPHOME("esphome", ""),
    NJSPC("njspc", "6");

    private final String label;
    private final String defaultChannel;

    DeviceKind(String label, String defaultChannel) {
        this.label = label;
        this.defaultChannel = defaultChannel;
    }

    /** Its name in the fleet file. */
    public String label() {
        return label;
    }

    public String defaultChannel() {
        return defaultChannel;
    }

    /** Whether it can be counted on to answer a command that changes nothing. */
    public boolean answersRepeats() {
        return this != SHELLY_GEN1 && this != ESPHOME && this != NJSPC;
    }

    /** A relay confirms in several messages, and is asked for its power too. */
    public int answersToACommand() {
        return switch (this) {
            case MQTT, COAP, ESPHOME -> 1;
            case ZIGBEE2MQTT, NJSPC -> 2;
            case TASMOTA, SHELLY -> 4;
            case SHELLY_GEN1 -> 6;
        };
    }

    /** What stands in for a lease on a kind of device that takes none; null for the others. */
    public @Nullable String leaseSetting() {
        return switch (this) {
            case SHELLY_GEN1 -> "set its auto_off to more than its longest run";
            case ESPHOME -> "give its switch an on_turn_on script that turns it off after its longest run";
            case NJSPC -> "set the circuit's egg timer to more than its longest run";
            case MQTT, COAP, TASMOTA, SHELLY, ZIGBEE2MQTT -> null;
        };
    }

    /** Zigbee counts tenths of a second in 16 bits. That outlasts the longest interval, and each one renews it. */
    public long maxLeaseS() {
        return this == ZIGBEE2MQTT ? 6500 : Integer.MAX_VALUE;
    }

    /** Whether a run surely ends with its lease. Some Zigbee plugs take a timer, and ignore it. */
    public boolean keepsItsLease() {
        return leaseSetting() == null && this != ZIGBEE2MQTT;
    }

    /** Whether it is missed soon after it drops away. A Zigbee plug has only its bridge's word. */
    public boolean leavesAWill() {
        return this != ZIGBEE2MQTT;
    }

    /** Whether its meter shows only what its relay passes. A pool's controller runs one pump for several circuits. */
    public boolean metersItsRelay() {
        return this != NJSPC;
    }

    /** Whether it speaks Poolshift's own payloads, with {@code seq}, lease and fallback. */
    public boolean isNative() {
        return this == MQTT || this == COAP;
    }
}
