package poolshift.sim.device;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import poolshift.sim.pump.SimPump;

/** The longer things that a {@link Tasmota} says about itself. */
final class TasmotaReports {
    private static final int HOUSE_W = 2600;

    private static final int DISCOVERY_RELAYS = 8;

    private final Tasmota device;

    TasmotaReports(Tasmota device) {
        this.device = device;
    }

    ObjectNode state() {
        ObjectNode state = timed().put("Uptime", uptime()).put("UptimeSec", device.uptimeRealSeconds());
        for (int index = 1; index <= device.relays(); index++) {
            state.put(device.powerKey(index), device.isOn(index) ? "ON" : "OFF");
        }
        state.putObject("Wifi").put("AP", 1).put("RSSI", 76).put("Signal", -62);
        return state;
    }

    ObjectNode sensors() {
        ObjectNode sensors = timed();
        if (!device.metered) {
            return sensors;
        }
        double wattHours = device.pumps().stream()
                .mapToDouble(pump -> pump.totalWattHours(device.nowMs()))
                .sum();
        ObjectNode energy = sensors.putObject("ENERGY").put("Total", Math.round(wattHours) / 1000.0);
        if (device.has(Quirk.TWO_CLAMPS)) {
            energy.putArray("Power").add(watts(1)).add(HOUSE_W);
        } else if (device.relays() == 1) {
            energy.put("Power", watts(1));
        } else {
            ArrayNode powers = energy.putArray("Power");
            for (int index = 1; index <= device.relays(); index++) {
                powers.add(watts(index));
            }
        }
        energy.put("Voltage", 230);
        return sensors;
    }

    private int watts(int index) {
        return device.relay(index).map(pump -> pump.readMeterW(device.nowMs())).orElse(0);
    }

    /** The answer to {@code Status} with this argument, for those that tell of firmware, relays and power. */
    Optional<ObjectNode> status(String part) {
        return Optional.ofNullable(
                switch (part) {
                    case "" ->
                        Json.object(
                                "Status",
                                Json.object()
                                        .put("DeviceName", name())
                                        .put("Topic", ownTopic())
                                        .put("PowerOnState", device.powerOnState()));
                    case "1" -> Json.object("StatusPRM", restart().put("Uptime", uptime()));
                    case "2" -> Json.object("StatusFWR", Json.object().put("Version", version() + "(tasmota)"));
                    case "8", "10" -> Json.object("StatusSNS", sensors());
                    case "11" -> Json.object("StatusSTS", state());
                    default -> null;
                });
    }

    ObjectNode info(int part) {
        return Json.object(
                "Info" + part,
                switch (part) {
                    case 1 ->
                        Json.object()
                                .put("Module", "Generic")
                                .put("Version", version() + "(tasmota)")
                                .put("GroupTopic", "cmnd/tasmotas/");
                    case 2 -> Json.object().put("WebServerMode", "Admin").put("Hostname", ownTopic());
                    default -> restart();
                });
    }

    ObjectNode timers() {
        ObjectNode answer = Json.object();
        ArrayNode timers = answer.putArray("TimedPower");
        for (int index = 1; index <= device.relays(); index++) {
            for (int end = 0; end <= 1; end++) {
                long dueMs = device.dueMsOf("timed " + index + " " + (end == 1));
                if (dueMs != SimPump.NEVER) {
                    timers.addObject()
                            .put("Remaining", Math.round(device.realSeconds(dueMs - device.nowMs()) * 1000))
                            .put("Command", "Power" + index + " " + end);
                }
            }
        }
        return timers.isEmpty() ? answer.put("TimedPower", "Empty") : answer;
    }

    /** After {@code xdrv_12_discovery.ino}. */
    ObjectNode discovery() {
        ObjectNode config = Json.object().put("ip", "192.0.2.1").put("dn", name());
        ArrayNode names = config.putArray("fn");
        config.put("hn", ownTopic())
                .put("mac", device.mac())
                .put("md", "Generic")
                .put("ofln", "Offline")
                .put("onln", "Online");
        config.putArray("state").add("OFF").add("ON").add("TOGGLE").add("HOLD");
        String template = device.topic("%prefix%", "");
        int own = ("/" + template).lastIndexOf("/" + ownTopic() + "/");
        config.put("sw", version())
                .put("t", ownTopic())
                .put(
                        "ft",
                        own < 0
                                ? template
                                : template.substring(0, own) + "%topic%"
                                        + template.substring(own + ownTopic().length()));
        config.putArray("tp").add("cmnd").add("stat").add("tele");
        ArrayNode relays = config.putArray("rl");
        for (int index = 1; index <= Math.max(DISCOVERY_RELAYS, device.relays()); index++) {
            relays.add(index <= device.relays() ? 1 : 0);
            names.add(device.relay(index).map(pump -> pump.pump().name()).orElse(null));
        }
        config.putObject("so").put("4", 0);
        return config.put("ver", 1);
    }

    /** Its {@code Topic} setting: of a template, the last level that is not the prefix. */
    private String ownTopic() {
        return device.address().contains("%prefix%")
                ? Arrays.stream(device.address().split("/", -1))
                        .filter(level -> !level.isEmpty() && !level.contains("%prefix%"))
                        .reduce("tasmota", (earlier, later) -> later)
                : device.address();
    }

    private String name() {
        return device.pumps().get(0).pump().name();
    }

    private String version() {
        return device.has(Quirk.OLD_FIRMWARE) ? "12.5.0" : "14.6.0";
    }

    private ObjectNode restart() {
        return Json.object().put("RestartReason", "Power On").put("BootCount", device.bootCount());
    }

    private ObjectNode timed() {
        LocalDateTime time = LocalDateTime.ofEpochSecond(device.nowMs() / 1000, 0, ZoneOffset.UTC);
        return Json.object().put("Time", DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time));
    }

    private String uptime() {
        long s = device.uptimeRealSeconds();
        return String.format(Locale.ROOT, "%dT%02d:%02d:%02d", s / 86_400, s / 3600 % 24, s / 60 % 60, s % 60);
    }
}
