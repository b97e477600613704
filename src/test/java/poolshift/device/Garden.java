package poolshift.device;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import org.eclipse.paho.client.mqttv3.MqttTopic;
import poolshift.control.Controller;
import poolshift.control.Notebook;
import poolshift.control.Rig;
import poolshift.control.api.Input;
import poolshift.control.api.Moment;
import poolshift.control.api.PumpView;
import poolshift.control.api.Step;
import poolshift.model.BadInput;
import poolshift.model.Pump;
import poolshift.plan.Policy;
import poolshift.sim.device.DeviceSettings;
import poolshift.sim.device.Message;
import poolshift.sim.device.PoolCondition;
import poolshift.sim.device.SimDevice;
import poolshift.sim.pump.Cause;
import poolshift.sim.pump.Run;
import poolshift.sim.pump.SimPump;

/** The real controller and dialects, the simulator's relays, and a broker in memory, on a simulated clock. */
final class Garden {
    private static final long MIDNIGHT_MS =
            Instant.parse("2024-06-21T00:00:00Z").toEpochMilli();
    private static final long DAY_MS = Duration.ofDays(1).toMillis();
    private static final long LATENCY_MS = 2;

    private record Due(long timeMs, long order, Runnable action) {}

    /** All that the gateway published, and all that the dialects told the controller. */
    final List<Message> published = new ArrayList<>();

    final List<Input> events = new ArrayList<>();
    final List<String> warnings = new ArrayList<>();

    private final PriorityQueue<Due> agenda =
            new PriorityQueue<>(Comparator.comparingLong(Due::timeMs).thenComparingLong(Due::order));
    private final Map<String, Message> retained = new LinkedHashMap<>();
    private final Map<List<Object>, Long> matchCounts = new HashMap<>();
    private final Set<SimDevice> connected = new HashSet<>();
    private final List<SimDevice> relays;
    private final Notebook store = new Notebook();
    private final DeviceSettings settings;
    private Controller controller;
    private Devices devices;
    private boolean brownsOut;
    private boolean gatewayConnected;
    private long nowMs = MIDNIGHT_MS + Duration.ofHours(9).toMillis();
    private long nextStepMs;
    private long order;

    /** At 09:00, with the relays on the broker and the gateway about to join them. */
    Garden(List<Pump> fleet, DeviceSettings settings) {
        relays = poolshift.sim.device.Devices.of(fleet, settings);
        relays.forEach(this::connect);
        this.settings = settings;
        restart(fleet);
    }

    /** The gateway is killed, and starts on what it stored. */
    Garden restart(List<Pump> fleet) {
        gatewayConnected = false;
        controller =
                new Controller(Rig.settings(ZoneOffset.UTC, 15, Policy.EDP_PLUS, 1), fleet, store.saved(), moment());
        devices = new Devices(settings.prefix(), settings.zigbeeBase(), this::hear, this::publish, warnings::add);
        after(1000, this::connectGateway);
        return step(new Input.BrokerLink(false));
    }

    Garden kill() {
        gatewayConnected = false;
        controller = null;
        return this;
    }

    Garden edit(List<Pump> fleet, boolean whileDown) {
        return whileDown ? restart(fleet) : step(new Input.FleetChanged(fleet));
    }

    /** Until the clock next shows this time. */
    Garden until(String clock) {
        long thenMs = nowMs + Math.floorMod(timeMs(clock) - nowMs, DAY_MS);
        while (nowMs < thenMs) {
            long nextMs = Math.min(
                    nextStepMs, agenda.isEmpty() ? thenMs : agenda.peek().timeMs());
            for (SimDevice relay : relays) {
                nextMs = Math.min(nextMs, relay.dueMs());
            }
            nowMs = Math.max(nowMs, Math.min(nextMs, thenMs));
            relays.forEach(relay -> fromRelay(relay, relay.advance(nowMs)));
            devices.tick(nowMs);
            while (!agenda.isEmpty() && agenda.peek().timeMs() <= nowMs) {
                agenda.remove().action().run();
            }
            if (nowMs >= nextStepMs) {
                step();
            }
        }
        return this;
    }

    static long timeMs(String clock) {
        return MIDNIGHT_MS + LocalTime.parse(clock).toSecondOfDay() * 1000L;
    }

    // The gateway

    Garden connectGateway() {
        gatewayConnected = true;
        retained.values().forEach(this::toGateway);
        after(2 * LATENCY_MS, () -> {
            devices.connected();
            step(new Input.BrokerLink(true));
        });
        return this;
    }

    Garden disconnectGateway() {
        gatewayConnected = false;
        return step(new Input.BrokerLink(false));
    }

    Garden step(Input... news) {
        if (controller == null) {
            nextStepMs = Long.MAX_VALUE;
            return this;
        }
        Step step = controller.step(List.of(news), moment());
        nextStepMs = nowMs + step.idleMs();
        store.save(step.changes());
        if (step.served() != null) {
            devices.serve(step.served());
        }
        step.commands().forEach(command -> devices.send(command, nowMs));
        if (step.planRequest() != null) {
            Controller asking = controller;
            after(20, () -> {
                if (controller == asking) {
                    step(step.planRequest().solve());
                }
            });
        }
        return this;
    }

    PumpView view(String id) {
        step();
        return controller.snapshot().pumps().stream()
                .filter(view -> view.pump().id().equals(id))
                .findFirst()
                .orElseThrow();
    }

    List<String> alerts() {
        step();
        return controller.snapshot().alerts().stream()
                .map(alert -> alert.kind().label())
                .toList();
    }

