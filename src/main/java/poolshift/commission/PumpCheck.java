package poolshift.commission;

import static poolshift.commission.Finding.Level.FAULT;
import static poolshift.commission.Finding.Level.OK;
import static poolshift.commission.Finding.Level.WARNING;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.DeviceHold;
import poolshift.control.api.Input;
import poolshift.device.DeviceTopics;
import poolshift.device.Devices;
import poolshift.device.Router;
import poolshift.device.ZigbeeOutlet;
import poolshift.model.BadInput;
import poolshift.model.DeviceKind;
import poolshift.model.Pump;
import poolshift.wire.Json;
import poolshift.wire.Message;

/** Whether each pump is there, heard through the gateway's own dialects. They are only ever told to ask. */
public final class PumpCheck {
    private static final class Signs {
        final Set<Finding> risks = new LinkedHashSet<>();

        /** Then its retained state is all that there is to go by. */
        boolean cannotBeAsked;

        /** The topics on which a pool controller retains its circuit. */
        final Set<String> circuitTopics = new TreeSet<>();

        @Nullable
        DeviceHold hold;

        @Nullable
        Boolean online;

        @Nullable
        Boolean on;
    }

    private final List<Pump> fleet;
    private final Map<String, Signs> signs = new LinkedHashMap<>();
    private final List<Finding> unreadable = new ArrayList<>();
    private final Router router = new Router();
    private final DeviceTopics topics;
    private final Devices devices;
    private final RiskySettings settings;
    private Map<String, List<ZigbeeOutlet>> zigbeeOutlets = Map.of();

    private PumpCheck(List<Pump> fleet, DeviceTopics topics, Consumer<Message> questions) {
        this.fleet = fleet;
        this.topics = topics;
        devices = new Devices(topics.prefix(), topics.zigbeeBase(), this::note, questions, warning -> {});
        devices.serve(fleet);
        settings = new RiskySettings(topics, router, this::risk);
        for (Pump pump : fleet) {
            signs.put(pump.id(), new Signs());
            signsOf(pump.id()).cannotBeAsked = kind(pump) == DeviceKind.ESPHOME || kind(pump) == DeviceKind.NJSPC;
            settings.watch(pump);
            if (kind(pump) == DeviceKind.NJSPC) {
                watchCircuit(pump);
            }
        }
        if (fleet.stream().anyMatch(pump -> kind(pump) == DeviceKind.ZIGBEE2MQTT)) {
            router.on(topics.zigbeeDevices(), list -> zigbeeOutlets = Loose.zigbeeOutlets(list));
        }
    }

    private void watchCircuit(Pump pump) {
        for (String filter : DeviceTopics.njspcStates(
                topics.root(pump.device()), pump.device().channel())) {
            router.on(filter, message -> signsOf(pump.id()).circuitTopics.add(Json.quoted(message.topic())));
        }
    }

    private @Nullable ZigbeeOutlet outletOf(Pump pump) {
        return zigbeeOutlets.getOrDefault(pump.device().address(), List.of()).stream()
                .filter(outlet -> kind(pump) == DeviceKind.ZIGBEE2MQTT
                        && outlet.channel().equals(pump.device().channel()))
                .findFirst()
                .orElse(null);
    }

    private boolean isMute(Pump pump) {
        ZigbeeOutlet outlet = outletOf(pump);
        return outlet != null && !outlet.tellsState();
    }

    public static List<Finding> of(BrokerProbe probe, List<Pump> fleet, DeviceTopics topics, Duration patience) {
        PumpCheck check = new PumpCheck(fleet, topics, probe::ask);
        List<Finding> findings = new ArrayList<>();
        Set<String> filters = new LinkedHashSet<>(check.devices.filters());
        filters.addAll(check.router.filters());
        List<String> refused = probe.subscribe(filters);
        if (!refused.isEmpty()) {
            findings.add(Finding.fault(
                    BrokerCheck.SUBJECT,
                    "This user may not subscribe to " + refused.size() + " of the devices' topics, such as "
                            + refused.get(0) + ".",
                    "Add them to the broker's access list."));
        }
        // Settings first, so that a device has told them by the time that it tells its state.
        check.settings.questions().forEach(probe::ask);
        probe.listen(Duration.ofMillis(500), check::receive, () -> !check.devices.awaitsBridgeList());
        check.devices.askAll();
        probe.listen(patience, check::receive, check::hasHeardAll);
        findings.addAll(check.findings());
        return findings;
    }

