package poolshift.device;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import poolshift.model.BadInput;

/**
 * One relay of a Zigbee device, as {@code bridge/devices} describes it.
 *
 * @param channel the end of its state's key, as {@code l1} of {@code state_l1}; empty for none
 * @param powerKey empty if no meter is its own
 */
public record ZigbeeOutlet(String channel, boolean tellsState, String powerKey, boolean tellsPower, Timer timer) {
    /** The list takes some kilobytes for each device. */
    public static final int MAX_LIST_BYTES = 16 << 20;

    static final long LONGEST_COUNTDOWN_S = 43_200;

    private static final int SETTABLE = 2;
    private static final int GETTABLE = 4;
    private static final ObjectMapper MAPPER = new ObjectMapper();

    public enum Timer {
        ON_TIME,
        /** Tuya's. It toggles the relay, and any order to switch cancels it. */
        COUNTDOWN,
        /** It is sent {@code on_time}, which does no harm, but the bridge gives no sign that it takes it. */
        DOUBTFUL,
        NONE
    }

    /** For a device that the bridge has not described. */
    static ZigbeeOutlet assumed(String channel) {
        return new ZigbeeOutlet(channel, true, key("power", channel), true, Timer.DOUBTFUL);
    }

    static String key(String name, String channel) {
        return channel.isEmpty() ? name : name + "_" + channel;
    }

    /** The outlets of each device that has any, by its friendly name. It holds one device's JSON at a time. */
    public static Map<String, List<ZigbeeOutlet>> read(byte[] list) {
        if (list.length > MAX_LIST_BYTES) {
            throw new BadInput("the list of devices is larger than " + (MAX_LIST_BYTES >> 20) + " MB");
        }
        Map<String, List<ZigbeeOutlet>> byName = new LinkedHashMap<>();
        try (MappingIterator<JsonNode> devices =
                MAPPER.readerFor(JsonNode.class).readValues(list)) {
            while (devices.hasNextValue()) {
                JsonNode device = Objects.requireNonNullElse(devices.nextValue(), MissingNode.getInstance());
                List<ZigbeeOutlet> outlets = outletsOf(device.path("definition"));
                if (!outlets.isEmpty() && !device.path("disabled").asBoolean()) {
                    byName.put(device.path("friendly_name").asText(), outlets);
                }
            }
        } catch (IOException e) {
            throw new BadInput("the list of devices is not valid JSON");
        }
        return byName;
    }

    /** A thermostat's switches, and any whose key is not a state, are settings. */
    private static List<ZigbeeOutlet> outletsOf(JsonNode definition) {
        JsonNode exposes = definition.path("exposes");
        if (having(exposes, "type", "climate").findAny().isPresent()) {
            return List.of();
        }
        List<JsonNode> states = having(exposes, "type", "switch")
                .flatMap(relay -> relay.path("features").valueStream())
                .filter(state -> state.path("property").asText().matches("state(_.+)?"))
                .toList();
        return states.stream()
                .map(state -> outlet(state, definition, states.size() == 1))
                .toList();
    }

    private static ZigbeeOutlet outlet(JsonNode state, JsonNode definition, boolean alone) {
        String channel = state.path("property").asText().replaceFirst("^state_?", "");
        JsonNode exposes = definition.path("exposes");
        JsonNode power = exposed(exposes, key("power", channel));
        power = power.isMissingNode() && alone ? exposed(exposes, "power") : power;
        return new ZigbeeOutlet(
                channel,
                can(GETTABLE, state),
                power.path("property").asText(),
                can(GETTABLE, power),
                timer(state, exposed(exposes, key("countdown", channel)), definition));
    }

    /**
     * The list does not name {@code on_time}, so it is told by the marks of the standard's converter. Of the many kinds
     * of countdown, which differ in unit and in what they do, only one has a documented meaning.
     */
    private static Timer timer(JsonNode state, JsonNode countdown, JsonNode definition) {
        if (!can(GETTABLE, state)) {
            return Timer.NONE;
        }
        if (can(SETTABLE, countdown)
                && countdown.path("value_max").asLong() == LONGEST_COUNTDOWN_S
                && (can(GETTABLE, countdown)
                        || countdown.path("description").asText().startsWith("Toggle"))) {
            return Timer.COUNTDOWN;
        }
        return having(definition.path("options"), "name", "state_action")
                        .findAny()
                        .isPresent()
                ? Timer.ON_TIME
                : Timer.DOUBTFUL;
    }

    private static JsonNode exposed(JsonNode exposes, String key) {
        return having(exposes, "property", key).findFirst().orElse(MissingNode.getInstance());
    }

    private static Stream<JsonNode> having(JsonNode list, String field, String value) {
        return list.valueStream().filter(entry -> entry.path(field).asText().equals(value));
    }

    private static boolean can(int access, JsonNode feature) {
        return (feature.path("access").asInt() & access) != 0;
    }
}
