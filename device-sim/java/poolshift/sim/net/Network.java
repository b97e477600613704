package poolshift.sim.net;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import poolshift.model.BadInput;
import poolshift.model.DeviceKind;
import poolshift.security.BrokerLogin;
import poolshift.security.Secret;
import poolshift.sim.device.DeviceSettings;
import poolshift.sim.device.Devices;
import poolshift.sim.device.Message;
import poolshift.sim.device.SimDevice;
import poolshift.sim.fault.Site;

/** Gives each device its connection, and opens and closes them all. */
public final class Network implements AutoCloseable {
    /** Paho spends three threads on a connection, so a larger fleet shares them. */
    public static final int MAX_OWN_CONNECTIONS = 300;
    /** A command for each must stay well within the 1,000 messages that Mosquitto queues for a client. */
    private static final int DEVICES_PER_SHARED_CONNECTION = 250;

    private static final int MAX_PUMP_LOGINS = 1_000;
    private static final long CLOSE_TIMEOUT_NANOS = TimeUnit.SECONDS.toNanos(2);

    private final Loop loop;
    private final GatewayWatch watch;
    private final long seed;
    /** Keeps two simulators on one broker from taking each other's connections. */
    private final String clientPrefix =
            "sim-" + Integer.toHexString(ThreadLocalRandom.current().nextInt()) + "-";

    private final List<MqttLink> links = new ArrayList<>();
    private final List<MqttDevices> groups = new ArrayList<>();
    private final List<Site> sites = new ArrayList<>();
    private final @Nullable CoapPumps coap;

    public Network(Loop loop, Access access, List<SimDevice> devices, DeviceSettings settings) {
        this.loop = loop;
        this.watch = new GatewayWatch(loop, settings.prefix());
        this.seed = settings.seed();
        List<SimDevice> overCoap = ofKind(devices, DeviceKind.COAP);
        if (access.broker() != null) {
            addMqtt(access.broker(), access, devices);
        } else if (overCoap.size() < devices.size()) {
            throw new BadInput("The fleet has MQTT devices, so it needs --broker.");
        }
        coap = overCoap.isEmpty() ? null : new CoapPumps(loop, watch, access, overCoap, settings.speed(), seed);
        if (coap != null) {
            sites.addAll(coap.sites());
        }
    }

    private static List<SimDevice> ofKind(List<SimDevice> devices, DeviceKind kind) {
        return devices.stream().filter(device -> Devices.kindOf(device) == kind).toList();
    }

    private void addMqtt(BrokerLogin login, Access access, List<SimDevice> devices) {
        // A broker that knows each pump by name turns a nameless bench away.
        if (access.pumpPasswords().isEmpty() || login.user() != null || login.certificate() != null) {
            links.add(watch.open(login, clientPrefix + "bench"));
        }
        List<SimDevice> zigbee = ofKind(devices, DeviceKind.ZIGBEE2MQTT);
        if (!zigbee.isEmpty()) {
            addGroup(login, zigbee.get(zigbee.size() - 1).will(), zigbee);
        }
        List<SimDevice> nameless = new ArrayList<>();
        for (SimDevice device : devices) {
            DeviceKind kind = Devices.kindOf(device);
            if (kind != DeviceKind.COAP && kind != DeviceKind.ZIGBEE2MQTT) {
                String id = device.pumps().get(0).id();
                Secret password = access.pumpPasswords().get(id);
                if (password == null) {
                    nameless.add(device);
                } else if (groups.size() < MAX_PUMP_LOGINS) {
                    addGroup(login.withUser(id, password), device.will(), List.of(device));
                } else {
                    throw new BadInput("At most " + MAX_PUMP_LOGINS + " pumps can each log in as themselves; play the"
                            + " rest in another process with --only, or give them all one --mqtt-user.");
                }
            }
        }
        int each = nameless.size() <= MAX_OWN_CONNECTIONS ? 1 : DEVICES_PER_SHARED_CONNECTION;
        for (int from = 0; from < nameless.size(); from += each) {
            List<SimDevice> share = nameless.subList(from, Math.min(nameless.size(), from + each));
            addGroup(login, each == 1 ? share.get(0).will() : Optional.empty(), share);
        }
    }

    private void addGroup(BrokerLogin login, Optional<Message> will, List<SimDevice> devices) {
        MqttDevices group = new MqttDevices(loop, watch, login, clientPrefix + groups.size(), will, devices, seed);
        groups.add(group);
        links.add(group.link());
        sites.addAll(group.sites());
    }

    public List<Site> sites() {
        return sites;
    }

    public void start() {
        links.forEach(link -> loop.run(link::connect));
        if (coap != null) {
            coap.start();
        }
    }

    /** Whether every device on the broker that can be connected is. Only from the loop. */
    public boolean isOnBroker() {
        return watch.isReady() && groups.stream().allMatch(group -> allJoined(group.sites()));
    }

    /** The same for all devices, which for CoAP takes a gateway. */
    public boolean isConnected() {
        return watch.isReady() && allJoined(sites);
    }

    private static boolean allJoined(List<Site> sites) {
        return sites.stream().allMatch(site -> site.isJoined() || !site.isReachable());
    }

    /** Sends a measurement by MQTT, or else by CoAP. */
    public void publish(String name, String number) {
        if (!watch.publish(name, number) && (coap == null || !coap.publish(name, number))) {
            loop.warn("the scenario's " + name + " is not sent: that takes --mqtt-user, or a CoAP key for forecaster");
        }
    }

    /** Call it before {@link #start}, if there are orders to send. The listener is called on the loop. */
    public void hearResults(Consumer<String> listener) {
        if (!watch.hearResults(listener)) {
            loop.warn("the scenario's orders are not sent: that takes --broker, and --mqtt-user where pumps log in");
        }
    }

    /** Whether an order that is sent now would be heard. Only from the loop. */
    public boolean reachesGateway() {
        return watch.reachesGateway();
    }

    /** Orders are paced, since one line may opt thousands of pumps out. Only from the loop. */
    public void order(String topic, String payload) {
        loop.runPaced(() -> watch.order(Message.of(topic, payload)));
    }

    /** Call it after the loop has ended. A clean disconnect sets off no will, so each device says its own. */
    @Override
    public void close() {
        int said = 0;
        for (MqttDevices group : groups) {
            for (Site site : group.sites()) {
                if (site.isJoined()) {
                    site.device().will().ifPresent(group.link()::publish);
                    if (++said % (2 * Loop.DEVICES_PER_TICK) == 0) {
                        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(Loop.TICK_MS));
                    }
                }
            }
        }
        links.forEach(MqttLink::sayFarewell);
        if (coap != null) {
            coap.close();
        }
        long deadlineNanos = System.nanoTime() + CLOSE_TIMEOUT_NANOS;
        links.forEach(link -> link.close(deadlineNanos));
    }
}
