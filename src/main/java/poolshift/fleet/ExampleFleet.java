package poolshift.fleet;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import poolshift.model.Device;
import poolshift.model.DeviceKind;
import poolshift.model.Group;
import poolshift.model.Pump;
import poolshift.model.Window;

/** Made-up pool pumps of the usual sizes: 7 to 9 hours a day, in windows that open by 07:00 and close from 19:00. */
public final class ExampleFleet {
    /** Three pumps on MQTT to one on CoAP. */
    public static final List<DeviceKind> NATIVE_KINDS =
            List.of(DeviceKind.MQTT, DeviceKind.MQTT, DeviceKind.MQTT, DeviceKind.COAP);

    private static final int[] POWERS_W = {550, 750, 750, 1100, 1100, 1100, 1500, 1500, 1850, 2200};

    private static final List<String> AREAS = List.of("north", "south", "east", "west");

    public static final int MAX_FEEDERS = Group.MAX_GROUPS - AREAS.size();

    private ExampleFleet() {}

    public static List<Pump> of(int pumps, long seed) {
        return of(pumps, seed, NATIVE_KINDS);
    }

    /** Deals out these kinds of device to the pumps in turn. */
    public static List<Pump> of(int pumps, long seed, List<DeviceKind> kinds) {
        Random random = new Random(seed);
        int digits = Math.max(3, Integer.toString(pumps).length());
        List<Pump> fleet = new ArrayList<>(pumps);
        for (int index = 0; index < pumps; index++) {
            String number = Integer.toString(index + 1);
            String id = "pool-" + "0".repeat(digits - number.length()) + number;
            int powerW = POWERS_W[random.nextInt(POWERS_W.length)];
            Duration run = Duration.ofHours(7 + random.nextInt(3));
            Window window = Window.ofHours(4 + random.nextInt(4), 19 + random.nextInt(4));
            fleet.add(Pump.of(id, powerW, run, window).withDevice(device(kinds.get(index % kinds.size()), id)));
        }
        return fleet;
    }

    /** Divides the pumps evenly among groups such as {@code north/feeder-1}, in up to four areas. */
    public static List<Pump> onFeeders(List<Pump> pumps, int feeders) {
        int areas = Math.min(AREAS.size(), (feeders + 1) / 2);
        List<Group> groups = IntStream.range(0, feeders)
                .mapToObj(feeder -> new Group(AREAS.get(feeder * areas / feeders) + "/feeder-" + (feeder + 1)))
                .toList();
        return IntStream.range(0, pumps.size())
                .mapToObj(
                        index -> pumps.get(index).withGroup(groups.get((int) ((long) index * feeders / pumps.size()))))
                .toList();
    }

    private static Device device(DeviceKind kind, String id) {
        String address = kind.isNative() ? id : kind.label() + "-" + id;
        return new Device(kind, address, kind == DeviceKind.ESPHOME ? "pump" : kind.defaultChannel());
    }
}
