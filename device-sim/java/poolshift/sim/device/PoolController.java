package poolshift.sim.device;

import static poolshift.sim.device.PoolCondition.FREEZE;
import static poolshift.sim.device.PoolCondition.HEATING;
import static poolshift.sim.device.PoolCondition.LOW_SPEED;
import static poolshift.sim.device.PoolCondition.SERVICE_MODE;
import static poolshift.sim.device.PoolCondition.SPA;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import poolshift.model.Pump;
import poolshift.sim.pump.Cause;
import poolshift.sim.pump.SimPump;

/**
 * nodejs-poolController, as its Nixie was seen to behave. Every value is retained, and sent only when it changes. A
 * circuit's change is sent before the word that explains it.
 */
final class PoolController extends SimDevice {
    private static final long INITIALIZING_MS = 10_000;
    private static final long EGG_TIMER_MS = 12 * 3_600_000;
    private static final long POLL_PERIOD_MS = 60_000;
    private static final long COOL_DOWN_MS = 5 * 60_000;
    private static final double MODE_LAG_REAL_S = 3;
    private static final int FIRST_FEATURE = 129;

    private final String root = address() + "/state/";
    private final Map<String, ObjectNode> lastSent = new HashMap<>();
    private final Set<PoolCondition> conditions = EnumSet.noneOf(PoolCondition.class);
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
                Message.retained(root + "status", status(3, "lost", 0).toString()));
    }

    /** A simulation begins with the controller long up; only a later boot takes time. */
    @Override
    void onBoot() {
        ready = !bootedBefore;
        bootedBefore = true;
        if (!ready) {
            schedule("ready", nowMs() + INITIALIZING_MS, atMs -> {
                ready = true;
                protect();
            });
        }
        reportEvery(POLL_PERIOD_MS, this::sendChanges);
    }

    @Override
    void onShutDown() {
        pumps().forEach(pump -> flip(pump, false, Cause.BOOT, nowMs()));
    }

    @Override
    void onConnect() {
        lastSent.clear();
        sendChanges();
    }

    @Override
    void onMessage(Message message) {
        if (!ready || !subscriptions().contains(message.topic()) || conditions.contains(SERVICE_MODE)) {
            return;
        }
        JsonNode json = Json.parse(message.payload());
        pumpOn(json.path("id").asText()).ifPresent(pump -> {
            if (message.topic().endsWith("toggleState")) {
                ask(pump, !pump.isOn(), Cause.COMMAND);
            } else if (json.has("isOn")) {
                ask(pump, json.path("isOn").asText().matches("(?i)true|on|yes|y|1"), Cause.COMMAND);
            }
        });
    }

    @Override
    void onPress(SimPump pump, boolean on) {
        ask(pump, on, Cause.LOCAL);
    }

    private void ask(SimPump pump, boolean on, Cause cause) {
        if (!isPool(pump)) {
            flip(pump, on, cause, nowMs());
        } else if (!on && pump.isOn() && cause == Cause.COMMAND && conditions.contains(HEATING) && !isCoolingDown()) {
            schedule("cool-down", nowMs() + COOL_DOWN_MS, atMs -> {
                flip(pump, false, Cause.PROTECTION, atMs);
                protect();
            });
        } else if (!isCoolingDown()) {
            if (on) {
                conditions.remove(SPA);
            }
            flip(pump, on, cause, nowMs());
        }
        if (isCoolingDown() || conditions.contains(FREEZE)) {
            protect();
        }
    }

    @Override
    void onCondition(PoolCondition condition, boolean holds) {
        boolean changed = holds ? conditions.add(condition) : conditions.remove(condition);
        if (changed && condition == SERVICE_MODE) {
            schedule("mode", nowMs() + simulatedMs(MODE_LAG_REAL_S), atMs -> sendChanges());
        }
        boolean stopsPool = changed && (holds ? condition == SPA : condition == FREEZE);
        for (SimPump pump : pumps()) {
            if ((stopsPool && isPool(pump)) || (changed && holds && condition == SERVICE_MODE)) {
                move(pump, false, Cause.PROTECTION, nowMs());
                cancel("egg " + pump.id());
                cancel("cool-down");
            }
        }
        protect();
    }

    /** Freeze protection undoes an OFF in the same breath. */
    private void protect() {
        if (ready && conditions.contains(FREEZE) && !conditions.contains(SPA) && !conditions.contains(SERVICE_MODE)) {
            pumps().stream()
                    .filter(PoolController::isPool)
                    .forEach(pump -> flip(pump, true, Cause.PROTECTION, nowMs()));
        }
        sendChanges();
    }

    private static boolean isPool(SimPump pump) {
        return channel(pump).equals("6");
    }

    private boolean isCoolingDown() {
        return dueMsOf("cool-down") != SimPump.NEVER;
    }

    @Override
    void onPowerChange(SimPump pump) {
        sendChanges();
    }

    /** The egg timer starts with the circuit, and no later ON renews it. */
    @Override
    void onFlip(SimPump pump, long atMs) {
        schedule("egg " + pump.id(), pump.isOn() ? atMs + EGG_TIMER_MS : SimPump.NEVER, dueMs -> {
            flip(pump, false, Cause.LEASE, dueMs);
            protect();
        });
        sendChanges();
    }

    private void sendChanges() {
        if (ready) {
            for (int i = 0; i < pumps().size(); i++) {
                sendCircuit(pumps().get(i), i + 1);
            }
            sendConditions();
        }
        send("status", ready ? status(1, "ready", 100) : status(2, "loading", 0));
    }

    private void sendCircuit(SimPump pump, int number) {
        int id = Integer.parseInt(channel(pump));
        long endMs = dueMsOf("egg " + pump.id());
        send(
                (id < FIRST_FEATURE ? "circuits/" : "features/") + id + "/" + (isPool(pump) ? "pool" : "aux" + id),
                state(id, pump.isOn())
                        .put(
                                "endTime",
                                endMs == SimPump.NEVER
                                        ? "null"
                                        : Instant.ofEpochMilli(endMs).toString()));
        if (metered) {
            String topic = "pumps/" + number + "/pump" + number;
            // Power goes with the cube of the speed.
            double speed = conditions.contains(LOW_SPEED) ? 2 / 3.0 : 1;
            send(topic, state(number, pump.isTurning()));
            send(topic + "/rpm", Json.object().put("rpm", pump.isTurning() ? Math.round(3000 * speed) : 0));
            send(
                    topic + "/watts",
                    Json.object().put("watts", Math.round(pump.readMeterW(nowMs()) * Math.pow(speed, 3))));
        }
    }

    private void sendConditions() {
        if (pumpOn("1").isEmpty()) {
            send("circuits/1/spa", state(1, conditions.contains(SPA)));
        }
        send("virtualcircuits/246/freeze", state(246, conditions.contains(FREEZE)));
        send(
                "temps/bodies/1/pool/heatStatus",
                Json.object("heatStatus", isCoolingDown() ? named(128, "cooldown") : named(0, "off")));
        if (dueMsOf("mode") == SimPump.NEVER) {
            send("mode", conditions.contains(SERVICE_MODE) ? named(1, "service") : named(0, "auto"));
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

    private static ObjectNode named(int value, String name) {
        return Json.object().put("val", value).put("name", name);
    }

    private static ObjectNode status(int value, String name, int percent) {
        return named(value, name).put("percent", percent);
    }
}
