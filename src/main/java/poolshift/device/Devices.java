package poolshift.device;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.function.Consumer;
import poolshift.control.api.Command;
import poolshift.control.api.Input;
import poolshift.model.Device;
import poolshift.model.DeviceKind;
import poolshift.model.Pump;
import poolshift.wire.Json;
import poolshift.wire.Message;

/** Speaks to every MQTT pump of a fleet in its own dialect. Its caller lets one thread in at a time. */
public final class Devices {
    /** At each tick. Mosquitto drops what exceeds 1,000 queued messages, and each question has several answers. */
    private static final int ASKED_AT_ONCE = 100;

    private static final int TURNS_FOR_LIST = 4;

    private final Queue<Dialect> unasked = new ArrayDeque<>();
    private final DeviceTopics topics;
    private final DialectContext context;
    private final NativePumps nativePumps;
    private final ZigbeeBridge zigbeeBridge;
    private int turnsWaited;
    private Map<String, Dialect> relays = Map.of();
    private Map<String, Dialect> relayOfPump = Map.of();
    private Router router = new Router();

    /**
     * @param inputs takes what the devices report
     * @param outbox takes what is to be published: commands, and questions that a message gave rise to
     * @param warnings takes a sentence for each pump that turns out to have no lease
     */
    public Devices(
            String prefix,
            String zigbeeBase,
            Consumer<Input> inputs,
            Consumer<Message> outbox,
            Consumer<String> warnings) {
        topics = new DeviceTopics(prefix, zigbeeBase);
        context = new DialectContext(inputs, outbox);
        nativePumps = new NativePumps(context, prefix);
        zigbeeBridge = new ZigbeeBridge(topics, warnings);
        serve(List.of());
    }

    /** Takes a new fleet. What is known of the pumps that stay is kept. */
    public void serve(List<Pump> fleet) {
        Map<String, Dialect> kept = new LinkedHashMap<>();
        Map<Dialect, Map<String, String>> pumpsByChannel = new LinkedHashMap<>();
        relayOfPump = new HashMap<>();
        for (Pump pump : fleet) {
            Device device = pump.device();
            if (!device.kind().isNative()) {
                Dialect relay = kept.computeIfAbsent(
                        device.kind() + " " + topics.root(device),
                        key -> relays.containsKey(key) ? relays.get(key) : dialectOf(device));
                pumpsByChannel
                        .computeIfAbsent(relay, any -> new LinkedHashMap<>())
                        .put(device.channel(), pump.id());
                relayOfPump.put(pump.id(), relay);
            }
        }
        relays = kept;
        unasked.removeIf(relay -> !pumpsByChannel.containsKey(relay));
        router = new Router();
        nativePumps.serve(fleet, router);
        pumpsByChannel.forEach((relay, pumps) -> relay.serve(pumps, router));
        zigbeeBridge.serve(relays.values(), router);
    }

    private Dialect dialectOf(Device device) {
        String root = topics.root(device);
        return switch (device.kind()) {
            case TASMOTA -> new Tasmota(context, root);
            case SHELLY -> new Shelly(context, root, topics.shellySource(root));
            case SHELLY_GEN1 -> new ShellyGen1(context, root);
            case ZIGBEE2MQTT -> new Zigbee(context, root, zigbeeBridge);
            case ESPHOME -> new EspHome(context, root);
            case NJSPC -> new Njspc(context, root);
            case MQTT, COAP -> throw new IllegalArgumentException(device + " is no relay");
        };
    }

    /**
     * The topic filters to subscribe to. No two match the same topic. Each relay has a few of its own, so that other
     * people's devices are never heard, and so that subscribing in batches paces the retained messages.
     */
    public Set<String> filters() {
        return router.filters();
    }

    /** Any thread may ask. */
    public int maxPayloadBytes(String topic) {
        return topic.equals(topics.zigbeeDevices()) ? ZigbeeOutlet.MAX_LIST_BYTES : Json.MAX_BYTES;
    }

    /** To be called once the filters are subscribed to on a new connection. It asks, and switches nothing. */
    public void connected() {
        unasked.clear();
        unasked.addAll(relays.values());
        turnsWaited = 0;
        askSome();
    }

    /** Asks every relay for its state at once, for a caller that can take all the answers. It switches nothing. */
    public void askAll() {
        relays.values().forEach(Dialect::ask);
    }

    /** A bridge logs an error if it is asked what a model cannot tell, so its retained list is worth a short wait. */
    public boolean awaitsBridgeList() {
        return zigbeeBridge.awaitsList();
    }

    private void askSome() {
        if (!unasked.isEmpty() && awaitsBridgeList() && turnsWaited++ < TURNS_FOR_LIST) {
            return;
        }
        for (int asked = 0; asked < ASKED_AT_ONCE && !unasked.isEmpty(); asked++) {
            unasked.remove().ask();
        }
    }

    /**
     * Takes a message that matches one of the filters.
     *
     * @param nowMs real, monotonic time
     * @throws poolshift.model.BadInput if the message cannot be read, or is from no pump of the fleet
     */
    public void receive(Message message, long nowMs) {
        context.nowMs = nowMs;
        // An empty payload only clears a retained topic.
        if (message.payload().length > 0) {
            router.deliver(message);
        }
    }

    public void send(Command command, long nowMs) {
        context.nowMs = nowMs;
        Device device = command.pump().device();
        Dialect relay = relayOfPump.get(command.pump().id());
        if (device.kind() == DeviceKind.MQTT) {
            nativePumps.send(command);
        } else if (relay != null) {
            relay.send(command);
        }
    }

    /** To be called about once a second, for dialects that wait for something. */
    public void tick(long nowMs) {
        context.nowMs = nowMs;
        context.runWhatIsDue();
        askSome();
    }

    /** A sentence for each pump that would not stop by itself if the gateway fell silent. */
    public static List<String> leaseWarnings(List<Pump> fleet) {
        return fleet.stream()
                .filter(pump -> pump.device().kind().leaseSetting() != null)
                .map(pump ->
                        "%s (%s) has no timer that the gateway can set, and runs on if the gateway falls silent: %s."
                                .formatted(
                                        pump.id(),
                                        pump.device().kind().label(),
                                        pump.device().kind().leaseSetting()))
                .toList();
    }
}
