package poolshift.commission;

import static java.nio.charset.StandardCharsets.UTF_8;
import static poolshift.device.Router.levelFromEnd;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import poolshift.device.DeviceTopics;
import poolshift.device.Router;
import poolshift.model.Device;
import poolshift.model.DeviceKind;
import poolshift.wire.Json;
import poolshift.wire.Message;

/** Collects the relays that announce themselves on a broker. Its only messages ask devices to say who they are. */
public final class Discovery {
    private static final int MAX_RELAYS = 100_000;
    /** How many levels a prefix of someone's own choosing may have. */
    private static final int DEEPEST_PREFIX = 3;

    private static final Pattern ESPHOME_COMMAND = Pattern.compile("(.+)/switch/([^/]+)/command");

    private final DeviceTopics topics;
    private final Consumer<Message> questions;
    private final Router router = new Router();
    private final Set<String> askedPrefixes = new HashSet<>();
    private final Map<Device, Discovered> found = new TreeMap<>(
            Comparator.comparing(Device::kind).thenComparing(Device::address).thenComparing(Device::channel));

    private Discovery(DeviceTopics topics, Consumer<Message> questions) {
        this.topics = topics;
        this.questions = questions;
        router.on(topics.prefix() + "/pump/+/online", this::nativePump);
        router.on(topics.prefix() + "/pump/+/status", this::nativePump);
        router.on("tasmota/discovery/+/config", this::tasmota);
        router.on("shellies/+/relay/+", this::shellyGen1);
        router.on(topics.zigbeeDevices(), this::zigbee);
        router.on("homeassistant/switch/+/+/config", this::espHomeConfig);
        for (int depth = 1; depth <= DEEPEST_PREFIX; depth++) {
            String any = "+/".repeat(depth);
            router.on(any + "online", this::maybeShelly);
            router.on(topics.shellySource(any + "rpc"), this::shellyStatus);
            router.on(any + "switch/+/state", this::espHomeState);
            router.on(any + "state/circuits/+/+", this::circuit);
            router.on(any + "state/features/+/+", this::circuit);
            router.on(any + "state/circuits/+/+/lightingTheme", this::light);
        }
    }

    /** Each relay that was heard of in the time given. */
    public static Map<Device, Discovered> listen(
            BrokerProbe probe, DeviceTopics topics, Duration length, Consumer<String> warnings) {
        Discovery discovery = new Discovery(topics, probe::ask);
        List<String> refused = probe.subscribe(discovery.router.filters());
        if (!refused.isEmpty()) {
            warnings.accept("the broker does not let this user subscribe to " + String.join(", ", refused));
        }
        // The first Shellys retain nothing, and would report only every 30 s.
        probe.ask(Message.of("shellies/command", "update"));
        probe.listen(length, discovery::receive, () -> false);
        return discovery.found;
    }

    private void receive(Message message) {
        if (message.payload().length > 0) {
            router.deliver(message);
        }
    }

    private void add(DeviceKind kind, String address, String channel, String name) {
        add(new Device(kind, address, channel), new Discovered(name, null));
    }

    private void add(Device device, Discovered said) {
        if (found.size() < MAX_RELAYS) {
            found.merge(device, said, Discovered::and);
        }
    }

    private void nativePump(Message message) {
        add(DeviceKind.MQTT, levelFromEnd(message, 1), "", "");
    }

    private void tasmota(Message message) {
        JsonNode config = Loose.json(message);
        String topic = config.path("t").asText();
        String mac = config.path("mac").asText();
        String template = config.path("ft")
                .asText("%prefix%/%topic%/")
                .replace("%topic%", topic)
                .replace("%hostname%", config.path("hn").asText())
                .replace("%id%", mac.substring(Math.max(0, mac.length() - 6)))
                .replaceAll("/$", "");
        String address = template.equals("%prefix%/" + topic) ? topic : template;
        JsonNode relays = config.path("rl");
        for (int index = 0; index < relays.size(); index++) {
            // 2 is a light, and 3 a shutter.
            if (relays.path(index).asInt() == 1) {
                String name =
                        config.path("fn").path(index).asText(config.path("dn").asText(""));
                add(DeviceKind.TASMOTA, address, Integer.toString(index + 1), name);
            }
        }
    }

    /** A later Shelly's prefix shows only in its retained {@code online}. Whatever else has one will not answer. */
    private void maybeShelly(Message message) {
        String prefix = withoutLast(message, 1);
        boolean online = new String(message.payload(), UTF_8).equals("true");
        if (online
                && !prefix.startsWith(topics.prefix() + "/")
                && askedPrefixes.size() < MAX_RELAYS
                && askedPrefixes.add(prefix)) {
            JsonNode call = Json.newObject()
                    .put("id", "discover")
                    .put("src", topics.shellySource(prefix))
                    .put("method", "Shelly.GetStatus");
            questions.accept(new Message(prefix + "/rpc", Json.bytes(call), false));
        }
    }

    private void shellyStatus(Message message) {
        String prefix =
                withoutLast(message, 1).substring(topics.shellySource("").length());
        for (Map.Entry<String, JsonNode> component :
                Loose.json(message).path("result").properties()) {
            if (component.getKey().startsWith("switch:")) {
                add(DeviceKind.SHELLY, prefix, component.getKey().substring("switch:".length()), "");
            }
        }
    }

    /** Beside the relays' numbers, a Shelly 2 has {@code relay/power} and {@code relay/energy}. */
    private void shellyGen1(Message message) {
        if (levelFromEnd(message, 0).matches("\\d+")) {
            add(DeviceKind.SHELLY_GEN1, levelFromEnd(message, 2), levelFromEnd(message, 0), "");
        }
    }

    private void zigbee(Message message) {
        Loose.zigbeeOutlets(message)
                .forEach((name, outlets) ->
                        outlets.forEach(outlet -> add(DeviceKind.ZIGBEE2MQTT, name, outlet.channel(), name)));
    }

    private void espHomeConfig(Message message) {
        JsonNode config = Loose.json(message);
        Matcher command = ESPHOME_COMMAND.matcher(
                config.path("cmd_t").asText(config.path("command_topic").asText()));
        if (command.matches()) {
            String name = config.path("name").asText("");
            add(
                    DeviceKind.ESPHOME,
                    Objects.requireNonNull(command.group(1)),
                    Objects.requireNonNull(command.group(2)),
                    name);
        }
    }

    /** For a node with Home Assistant's discovery turned off. */
    private void espHomeState(Message message) {
        boolean mirrored = message.topic().toLowerCase(Locale.ROOT).startsWith("homeassistant/");
        if (!mirrored && new String(message.payload(), UTF_8).matches("ON|OFF")) {
            add(DeviceKind.ESPHOME, withoutLast(message, 3), levelFromEnd(message, 1), "");
        }
    }

    private void circuit(Message message) {
        if (Loose.json(message).has("isOn")) {
            String id = levelFromEnd(message, 1);
            String name = levelFromEnd(message, 0);
            add(
                    new Device(DeviceKind.NJSPC, withoutLast(message, 4), id),
                    new Discovered(name, id.equals("1") ? "the spa on most boards" : null));
        }
    }

    private void light(Message message) {
        add(
                new Device(DeviceKind.NJSPC, withoutLast(message, 5), levelFromEnd(message, 2)),
                new Discovered("", "a light"));
    }

    private static String withoutLast(Message message, int levels) {
        return message.topic().replaceFirst("(/[^/]*){" + levels + "}$", "");
    }
}
