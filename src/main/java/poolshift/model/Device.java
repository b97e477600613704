package poolshift.model;

/**
 * What switches a pump, and where it listens.
 *
 * @param channel the relay, switch, endpoint or circuit, with the kind's default filled in; empty for none
 */
public record Device(DeviceKind kind, String address, String channel) {}
