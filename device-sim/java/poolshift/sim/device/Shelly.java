package poolshift.sim.device;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import poolshift.model.Pump;
import poolshift.sim.pump.Cause;
import poolshift.sim.pump.SimPump;

/** A Shelly of the second generation or later: JSON-RPC over MQTT, with notifications on and full statuses off. */
final class Shelly extends SimDevice {
    private static final long ENERGY_PERIOD_MS = 60_000;
    private static final double STALE_STATUS_DELAY_S = 0.006;
    private static final int INVALID_ARGUMENT = -103;
    private static final int NOT_FOUND = -105;
    private static final int NO_HANDLER = 404;

    private final Map<SimPump, String> sources = new HashMap<>();
    private final Map<SimPump, Long> timerStartsMs = new HashMap<>();

    Shelly(List<Pump> rows, DeviceSettings settings) {
        super(rows, settings);
    }

    @Override
    public List<String> subscriptions() {
        return List.of(address() + "/rpc", address() + "/command", "shellies/command");
    }

    @Override
    public Optional<Message> will() {
        return Optional.of(Message.retained(address() + "/online", "false"));
    }

    @Override
    void onBoot() {
        pumps().forEach(pump -> sources.put(pump, "init"));
        if (metered) {
            reportEvery(ENERGY_PERIOD_MS, () -> pumps().forEach(
                            pump -> notifyStatus(pump, Json.object("aenergy", energy(pump)))));
        }
    }

    @Override
    void onConnect() {
        retain(address() + "/online", "true");
        sendNotification("mqtt", Json.object().put("connected", true));
    }

    @Override
    void onPress(SimPump pump, boolean on) {
        if (on != pump.isOn()) {
            cancel(timer(pump));
            setOutput(pump, on, Cause.LOCAL, nowMs());
        }
    }

    @Override
    void onPowerChange(SimPump pump) {
        notifyStatus(pump, Json.object().put("apower", (double) pump.readMeterW(nowMs())));
    }

    @Override
    void onMessage(Message message) {
        if (message.topic().equals(address() + "/rpc")) {
            call(Json.parse(message.payload()));
        } else if (subscriptions().contains(message.topic())) {
            if (message.payload().equals("announce")) {
                publish("shellies/announce", deviceInfo());
                publish(address() + "/announce", deviceInfo());
            } else if (message.payload().equals("status_update")) {
                publish(address() + "/status", fullStatus());
            }
        }
    }

    private void call(JsonNode request) {
        String method = request.path("method").asText();
        String caller = request.path("src").asText();
        JsonNode params = request.path("params");
        ObjectNode outcome =
                switch (method.toLowerCase(Locale.ROOT)) {
                    case "switch.set", "switch.toggle", "switch.getstatus", "switch.getconfig" ->
                        callSwitch(method.toLowerCase(Locale.ROOT), params);
                    case "shelly.getstatus" -> result(fullStatus());
                    case "shelly.getdeviceinfo" -> result(deviceInfo());
                    case "sys.getstatus" -> result(system());
                    default -> error(NO_HANDLER, "No handler for " + method);
                };
        if (request.has("id") && caller.matches("[^+#\\p{Cntrl}]+")) {
            ObjectNode reply =
                    Json.object("id", request.get("id")).put("src", deviceId()).put("dst", caller);
            publish(caller + "/rpc", reply.setAll(outcome));
        }
    }

    private ObjectNode callSwitch(String method, JsonNode params) {
        if (!params.path("id").isNumber()) {
            return error(INVALID_ARGUMENT, "Missing required argument 'id'!");
        }
        int id = params.path("id").intValue();
        SimPump pump = pumpOn(String.valueOf(id)).orElse(null);
        if (pump == null) {
            return error(NOT_FOUND, "Argument 'id', value " + id + " not found!");
        }
        return switch (method) {
            case "switch.getstatus" -> result(status(pump));
            case "switch.getconfig" ->
                result(Json.object()
                        .put("id", id)
                        .put("name", pump.pump().name())
                        .put("initial_state", restoresState() ? "restore_last" : "off")
                        .put("auto_off", false));
            case "switch.toggle" -> set(pump, !pump.isOn(), 0);
            default ->
                params.path("on").isBoolean()
                        ? set(
                                pump,
                                params.path("on").booleanValue(),
                                params.path("toggle_after").doubleValue())
                        : error(INVALID_ARGUMENT, "Missing required argument 'on'!");
        };
    }

