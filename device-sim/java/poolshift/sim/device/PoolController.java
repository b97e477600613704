package poolshift.sim.device;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import poolshift.model.Pump;
import poolshift.sim.pump.Cause;
import poolshift.sim.pump.SimPump;

/** nodejs-poolController, after {@code web/bindings/mqtt.json}. Every value is retained, and sent only when it changes. */
final class PoolController extends SimDevice {
    private static final long INITIALIZING_MS = 10_000;
    private static final long EGG_TIMER_MS = 12 * 3_600_000;
    private static final long POLL_PERIOD_MS = 60_000;

    private final String root = address() + "/state/";
    private final Map<String, ObjectNode> lastSent = new HashMap<>();
    private boolean ready;
    private boolean bootedBefore;

    PoolController(List<Pump> rows, DeviceSettings settings) {
        super(rows, settings);
    }

    @Override
    public List<String> subscriptions() {
        return List.of(root + "circuits/setState", root + "circuits/setstate", root + "circuits/toggleState");
    }

    @Override
    public Optional<Message> will() {
        return Optional.of(
                Message.retained(root + "status", status(254, "lost", 0).toString()));
    }

    /** A simulation begins with the controller long up; only a later boot takes time. */
    @Override
    void onBoot() {
        ready = !bootedBefore;
        bootedBefore = true;
        if (!ready) {
            schedule("ready", nowMs() + INITIALIZING_MS, atMs -> {
                ready = true;
                sendChanges();
            });
        }
        reportEvery(POLL_PERIOD_MS, this::sendChanges);
    }

    @Override
    void onConnect() {
        lastSent.clear();
        sendChanges();
    }

    @Override
    void onMessage(Message message) {
        if (!ready || !subscriptions().contains(message.topic())) {
            return;
        }
        JsonNode json = Json.parse(message.payload());
        pumpOn(json.path("id").asText()).ifPresent(pump -> {
            if (message.topic().endsWith("toggleState")) {
                flip(pump, !pump.isOn(), Cause.COMMAND, nowMs());
            } else if (json.has("isOn")) {
                flip(pump, json.path("isOn").asText().matches("(?i)true|on|yes|y|1"), Cause.COMMAND, nowMs());
            }
        });
    }

    @Override
    void onPowerChange(SimPump pump) {
        sendChanges();
    }

    /** The egg timer starts with the circuit, and no later ON renews it. */
    @Override
    void onFlip(SimPump pump, long atMs) {
        schedule(
                "egg " + pump.id(),
                pump.isOn() ? atMs + EGG_TIMER_MS : SimPump.NEVER,
                dueMs -> flip(pump, false, Cause.LEASE, dueMs));
        sendChanges();
    }

    private void sendChanges() {
        send("status", ready ? status(1, "ready", 100) : status(0, "initializing", 0));
        for (int i = 0; ready && i < pumps().size(); i++) {
            SimPump pump = pumps().get(i);
            ObjectNode circuit = state(Integer.parseInt(channel(pump)), pump.isOn());
            long endMs = dueMsOf("egg " + pump.id());
            if (endMs != SimPump.NEVER) {
                circuit.put("endTime", Instant.ofEpochMilli(endMs).toString());
            }
            send(
                    "circuits/" + channel(pump) + "/" + (channel(pump).equals("6") ? "pool" : "aux" + channel(pump)),
                    circuit);
            if (metered) {
                String topic = "pumps/" + (i + 1) + "/pump" + (i + 1);
                send(topic, state(i + 1, pump.isTurning()));
                send(topic + "/watts", Json.object().put("watts", pump.readMeterW(nowMs())));
            }
        }
    }

    private void send(String topic, ObjectNode value) {
        if (!value.equals(lastSent.put(topic, value))) {
            retain(root + topic, value);
        }
    }

    private static ObjectNode state(int id, boolean on) {
        return Json.object().put("id", id).put("isOn", on ? "on" : "off");
    }

    private static ObjectNode status(int value, String name, int percent) {
        return Json.object().put("val", value).put("name", name).put("percent", percent);
    }
}
