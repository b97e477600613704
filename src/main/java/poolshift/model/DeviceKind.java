package poolshift.model;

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

    /** Whether it speaks Poolshift's own payloads, with {@code seq}, lease and fallback. */
    public boolean isNative() {
        return this == MQTT || this == COAP;
    }
}
