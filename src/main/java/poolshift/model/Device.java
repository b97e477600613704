package poolshift.model;

import java.util.Arrays;
import java.util.Optional;

/**
 * What switches a pump, and where it listens.
 *
 * @param channel the relay, switch, endpoint or circuit, with the kind's default filled in; empty for none
 */
public record Device(DeviceKind kind, String address, String channel) {

    /** The same for any two spellings of one relay. No address holds a {@code #}. */
    public String relayKey() {
        boolean bareTopic = kind == DeviceKind.TASMOTA && !address.contains("%prefix%");
        return kind.label() + "#" + (bareTopic ? "%prefix%/" : "") + address + "#" + channel;
    }

    /** Empty for a text that is no {@link #relayKey}. */
    public static Optional<Device> ofRelayKey(String key) {
        String[] parts = key.split("#", -1);
        return Arrays.stream(DeviceKind.values())
                .filter(kind -> parts.length == 3 && kind.label().equals(parts[0]))
                .findFirst()
                .map(kind -> new Device(kind, parts[1], parts[2]));
    }
}
