package poolshift.sim.device;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import poolshift.model.Pump;
import poolshift.sim.pump.Cause;
import poolshift.sim.pump.SimPump;

/** A plug as Zigbee2MQTT shows it, after the {@code on_off} converter. Each message is the bridge's whole cache for it. */
final class ZigbeePlug extends SimDevice {
    private static final long REPORT_PERIOD_MS = 300_000;
    /** The cluster counts tenths of a second in 16 bits; more fails in the bridge, and nothing switches. */
    private static final double LONGEST_ON_TIME_S = 6553.5;

    private static final long RADIO_DELAY_MS = 50;
    private static final long METER_DELAY_MS = 5_000;

    private final String root = settings.zigbeeBase() + "/" + address();
    private final ObjectNode cache = Json.object().put("linkquality", 120);
    private boolean justBooted;

    ZigbeePlug(List<Pump> rows, DeviceSettings settings) {
        super(rows, settings);
    }

    @Override
    public List<String> subscriptions() {
        Stream<String> endpoints =
                pumps().stream().filter(pump -> !channel(pump).isEmpty()).map(pump -> root + "/" + channel(pump));
        return Stream.concat(Stream.of(root), endpoints)
                .flatMap(topic -> Stream.of(topic + "/set/#", topic + "/get/#"))
                .toList();
    }

    /** The bridge says it on the plug's behalf, and only if that feature is on. */
    @Override
    public Optional<Message> will() {
        return has(Quirk.AVAILABILITY)
                ? Optional.of(Message.retained(root + "/availability", availability("offline")))
                : Optional.empty();
    }

    String availability(String word) {
        return has(Quirk.OLD_FIRMWARE) ? word : Json.object().put("state", word).toString();
    }

    @Override
    void onBoot() {
        justBooted = true;
        reportEvery(REPORT_PERIOD_MS, this::reportAll);
    }

    @Override
    void onConnect() {
        if (has(Quirk.AVAILABILITY)) {
            retain(root + "/availability", availability("online"));
        }
        if (justBooted) {
            justBooted = false;
            publish(
                    settings.zigbeeBase() + "/bridge/event",
                    Json.object("data", Json.object().put("friendly_name", address()))
                            .put("type", "device_announce"));
        }
        reportAll();
    }

    private void reportAll() {
        for (SimPump pump : pumps()) {
            cacheState(pump, pump.isOn());
            cachePower(pump);
        }
        publish(root, cache);
    }

    @Override
    void onMessage(Message message) {
        for (SimPump pump : pumps()) {
            String own = channel(pump).isEmpty() ? root : root + "/" + channel(pump);
            JsonNode set = request(message, own + "/set", root + "/set", pump);
            JsonNode get = request(message, own + "/get", root + "/get", pump);
            if (set.has("state")) {
                set(pump, set.path("state").asText().toUpperCase(Locale.ROOT), set);
            }
            if (get.has("state") && !has(Quirk.CANNOT_BE_ASKED)) {
                reportState(pump);
            }
            if (get.has("power") && metered && tellsPower()) {
                onPowerChange(pump);
            }
        }
    }

    /** What a message asks of one outlet, which it may name in the topic or at the end of each key. */
    private static JsonNode request(Message message, String outletTopic, String deviceTopic, SimPump pump) {
        String topic = message.topic();
        ObjectNode request = Json.object();
        if (!topic.startsWith(outletTopic) && !topic.startsWith(deviceTopic)) {
            return request;
        }
        JsonNode json = Json.parse(message.payload());
        if (topic.equals(outletTopic + "/state")
                || topic.equals(deviceTopic + "/" + key("state", pump))
                || (topic.equals(outletTopic) && !json.isObject())) {
            return request.put("state", message.payload());
        }
        if (topic.equals(outletTopic)) {
            return json;
        }
        if (topic.equals(deviceTopic)) {
            for (String name : List.of("state", "power", "countdown")) {
                if (json.has(key(name, pump))) {
                    request.set(name, json.get(key(name, pump)));
                }
            }
            request.set(
                    "on_time", json.has(key("on_time", pump)) ? json.get(key("on_time", pump)) : json.get("on_time"));
        }
        return request;
    }

    private boolean tellsPower() {
        return !has(Quirk.COUNTDOWN) && !has(Quirk.CANNOT_BE_ASKED);
    }

