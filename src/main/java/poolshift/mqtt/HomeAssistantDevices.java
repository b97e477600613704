package poolshift.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HexFormat;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Mode;
import poolshift.control.api.Reason;
import poolshift.model.GridEvent;
import poolshift.model.Group;
import poolshift.model.Pump;
import poolshift.wire.Json;
import poolshift.wire.Message;

/** The fleet, each group and each pump in the words of Home Assistant's device discovery. No user's text enters a template. */
final class HomeAssistantDevices {
    /** Home Assistant refuses to show a limit above the number's maximum, so this is the gateway's own. */
    private static final int MAX_LIMIT_KW = 1_000_000_000;

    private final MqttSettings settings;
    private final String fleetId;

    HomeAssistantDevices(MqttSettings settings) {
        this.settings = settings;
        fleetId = escaped(settings.prefix()) + "__fleet";
    }

    /** @param eventId of the event that {@code state/fleet} names, if there is one */
    Message fleet(@Nullable String eventId) {
        String name = settings.prefix().equals("poolshift") ? "Poolshift" : "Poolshift " + settings.prefix();
        Device fleet = new Device(fleetId, name, "Fleet", "state/fleet");
        fleet.measure("target_kw", "Target", "power", "kW");
        fleet.measure("planned_kw", "Planned load", "power", "kW");
        fleet.measure("load_kw", "Load", "power", "kW");
        fleet.measure("generation_kw", "Generation", "power", "kW");
        fleet.measure("temperature_c", "Air temperature", "temperature", "°C");
        fleet.count("pumps", "Pumps");
        fleet.count("pumps_on", "Pumps on");
        fleet.count("pumps_online", "Pumps online");
        fleet.count("pumps_at_risk", "Pumps at risk");
        fleet.count("alerts", "Open alerts");
        fleet.flag("problem", "Problem", "problem", "value_json.alerts > 0");
        fleet.flag("frost", "Frost", "cold", "value_json.frost");
        fleet.field("number", "limit_kw", "Limit")
                .put("command_topic", settings.topic("control/limit"))
                .put("device_class", "power")
                .put("unit_of_measurement", "kW")
                .put("mode", "box")
                .put("min", 0)
                .put("max", MAX_LIMIT_KW)
                .put("step", 0.1);
        fleet.field("sensor", "limit_until", "Limit ends").put("device_class", "timestamp");
        fleet.button("lift_limit", "Lift limit", "control/limit", "none");
        fleet.count("events", "Events");
        fleet.field("sensor", "event", "Event");
        fleet.field("sensor", "event_state", "Event state");
        fleet.field("sensor", "event_start", "Event starts").put("device_class", "timestamp");
        fleet.field("sensor", "event_end", "Event ends").put("device_class", "timestamp");
        // A button has one topic, so it is announced anew for each event, and its name says which.
        ObjectNode cancel = fleet.button(
                "cancel_event",
                eventId == null ? "Cancel event" : "Cancel event " + eventId,
                "control/event/" + Objects.requireNonNullElse(eventId, GridEvent.LIMIT_ID),
                "cancel");
        onlyWhile(cancel, "state/fleet", "value_json.events > 0");
        return fleet.announcement();
    }

    Message group(Group of) {
        Device group = new Device(idOf(of), of.path(), "Group of pumps", StateTopics.topicOf(of));
        group.config.withObjectProperty("device").put("via_device", fleetId);
        group.measure("load_kw", "Load", "power", "kW");
        group.measure("planned_kw", "Planned load", "power", "kW");
        group.measure("limit_kw", "Limit", "power", "kW");
        group.count("pumps_on", "Pumps on");
        return group.announcement();
    }

    Message noGroup(Group group) {
        return Message.retained(topicOf(idOf(group)), "");
    }