    private void receive(Message message) {
        try {
            router.deliver(message);
            devices.receive(message, 0);
        } catch (BadInput e) {
            if (unreadable.size() < 20) {
                String topic = message.topic().replaceAll("\\p{Cc}", " ");
                unreadable.add(Finding.warning(
                        BrokerCheck.SUBJECT,
                        "A message on " + topic + " would be refused: " + e.getMessage() + ".",
                        null));
            }
        }
    }

    private void note(Input input) {
        if (input instanceof Input.Status status) {
            signsOf(status.pumpId()).on = status.on();
            signsOf(status.pumpId()).online = true;
        } else if (input instanceof Input.Presence presence) {
            signsOf(presence.pumpId()).online = presence.online();
        } else if (input instanceof Input.HeldByDevice held) {
            signsOf(held.pumpId()).hold = held.hold();
        } else if (input instanceof Input.Remembered old && signsOf(old.pumpId()).cannotBeAsked) {
            signsOf(old.pumpId()).on = old.on();
        }
    }

    private void risk(Finding finding) {
        signsOf(Objects.requireNonNull(finding.pumpId())).risks.add(finding);
    }

    private boolean hasHeardAll() {
        return fleet.stream().allMatch(pump -> kind(pump) == DeviceKind.COAP || isReachable(pump) || isMute(pump));
    }

    private boolean isReachable(Pump pump) {
        Signs of = signsOf(pump.id());
        return Objects.equals(of.online, true) && (of.on != null || kind(pump) == DeviceKind.MQTT);
    }

    private List<Finding> findings() {
        List<Finding> findings = new ArrayList<>(new LinkedHashSet<>(unreadable));
        for (Pump pump : fleet) {
            findings.add(reach(pump));
            findings.addAll(signsOf(pump.id()).risks);
            findings.add(LeaseCheck.of(pump, outletOf(pump)));
        }
        return findings;
    }

    private Finding reach(Pump pump) {
        Signs of = signsOf(pump.id());
        String id = pump.id();
        String where = kind(pump).label() + " device at " + pump.device().address();
        if (kind(pump) == DeviceKind.COAP) {
            return Finding.ofPump(
                    WARNING,
                    id,
                    "A CoAP pump calls the gateway, so it cannot be checked from here.",
                    "Once the gateway runs, see whether its page shows the pump online.");
        } else if (isReachable(pump) && of.circuitTopics.size() > 1) {
            return Finding.ofPump(
                    WARNING,
                    id,
                    "The " + where + " is online, but its circuit was renamed, and is retained as "
                            + String.join(" and as ", of.circuitTopics) + ".",
                    "Clear the old topic by publishing an empty retained message there (mosquitto_pub -r -n).");
        } else if (isReachable(pump)) {
            String state = of.on == null ? "" : of.on ? ", and on" : ", and off";
            return Finding.ofPump(OK, id, "The " + where + " is online" + state + "." + inCharge(of.hold), null);
        } else if (Objects.equals(of.online, false)) {
            return Finding.ofPump(
                    FAULT,
                    id,
                    "The " + where + " has gone offline.",
                    "Check its power and network" + (kind(pump) == DeviceKind.ZIGBEE2MQTT ? ", and the bridge." : "."));
        } else if (isMute(pump)) {
            return Finding.ofPump(
                    OK,
                    id,
                    "The bridge knows the " + where + ", but this model cannot be asked for its state.",
                    "Once the gateway runs, see whether its page shows the pump online.");
        } else if (of.online != null) {
            return Finding.ofPump(
                    FAULT,
                    id,
                    "The " + where + " is online, but does not report the channel '"
                            + pump.device().channel() + "'.",
                    "Check its channel against 'poolshift discover', and that this user may write to "
                            + topics.orders(pump.device()) + ".");
        } else if (kind(pump) == DeviceKind.MQTT) {
            return Finding.ofPump(
                    WARNING,
                    id,
                    "Nothing was heard under " + topics.root(pump.device())
                            + ", and only a command would make it answer.",
                    "Have it publish a retained true on its topic online, or check its id and --prefix.");
        }
        return Finding.ofPump(
                FAULT,
                id,
                "No " + where + " answered.",
                "Check its power and its MQTT settings, and its address against 'poolshift discover'.");
    }

    private static String inCharge(@Nullable DeviceHold hold) {
        return hold == null
                ? ""
                : " The gateway would leave it alone for now: its "
                        + switch (hold) {
                            case SERVICE_MODE -> "controller is in service mode.";
                            case SPA -> "spa is in use.";
                            case FREEZE -> "freeze protection is on.";
                            case COOL_DOWN -> "heater is cooling down.";
                        };
    }

    private Signs signsOf(String pumpId) {
        return Objects.requireNonNull(signs.get(pumpId));
    }

    private static DeviceKind kind(Pump pump) {
        return pump.device().kind();
    }
}
