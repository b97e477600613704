package poolshift.model;

import java.time.Duration;

/**
 * One row of the fleet file.
 *
 * @param minRun the least run time a day
 * @param maxRun the most run time a day, at least {@code minRun}
 * @param frost whether frost starts this pump
 * @param dryRunStop whether low power stops this pump
 */
public record Pump(
        String id,
        String name,
        int powerW,
        Duration minRun,
        Duration maxRun,
        Window window,
        MotorLimits limits,
        Device device,
        boolean frost,
        boolean dryRunStop,
        Group group) {

    /** The identity that may send forecasts. A native pump logs in under its id, and so may not have this one. */
    public static final String FORECASTER_ID = "forecaster";

    /** A native MQTT pump with a fixed run time, and the fleet file's defaults for the rest. */
    public static Pump of(String id, int powerW, Duration run, Window window) {
        Device device = new Device(DeviceKind.MQTT, id, "");
        return new Pump(id, id, powerW, run, run, window, MotorLimits.DEFAULT, device, true, true, Group.FLEET);
    }

    public Pump withLimits(MotorLimits other) {
        return new Pump(id, name, powerW, minRun, maxRun, window, other, device, frost, dryRunStop, group);
    }

    public Pump withDevice(Device other) {
        return new Pump(id, name, powerW, minRun, maxRun, window, limits, other, frost, dryRunStop, group);
    }

    public Pump withGroup(Group other) {
        return new Pump(id, name, powerW, minRun, maxRun, window, limits, device, frost, dryRunStop, other);
    }

    /** What a native pump calls itself. A relay that has lost its row to another has a {@code ~} and more in its id. */
    public String ownId() {
        int suffix = id.indexOf('~');
        return suffix < 0 ? id : id.substring(0, suffix);
    }

    /** Tells what switches this pump from everything else. Native pumps go by their id, and ignore their address. */
    public String relayKey() {
        return (device.kind().isNative() ? new Device(device.kind(), ownId(), "") : device).relayKey();
    }

    /** A closed pool, which nothing starts but an override. */
    public boolean closed() {
        return maxRun.isZero();
    }

    /** The least run time, rounded up to whole slots. */
    public int minSlots(Duration slot) {
        return Slots.covering(minRun, slot);
    }

    /** The most run time, rounded down to whole slots but not below the least. */
    public int maxSlots(Duration slot) {
        return Math.max(minSlots(slot), (int) (maxRun.toSeconds() / slot.toSeconds()));
    }
}