    /** The kinds of a pump's open alerts. */
    List<String> alerts(String id) {
        step();
        return controller.snapshot().alerts().stream()
                .filter(alert -> id.equals(alert.pumpId()))
                .map(alert -> alert.kind().label())
                .toList();
    }

    // The relays

    SimPump pump(String id) {
        return relayOf(id).pumps().stream()
                .filter(pump -> pump.id().equals(id))
                .findFirst()
                .orElseThrow();
    }

    List<Run> runs(String id) {
        return pump(id).runs(nowMs);
    }

    Garden press(String id, boolean on) {
        fromRelay(relayOf(id), relayOf(id).press(pump(id), on, nowMs));
        return this;
    }

    Garden set(PoolCondition condition, boolean holds) {
        fromRelay(relayOf("p"), relayOf("p").set(condition, holds, nowMs));
        return this;
    }

    Garden shutDown(String id) {
        fromRelay(relayOf(id), relayOf(id).shutDown(nowMs));
        return cutMains(id, true);
    }

    Garden openBreaker(String id) {
        pump(id).setBreakerOpen(true, nowMs);
        return this;
    }

    /** Leaves a message on the broker, before or after those that it has. */
    Garden retain(String topic, String payload, boolean first) {
        Map<String, Message> others = new LinkedHashMap<>(retained);
        retained.clear();
        if (first) {
            retained.put(topic, Message.retained(topic, payload));
        }
        retained.putAll(others);
        retained.put(topic, Message.retained(topic, payload));
        return this;
    }

    /** Hands the dialects a message that they must refuse. */
    Garden garble(String topic, String payload) {
        assertThatThrownBy(() -> devices.receive(poolshift.wire.Message.of(topic, payload), nowMs))
                .isInstanceOf(BadInput.class);
        return this;
    }

    /** From now on each start resets its relay before it can answer. */
    Garden brownOut() {
        brownsOut = true;
        return this;
    }

    Garden runDry(String id) {
        pump(id).setDry(true, nowMs);
        fromRelay(relayOf(id), relayOf(id).noticePower(pump(id), nowMs));
        return this;
    }

    /** @param noticed whether the broker misses it, and sends its will, before it is back */
    Garden cutMains(String id, boolean noticed) {
        SimDevice relay = relayOf(id);
        fromRelay(relay, relay.powerOff(nowMs));
        if (noticed) {
            fromRelay(relay, relay.will().stream().toList());
        }
        connected.remove(relay);
        return this;
    }

    Garden restoreMains(String id) {
        relayOf(id).powerOn(nowMs);
        connect(relayOf(id));
        return this;
    }

    private SimDevice relayOf(String id) {
        return relays.stream()
                .filter(relay ->
                        relay.pumps().stream().anyMatch(pump -> pump.id().equals(id)))
                .findFirst()
                .orElseThrow();
    }

    private void connect(SimDevice relay) {
        connected.add(relay);
        fromRelay(relay, relay.connect(nowMs));
    }

    // The broker

    private void fromRelay(SimDevice relay, List<Message> messages) {
        for (Message message : connected.contains(relay) ? messages : List.<Message>of()) {
            if (message.retained()) {
                retained.put(message.topic(), message);
            }
            toGateway(Message.of(message.topic(), message.payload()));
        }
    }

    private void toGateway(Message message) {
        long matches = devices == null ? 0 : count(List.copyOf(devices.filters()), message);
        if (matches > 1) {
            throw new AssertionError("several filters match " + message.topic());
        }
        if (gatewayConnected && matches == 1) {
            byte[] payload = message.payload().getBytes(UTF_8);
            var wire = new poolshift.wire.Message(message.topic(), payload, message.retained());
            after(LATENCY_MS, () -> receive(wire));
        }
    }

    private void receive(poolshift.wire.Message wire) {
        try {
            devices.receive(wire, nowMs);
        } catch (BadInput e) {
            // Native pumps share their filters, so one that has left the fleet is still heard.
            if (!e.getMessage().equals("the fleet has no such pump")) {
                throw e;
            }
        }
    }

    private void publish(poolshift.wire.Message wire) {
        if (wire.retained()) {
            throw new AssertionError("a retained order on " + wire.topic());
        }
        Message message = Message.of(wire.topic(), new String(wire.payload(), UTF_8));
        published.add(message);
        for (SimDevice relay : relays) {
            if (gatewayConnected && connected.contains(relay) && count(relay.subscriptions(), message) > 0) {
                after(LATENCY_MS, () -> receive(relay, message));
            }
        }
    }

    private void receive(SimDevice relay, Message message) {
        List<Message> answers = relay.receive(message, nowMs);
        if (brownsOut && relay.pumps().stream().anyMatch(SimPump::isOn)) {
            String id = relay.pumps().get(0).id();
            pump(id).switchRelay(false, Cause.BOOT, nowMs + 100);
            relay.powerOff(nowMs);
            after(1500, () -> cutMains(id, true).restoreMains(id));
        } else {
            fromRelay(relay, answers);
        }
    }

    private long count(Collection<String> filters, Message message) {
        return matchCounts.computeIfAbsent(List.of(filters, message.topic()), any -> filters.stream()
                .filter(filter -> MqttTopic.isMatched(filter, message.topic()))
                .count());
    }

    private void hear(Input event) {
        events.add(event);
        after(0, () -> step(event));
    }

    private void after(long delayMs, Runnable action) {
        agenda.add(new Due(nowMs + delayMs, order++, action));
    }

    private Moment moment() {
        return new Moment(nowMs, nowMs);
    }
}