    Message pump(Pump of) {
        String state = "state/pump/" + of.id();
        String control = "control/pump/" + of.id();
        Device pump = new Device(idOf(of.id()), of.name(), "Pool pump", state);
        pump.config.withObjectProperty("device").put("via_device", fleetId);
        whileInReach(pump.flag("on", "Running", "running", "value_json.on"), state);
        whileInReach(pump.measure("power_w", "Power", "power", "W"), state);
        pump.flag("online", "Connection", "connectivity", "value_json.online").put("entity_category", "diagnostic");
        pump.flag("at_risk", "Hours at risk", "problem", "value_json.at_risk");
        pump.flag("dry_run", "Dry run", "problem", "value_json.reason == '" + Reason.DRY_RUN.label() + "'");
        pump.measure("hours_done", "Run today", "duration", "h");
        pump.measure("hours_due", "Due today", "duration", "h");
        pump.measure("short_hours", "Short today", "duration", "h");
        pump.field("sensor", "explanation", "Explanation");
        pump.field("sensor", "next_change", "Next change").put("device_class", "timestamp");
        ArrayNode reasons = pump.field("sensor", "reason", "Reason")
                .put("device_class", "enum")
                .putArray("options");
        for (Reason reason : Reason.values()) {
            reasons.add(reason.label());
        }
        ArrayNode modes = pump.field("select", "mode", "Mode")
                .put("command_topic", settings.topic(control))
                .putArray("options");
        for (Mode mode : Mode.values()) {
            modes.add(mode.label());
        }
        // A pump stopped as dry is still in auto, so the select offers no change that would clear the stop.
        pump.button("auto", "Back to auto", control, Mode.AUTO.label());
        return pump.announcement();
    }

    Message noFleet() {
        return Message.retained(topicOf(fleetId), "");
    }

    Message noPump(String pumpId) {
        return Message.retained(topicOf(idOf(pumpId)), "");
    }

    /** What a pump last said is not shown as true once it is out of reach. */
    private void whileInReach(ObjectNode component, String state) {
        onlyWhile(component, state, "value_json.online");
    }

    private void onlyWhile(ObjectNode component, String state, String condition) {
        whileGatewayIsOnline(component.put("availability_mode", "all"))
                .addObject()
                .put("topic", settings.topic(state))
                .put("value_template", "{{ 'online' if " + condition + " else 'offline' }}");
    }

    private ArrayNode whileGatewayIsOnline(ObjectNode config) {
        ArrayNode conditions = config.putArray("availability");
        conditions.addObject().put("topic", settings.topic("state/online"));
        return conditions;
    }

    private String idOf(String pumpId) {
        return escaped(settings.prefix()) + "__pump__" + escaped(pumpId);
    }

    private String idOf(Group group) {
        return escaped(settings.prefix()) + "__group__" + escaped(group.path());
    }

    private static String topicOf(String deviceId) {
        return "homeassistant/device/" + deviceId + "/config";
    }

    /** Keeps letters, digits and hyphens, and writes any other byte as {@code _2e}, so {@code __} can join parts. */
    private static String escaped(String text) {
        StringBuilder id = new StringBuilder();
        for (byte each : text.getBytes(UTF_8)) {
            boolean plain = each == '-' || (each > 0 && Character.isLetterOrDigit(each));
            id.append(plain ? Character.toString(each) : "_" + HexFormat.of().toHexDigits(each));
        }
        return id.toString();
    }

    /** One announcement in the making. Its components inherit its state topic, QoS and availability. */
    private final class Device {
        private final String id;
        private final ObjectNode config = Json.newObject();

        Device(String id, String name, String model, String state) {
            this.id = id;
            config.putObject("device")
                    .put("name", name)
                    .put("model", model)
                    .putArray("identifiers")
                    .add(id);
            config.putObject("origin").put("name", "Poolshift");
            config.put("state_topic", settings.topic(state)).put("qos", 1);
            whileGatewayIsOnline(config);
        }

        /** A null is rendered as {@code None}, which Home Assistant takes for unknown. */
        ObjectNode field(String platform, String field, String name) {
            return component(platform, field, name).put("value_template", "{{ value_json." + field + " }}");
        }

        ObjectNode count(String field, String name) {
            return field("sensor", field, name).put("state_class", "measurement");
        }

        ObjectNode measure(String field, String name, String deviceClass, String unit) {
            return count(field, name).put("device_class", deviceClass).put("unit_of_measurement", unit);
        }

        ObjectNode flag(String key, String name, String deviceClass, String condition) {
            return component("binary_sensor", key, name)
                    .put("device_class", deviceClass)
                    .put("value_template", "{{ 'ON' if " + condition + " else 'OFF' }}");
        }

        ObjectNode button(String key, String name, String control, String payload) {
            return component("button", key, name)
                    .put("command_topic", settings.topic(control))
                    .put("payload_press", payload);
        }

        private ObjectNode component(String platform, String key, String name) {
            return config.withObjectProperty("components")
                    .putObject(key)
                    .put("platform", platform)
                    .put("unique_id", id + "__" + key)
                    .put("name", name);
        }

        Message announcement() {
            return new Message(topicOf(id), Json.bytes(config), true);
        }
    }
}
