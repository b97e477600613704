package poolshift.sim.device;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Optional;
import poolshift.model.DeviceKind;
import poolshift.model.Pump;
import poolshift.sim.pump.NativePump;
import poolshift.sim.pump.NativePump.Command;
import poolshift.sim.pump.NativePump.Fallback;
import poolshift.sim.pump.NativePump.Status;
import poolshift.sim.pump.SimPump;

/** A {@link NativePump} on the wire. The payloads are the same for MQTT and CoAP. */
final class NativeDevice extends SimDevice {
    private static final long STATUS_PERIOD_MS = 300_000;

    private final SimPump pump;
    private final NativePump rules;
    private final String commandTopic;
    private final String statusTopic;
    private final String onlineTopic;

    NativeDevice(Pump row, DeviceSettings settings) {
        super(List.of(row), settings);
        pump = pumps().get(0);
        rules = new NativePump(pump);
        String root = settings.prefix() + "/pump/" + row.id();
        commandTopic = root + "/command";
        statusTopic = root + "/status";
        onlineTopic = root + "/online";
    }

    @Override
    public List<String> subscriptions() {
        return List.of(commandTopic);
    }

    @Override
    public Optional<Message> will() {
        return pump.pump().device().kind() == DeviceKind.MQTT
                ? Optional.of(Message.retained(onlineTopic, "false"))
                : Optional.empty();
    }

    @Override
    void onBoot() {
        rules.boot(nowMs());
        awaitRules();
        reportEvery(STATUS_PERIOD_MS, () -> send(rules.status(nowMs())));
    }

    @Override
    void onPowerLoss() {
        rules.losePower(nowMs());
    }

    @Override
    void onConnect() {
        if (will().isPresent()) {
            retain(onlineTopic, "true");
        }
        send(rules.greet(nowMs()));
    }

    @Override
    void onMessage(Message message) {
        if (!message.topic().equals(commandTopic)) {
            return;
        }
        JsonNode json = Json.parse(message.payload());
        if (json.path("on").isBoolean() && json.path("seq").isIntegralNumber()) {
            changed(rules.obey(command(json), nowMs()));
        }
    }

    private Command command(JsonNode json) {
        JsonNode fallback = json.path("fallback");
        return new Command(
                json.path("on").booleanValue(),
                json.path("seq").longValue(),
                json.path("lease_s").isNumber() ? duration(json, "lease_s") : null,
                fallback.isObject()
                        ? new Fallback(
                                duration(fallback, "after_s"),
                                duration(fallback, "first_in_s"),
                                duration(fallback, "run_s"))
                        : null);
    }

    private long duration(JsonNode json, String field) {
        return simulatedMs(json.path(field).doubleValue());
    }

    @Override
    void onPress(SimPump pressed, boolean on) {
        changed(rules.press(on, nowMs()));
    }

    @Override
    void onPowerChange(SimPump changed) {
        send(rules.status(nowMs()));
    }

    private void changed(Status status) {
        send(status);
        watchMeter(pump);
        awaitRules();
    }

    private void awaitRules() {
        schedule("rules", rules.dueMs(), atMs -> {
            Status status = rules.advance(atMs);
            if (status != null) {
                changed(status);
            } else {
                awaitRules();
            }
        });
    }

    /** Written by hand, as the one message that a load test sends by the ten thousand; it holds no free text. */
    private void send(Status status) {
        StringBuilder json = new StringBuilder(80).append("{\"on\":").append(status.on());
        if (metered) {
            json.append(",\"power_w\":").append(status.powerW());
        }
        if (status.seq() != null) {
            json.append(",\"seq\":").append(status.seq());
        }
        if (status.cause() != null) {
            json.append(",\"cause\":\"").append(status.cause().label()).append('"');
        }
        json.append(",\"uptime_s\":").append(uptimeRealSeconds());
        publish(statusTopic, json.append('}'));
    }
}