    private void set(SimPump pump, String state, JsonNode request) {
        JsonNode onTime = request.path("on_time");
        boolean timed = state.equals("ON")
                && request.hasNonNull("on_time")
                && !has(Quirk.COUNTDOWN)
                && !has(Quirk.CANNOT_BE_ASKED);
        if (!state.matches("ON|OFF|TOGGLE")
                || (timed && (!onTime.isNumber() || onTime.doubleValue() > LONGEST_ON_TIME_S))) {
            return;
        }
        boolean on = state.equals("TOGGLE") ? !pump.isOn() : state.equals("ON");
        flip(pump, on, Cause.COMMAND, nowMs());
        String timer = "on_time " + pump.id();
        if (timed && onTime.doubleValue() > 0 && !has(Quirk.IGNORES_ON_TIME)) {
            // The cluster keeps the longer of the old time and the new, so a renewal cannot shorten it.
            long leftMs = dueMsOf(timer) == SimPump.NEVER ? 0 : dueMsOf(timer) - nowMs();
            schedule(
                    timer,
                    nowMs() + Math.max(leftMs, simulatedMs(onTime.doubleValue())),
                    atMs -> flip(pump, false, Cause.LEASE, atMs));
        }
        if (has(Quirk.COUNTDOWN)) {
            // Any order cancels it. Whether the button does is not known, so here it does not.
            long lengthMs = simulatedMs(request.path("countdown").asDouble());
            schedule(
                    "countdown " + pump.id(),
                    lengthMs > 0 && on == pump.isOn() ? nowMs() + lengthMs : SimPump.NEVER,
                    atMs -> flip(pump, !pump.isOn(), Cause.LEASE, atMs));
        }
        if (!timed) {
            // The bridge echoes what was asked, without waiting to hear whether the plug did it.
            cacheState(pump, on);
            publish(root, cache);
            if (on != pump.isOn()) {
                reportSoon(pump);
            }
        }
    }

    /** The plug reports its state over the radio, and its power only later. */
    @Override
    void onFlip(SimPump pump, long atMs) {
        cancel("on_time " + pump.id());
        reportSoon(pump);
        if (!pump.isOn() && metered) {
            schedule("idle " + pump.id(), atMs + METER_DELAY_MS, ignored -> onPowerChange(pump));
        }
    }

    private void reportSoon(SimPump pump) {
        schedule("radio " + pump.id(), nowMs() + RADIO_DELAY_MS, ignored -> reportState(pump));
    }

    private void reportState(SimPump pump) {
        cacheState(pump, pump.isOn());
        publish(root, cache);
    }

    @Override
    void onPowerChange(SimPump pump) {
        cachePower(pump);
        publish(root, cache);
    }

    private void cacheState(SimPump pump, boolean on) {
        cache.put(key("state", pump), on ? "ON" : "OFF");
    }

    private void cachePower(SimPump pump) {
        if (metered) {
            cache.put(has(Quirk.PLAIN_POWER) ? "power" : key("power", pump), pump.readMeterW(nowMs()));
        }
    }

    private static String key(String name, SimPump pump) {
        return channel(pump).isEmpty() ? name : name + "_" + channel(pump);
    }

    /** Its entry in {@code bridge/devices}. */
    ObjectNode description() {
        ObjectNode entry = Json.object()
                .put("ieee_address", "0x0000" + mac().toLowerCase(Locale.ROOT))
                .put("type", "Router")
                .put("friendly_name", address())
                .put("supported", true)
                .put("disabled", false)
                .put("power_source", "Mains (single phase)");
        ObjectNode definition = entry.putObject("definition");
        ArrayNode options = definition.putArray("options");
        if (!has(Quirk.CANNOT_BE_ASKED)) {
            options.addObject().put("name", "state_action");
        }
        ArrayNode exposes = definition
                .put("model", "plug")
                .put("vendor", "Simulated")
                .put("description", "Smart plug")
                .putArray("exposes");
        for (SimPump pump : pumps()) {
            ObjectNode outlet = onEndpoint(exposes.addObject().put("type", "switch"), pump);
            feature(outlet.putArray("features"), "binary", "state", pump)
                    .put("access", has(Quirk.CANNOT_BE_ASKED) ? 3 : 7)
                    .put("value_on", "ON")
                    .put("value_off", "OFF")
                    .put("value_toggle", "TOGGLE");
            if (metered) {
                ObjectNode power = feature(exposes, "numeric", "power", pump)
                        .put("access", tellsPower() ? 5 : 1)
                        .put("unit", "W");
                if (has(Quirk.PLAIN_POWER)) {
                    power.put("property", "power").remove("endpoint");
                }
            }
            if (has(Quirk.COUNTDOWN)) {
                feature(exposes, "numeric", "countdown", pump)
                        .put("access", 3)
                        .put("description", "Toggles the plug after so long")
                        .put("unit", "s")
                        .put("value_max", 43_200);
            }
        }
        return entry;
    }

    private static ObjectNode feature(ArrayNode list, String type, String name, SimPump pump) {
        return onEndpoint(list.addObject().put("type", type).put("name", name).put("property", key(name, pump)), pump);
    }

    private static ObjectNode onEndpoint(ObjectNode expose, SimPump pump) {
        return channel(pump).isEmpty() ? expose : expose.put("endpoint", channel(pump));
    }
}