    /** The timer flips back whichever way it was set, so after an OFF it starts the pump. */
    private ObjectNode set(SimPump pump, boolean on, double toggleAfterS) {
        boolean wasOn = pump.isOn();
        setOutput(pump, on, Cause.COMMAND, nowMs());
        if (pump.isOn() == on) {
            timerStartsMs.put(pump, nowMs());
            schedule(
                    timer(pump),
                    toggleAfterS > 0 ? nowMs() + simulatedMs(toggleAfterS) : SimPump.NEVER,
                    atMs -> setOutput(pump, !on, Cause.LEASE, atMs));
        }
        return result(Json.object().put("was_on", wasOn));
    }

    private void setOutput(SimPump pump, boolean on, Cause cause, long atMs) {
        ObjectNode before = has(Quirk.STALE_STATUS) ? status(pump) : null;
        if (!move(pump, on, cause, atMs)) {
            return;
        }
        sources.put(pump, cause == Cause.LOCAL ? "button" : cause == Cause.LEASE ? "timer" : "MQTT");
        notifyStatus(pump, Json.object().put("output", on).put("source", sources.get(pump)));
        if (metered && !on) {
            onPowerChange(pump);
        }
        if (before != null) {
            schedule(
                    "stale " + pump.id(),
                    atMs + simulatedMs(STALE_STATUS_DELAY_S),
                    ignored -> publish(address() + "/status/" + component(pump), before));
        }
    }

    private void notifyStatus(SimPump pump, ObjectNode changes) {
        ObjectNode status = Json.object().put("id", Integer.parseInt(channel(pump)));
        sendNotification(component(pump), status.setAll(changes));
    }

    private void sendNotification(String component, ObjectNode status) {
        ObjectNode frame = Json.object()
                .put("src", deviceId())
                .put("dst", address() + "/events")
                .put("method", "NotifyStatus");
        frame.putObject("params").put("ts", nowMs() / 1000.0).set(component, status);
        publish(address() + "/events/rpc", frame);
    }

    private ObjectNode status(SimPump pump) {
        ObjectNode status = Json.object()
                .put("id", Integer.parseInt(channel(pump)))
                .put("source", sources.get(pump))
                .put("output", pump.isOn());
        long dueMs = dueMsOf(timer(pump));
        if (dueMs != SimPump.NEVER) {
            long startMs = timerStartsMs.getOrDefault(pump, nowMs());
            status.put("timer_started_at", startMs / 1000.0).put("timer_duration", realSeconds(dueMs - startMs));
        }
        if (metered) {
            status.put("apower", (double) pump.readMeterW(nowMs()))
                    .put("voltage", 230.0)
                    .set("aenergy", energy(pump));
        }
        return status;
    }

    private ObjectNode energy(SimPump pump) {
        return Json.object().put("total", Math.round(pump.totalWattHours(nowMs()) * 1000) / 1000.0);
    }

    private ObjectNode fullStatus() {
        ObjectNode status = Json.object("mqtt", Json.object().put("connected", true));
        pumps().forEach(pump -> status.set(component(pump), status(pump)));
        return status.set("sys", system());
    }

    private ObjectNode system() {
        return Json.object().put("mac", mac()).put("restart_required", false).put("uptime", uptimeRealSeconds());
    }

    private ObjectNode deviceInfo() {
        return Json.object()
                .put("name", pumps().get(0).pump().name())
                .put("id", deviceId())
                .put("mac", mac())
                .put("gen", 2)
                .put("ver", "1.4.4")
                .put("app", app())
                .put("auth_en", false);
    }

    private String app() {
        boolean single = pumps().size() == 1 && pumpOn("0").isPresent();
        return (single ? "Plus1" : "Pro4") + (metered ? "PM" : "");
    }

    /** The prefix is the id until a user changes it. */
    private String deviceId() {
        return address().matches("shelly\\w+-\\w+")
                ? address()
                : ("shelly" + app() + "-" + mac()).toLowerCase(Locale.ROOT);
    }

    private static String component(SimPump pump) {
        return "switch:" + channel(pump);
    }

    private static String timer(SimPump pump) {
        return "toggle " + pump.id();
    }

    private static ObjectNode result(ObjectNode result) {
        return Json.object("result", result);
    }

    private static ObjectNode error(int code, String message) {
        return Json.object("error", Json.object().put("code", code).put("message", message));
    }
}
