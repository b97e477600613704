package poolshift.commission;

import static poolshift.commission.Finding.Level.FAULT;
import static poolshift.commission.Finding.Level.WARNING;
import static poolshift.device.DeviceTopics.tasmota;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import poolshift.device.DeviceTopics;
import poolshift.device.Router;
import poolshift.model.Pump;
import poolshift.wire.Json;
import poolshift.wire.Message;

/** Reads the settings by which a device would start or stop its pump behind the gateway's back. It changes none. */
final class RiskySettings {
    private static final String STARTS_AT_BOOT = "after a power cut it can start the pump with no lease";
    private static final Pattern VERSION = Pattern.compile("(\\d{1,3})\\.(\\d{1,3}).*");
    private static final int FIRST_WITH_TIMED_POWER = 13_004;

    private final DeviceTopics topics;
    private final Router router;
    private final Consumer<Finding> findings;
    private final List<Message> questions = new ArrayList<>();
    private final Set<String> oldTasmotas = new HashSet<>();

    RiskySettings(DeviceTopics topics, Router router, Consumer<Finding> findings) {
        this.topics = topics;
        this.router = router;
        this.findings = findings;
    }

    void watch(Pump pump) {
        String root = topics.root(pump.device());
        router.on(topics.orders(pump.device()), message -> order(pump, message));
        switch (pump.device().kind()) {
            case TASMOTA -> watchTasmota(pump, root);
            case SHELLY -> watchShelly(pump, root);
            case ZIGBEE2MQTT -> router.on(root, message -> zigbee(pump, Loose.json(message)));
            default -> {}
        }
    }

    /** What makes the watched devices tell their settings. */
    List<Message> questions() {
        return questions;
    }

    private void order(Pump pump, Message message) {
        if (message.retained() && message.payload().length > 0) {
            String topic = message.topic().replaceAll("\\p{Cc}", " ");
            findings.accept(Finding.ofPump(
                    FAULT,
                    pump.id(),
                    "An order is retained on " + topic + ", and is carried out again whenever the device reconnects.",
                    "Clear it by publishing an empty retained message there (mosquitto_pub -r -n), and stop its sender "
                            + "from retaining."));
        }
    }

    private void watchTasmota(Pump pump, String root) {
        // Without a value, each of these only reads.
        questions.add(Message.of(tasmota(root, "cmnd", "Status"), ""));
        questions.add(Message.of(tasmota(root, "cmnd", "Status"), "2"));
        questions.add(
                Message.of(tasmota(root, "cmnd", "PulseTime" + pump.device().channel()), ""));
        router.on(tasmota(root, "stat", "+"), message -> {
            JsonNode json = Loose.json(message);
            tasmotaStatus(pump, json.path("Status"));
            Matcher version =
                    VERSION.matcher(json.path("StatusFWR").path("Version").asText());
            if (version.matches()
                    && Integer.parseInt(version.group(1)) * 1000 + Integer.parseInt(version.group(2))
                            < FIRST_WITH_TIMED_POWER) {
                oldTasmotas.add(root);
                warn(
                        pump,
                        "Its firmware is older than 13.4, so its lease is PulseTime, which also limits runs by hand.",
                        "Update it if you can.");
            }
            String pulseTime = "PulseTime" + pump.device().channel();
            if (!oldTasmotas.contains(root) && json.path(pulseTime).path("Set").asInt() > 0) {
                warn(pump, "It has a " + pulseTime + ", which can cut runs short.", "Send it " + pulseTime + " 0.");
            }
        });
    }

    private void tasmotaStatus(Pump pump, JsonNode status) {
        int powerOnState = status.path("PowerOnState").asInt();
        if (powerOnState != 0) {
            warn(pump, "PowerOnState is " + powerOnState + ": " + STARTS_AT_BOOT + ".", "Send it PowerOnState 0.");
        }
        for (String setting : List.of("PowerRetain", "ButtonRetain", "SwitchRetain")) {
            if (status.path(setting).asInt() != 0) {
                warn(
                        pump,
                        setting + " is on, so the broker can hand it an old state when it reconnects.",
                        "Send it " + setting + " 0.");
            }
        }
    }

    private void watchShelly(Pump pump, String root) {
        // On the gateway's own topic, which an access list allows. It ignores an id that is no number.
        String source = topics.shellySource(root);
        String id = "doctor-" + pump.device().channel();
        ObjectNode call = Json.newObject().put("id", id).put("src", source).put("method", "MQTT.GetConfig");
        questions.add(new Message(root + "/rpc", Json.bytes(call), false));
        call.put("method", "Switch.GetConfig");
        call.putObject("params").put("id", Integer.parseInt(pump.device().channel()));
        questions.add(new Message(root + "/rpc", Json.bytes(call), false));
        router.on(source + "/rpc", message -> {
            JsonNode answer = Loose.json(message);
            if (answer.path("id").asText().equals(id)) {
                shelly(pump, answer.path("result"));
            }
        });
    }

    private void shelly(Pump pump, JsonNode config) {
        String initial = config.path("initial_state").asText("off");
        if (!initial.equals("off")) {
            warn(
                    pump,
                    "Its initial_state is " + Json.quoted(initial) + ": " + STARTS_AT_BOOT + ".",
                    "Set its action on power on to off.");
        }
        if (config.path("auto_on").asBoolean()) {
            warn(pump, "Its auto_on timer starts the pump again after each stop.", "Turn auto_on off.");
        }
        if (!config.path("rpc_ntf").asBoolean(true)) {
            warn(
                    pump,
                    "It sends no notifications, so a person at its switch goes unseen and is overruled.",
                    "Turn on its RPC status notifications over MQTT.");
        }
    }

    private void zigbee(Pump pump, JsonNode state) {
        String suffix =
                pump.device().channel().isEmpty() ? "" : "_" + pump.device().channel();
        for (String setting : List.of("power_on_behavior" + suffix, "power_outage_memory")) {
            String value = state.path(setting).asText("off");
            if (!value.equals("off") && !value.equals("false")) {
                warn(
                        pump,
                        "Its " + setting + " is " + Json.quoted(value) + ": " + STARTS_AT_BOOT + ".",
                        "Set it to off.");
            }
        }
    }

    private void warn(Pump pump, String message, String mend) {
        findings.accept(Finding.ofPump(WARNING, pump.id(), message, mend));
    }
}
