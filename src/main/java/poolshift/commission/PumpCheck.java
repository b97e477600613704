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
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Input;
import poolshift.device.DeviceTopics;
import poolshift.device.Devices;
import poolshift.device.Router;
import poolshift.model.BadInput;
import poolshift.model.DeviceKind;
import poolshift.model.Pump;
import poolshift.wire.Message;

/** Whether each pump is there, heard through the gateway's own dialects. They are only ever told to ask. */
public final class PumpCheck {
    private static final class Signs {
        final Set<Finding> risks = new LinkedHashSet<>();

        /** Then its retained state is all that there is to go by. */
        boolean cannotBeAsked;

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

    private PumpCheck(List<Pump> fleet, DeviceTopics topics, Consumer<Message> questions) {
        this.fleet = fleet;
        this.topics = topics;
        devices = new Devices(topics.prefix(), topics.zigbeeBase(), this::note, questions);
        devices.serve(fleet);
        settings = new RiskySettings(topics, router, this::risk);
        for (Pump pump : fleet) {
            signs.put(pump.id(), new Signs());
            signsOf(pump.id()).cannotBeAsked = kind(pump) == DeviceKind.ESPHOME || kind(pump) == DeviceKind.NJSPC;
            settings.watch(pump);
        }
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
        } else if (input instanceof Input.Remembered old && signsOf(old.pumpId()).cannotBeAsked) {
            signsOf(old.pumpId()).on = old.on();
        }
    }

    private void risk(Finding finding) {
        signsOf(Objects.requireNonNull(finding.pumpId())).risks.add(finding);
    }

    private boolean hasHeardAll() {
        return fleet.stream().allMatch(pump -> kind(pump) == DeviceKind.COAP || isReachable(pump));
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
            String setting = kind(pump).leaseSetting();
            if (setting != null) {
                findings.add(Finding.ofPump(
                        WARNING,
                        pump.id(),
                        "It takes no lease, and runs on if the gateway falls silent.",
                        "Unless you have, " + setting + "."));
            }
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
        } else if (isReachable(pump)) {
            String state = of.on == null ? "" : of.on ? ", and on" : ", and off";
            return Finding.ofPump(OK, id, "The " + where + " is online" + state + ".", null);
        } else if (Objects.equals(of.online, false)) {
            return Finding.ofPump(
                    FAULT,
                    id,
                    "The " + where + " has gone offline.",
                    "Check its power and network" + (kind(pump) == DeviceKind.ZIGBEE2MQTT ? ", and the bridge." : "."));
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

    private Signs signsOf(String pumpId) {
        return Objects.requireNonNull(signs.get(pumpId));
    }

    private static DeviceKind kind(Pump pump) {
        return pump.device().kind();
    }
}
