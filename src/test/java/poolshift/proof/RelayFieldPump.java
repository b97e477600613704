package poolshift.proof;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.paho.client.mqttv3.MqttTopic;
import poolshift.control.api.Command;
import poolshift.control.api.Input;
import poolshift.device.Devices;
import poolshift.device.Model;
import poolshift.model.DeviceKind;
import poolshift.model.Pump;
import poolshift.sim.device.DeviceSettings;
import poolshift.sim.device.Message;
import poolshift.sim.device.PoolCondition;
import poolshift.sim.device.SimDevice;
import poolshift.sim.pump.SimPump;

/** One of the simulator's relays, and the gateway's real dialect for it. Over MQTT its messages keep their order. */
final class RelayFieldPump extends FieldPump {
    private static final long LEAST_PERIOD_MS = 5 * Scenario.MINUTE;

    private final SimDevice relay;
    /** A Zigbee plug's bridge, which is always in reach of the broker. */
    private final List<SimDevice> bridges;

    private final Map<String, Message> retained = new LinkedHashMap<>();
    private final Map<String, Boolean> subscribed = new HashMap<>();
    private Devices dialect;
    private long madeMs;
    private long alarmMs;
    private long lastUpMs;
    private long lastDownMs;

    static RelayFieldPump of(World world, Pump pump, Model model) {
        DeviceSettings settings = new DeviceSettings(
                "poolshift",
                "zigbee2mqtt",
                1,
                world.scenario.seed(),
                LEAST_PERIOD_MS,
                Map.of(pump.id(), model.quirks()));
        return new RelayFieldPump(world, poolshift.sim.device.Devices.of(List.of(pump), settings));
    }

    private RelayFieldPump(World world, List<SimDevice> devices) {
        super(world, devices.get(0).pumps().get(0));
        relay = devices.get(0);
        bridges = devices.subList(1, devices.size());
        facts.metered = true;
        facts.tellsUptime = row.device().kind() == DeviceKind.TASMOTA;
    }

    void set(PoolCondition condition, long lengthMs) {
        during(facts.spellsOf(condition), lengthMs, holds -> fromRelay(relay.set(condition, holds, world.nowMs())));
    }

    /** Its software is stopped on purpose, so its will follows at once. */
    void restart(long lengthMs) {
        fromRelay(relay.shutDown(world.nowMs()));
        if (connected) {
            leaveWill();
        }
        powerCut(lengthMs);
    }

    @Override
    void losePower() {
        relay.powerOff(world.nowMs());
    }

    @Override
    void boot() {
        relay.powerOn(world.nowMs());
        setAlarm();
    }

    @Override
    void greet() {
        if (retained.isEmpty()) {
            bridges.forEach(bridge -> bridge.connect(world.nowMs()).forEach(this::toBroker));
        }
        fromRelay(relay.connect(world.nowMs()));
    }

    @Override
    void leaveWill() {
        relay.will().ifPresent(this::toBroker);
    }

    @Override
    void flipSwitch() {
        fromRelay(relay.press(motor, !motor.isOn(), world.nowMs()));
    }

    /** The simulator's meters do not lie, so this reading passes the dialect by. */
    @Override
    void readMeter() {
        double powerW = motor.readMeterW(world.nowMs()) * meterError;
        if (connected && reachesGateway()) {
            tell(new Input.Power(servedId(), powerW), world.nowMs());
        }
    }

    private String servedId() {
        return world.host.servedAs(row).id();
    }

    @Override
    void forgetRetained() {
        retained.clear();
    }

    @Override
    void serve(List<Pump> fleet, boolean afresh) {
        if (afresh) {
            dialect = new Devices("poolshift", "zigbee2mqtt", this::fromDialect, this::toRelay, warning -> {});
        }
        boolean wasServed = dialect.filters().stream().anyMatch(filter -> !filter.startsWith("poolshift/pump/"));
        dialect.serve(fleet.stream()
                .filter(pump -> pump.relayKey().equals(row.relayKey()))
                .toList());
        subscribed.clear();
        if (!wasServed && !afresh) {
            retained.values().forEach(this::toGateway);
        }
    }

    @Override
    void gatewayConnected() {
        retained.values().forEach(this::toGateway);
        dialect.connected();
    }

    @Override
    void send(Command command) {
        dialect.send(command, world.nowMs());
    }

    private void fromDialect(Input input) {
        long thenMs = madeMs;
        world.agenda.after(0, () -> tell(input, thenMs));
    }

    private void toRelay(poolshift.wire.Message wire) {
        Message message = Message.of(wire.topic(), new String(wire.payload(), UTF_8));
        long sentMs = world.nowMs();
        long session = sessions;
        if (connected && !isLost()) {
            lastDownMs = arrivalMs(lastDownMs);
            world.agenda.at(lastDownMs, () -> {
                if (connected && sessions == session) {
                    fromRelay(relay.advance(world.nowMs()));
                    lastCommandDelayMs = world.nowMs() - sentMs;
                    fromRelay(relay.receive(message, world.nowMs()));
                }
            });
        }
    }

    private void fromRelay(List<Message> messages) {
        if (connected) {
            messages.forEach(this::toBroker);
        }
        setAlarm();
    }

    private void toBroker(Message message) {
        if (message.retained()) {
            retained.put(message.topic(), message);
        }
        toGateway(Message.of(message.topic(), message.payload()));
    }

    private void toGateway(Message message) {
        if (isLost()) {
            return;
        }
        long thenMs = world.nowMs();
        lastUpMs = arrivalMs(lastUpMs);
        world.agenda.at(lastUpMs, () -> {
            if (reachesGateway() && subscribed.computeIfAbsent(message.topic(), this::isSubscribed)) {
                madeMs = thenMs;
                dialect.tick(world.nowMs());
                dialect.receive(
                        new poolshift.wire.Message(
                                message.topic(), message.payload().getBytes(UTF_8), message.retained()),
                        world.nowMs());
            }
        });
    }

    private boolean isSubscribed(String topic) {
        return dialect.filters().stream().anyMatch(filter -> MqttTopic.isMatched(filter, topic));
    }

    /** In noise a sixth of the messages overflow the broker's queue, and a tenth hold the others up. */
    private boolean isLost() {
        return world.nowMs() < noisyUntilMs && world.random.nextInt(6) == 0;
    }

    private long arrivalMs(long notBeforeMs) {
        boolean late = world.nowMs() < noisyUntilMs && world.random.nextInt(10) == 0;
        return Math.max(notBeforeMs, world.nowMs() + (late ? world.random.nextLong(LATEST_MESSAGE_MS) : LATENCY_MS));
    }

    private void setAlarm() {
        long dueMs = relay.dueMs();
        if (dueMs != SimPump.NEVER && (dueMs < alarmMs || alarmMs <= world.nowMs())) {
            alarmMs = dueMs;
            world.agenda.at(dueMs, () -> {
                if (alarmMs == dueMs) {
                    fromRelay(relay.advance(world.nowMs()));
                }
            });
        }
    }
}
