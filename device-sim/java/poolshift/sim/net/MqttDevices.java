package poolshift.sim.net;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import poolshift.security.BrokerLogin;
import poolshift.sim.device.Message;
import poolshift.sim.device.SimDevice;
import poolshift.sim.fault.Site;
import poolshift.sim.fault.Wire;

/** The devices on one connection: a single one, a Zigbee bridge with its plugs, or a share of a large fleet. */
final class MqttDevices implements MqttLink.Listener {
    private final Loop loop;
    private final GatewayWatch watch;
    private final MqttLink link;
    private final List<Site> sites = new ArrayList<>();
    private final Map<String, List<Site>> byFilter = new HashMap<>();
    private boolean wildcards;

    MqttDevices(
            Loop loop,
            GatewayWatch watch,
            BrokerLogin login,
            String clientId,
            Optional<Message> will,
            List<SimDevice> devices,
            long seed) {
        this.loop = loop;
        this.watch = watch;
        this.link = new MqttLink(loop, login, clientId, will, this);
        for (SimDevice device : devices) {
            Site site = new Site(device, wire(sites.size()), seed);
            sites.add(site);
            for (String filter : device.subscriptions()) {
                byFilter.computeIfAbsent(filter, key -> new ArrayList<>()).add(site);
                wildcards |= filter.endsWith("#");
            }
        }
    }

    private Wire wire(int index) {
        return new Wire() {
            @Override
            public void send(Message message) {
                link.publish(message);
            }

            /** Subscribing anew brings any retained message, as it would to a device that really reconnects. */
            @Override
            public void rejoin() {
                Site site = sites.get(index);
                loop.runPaced(() -> {
                    join(site);
                    link.subscribe(site.device().subscriptions(), () -> {});
                });
            }
        };
    }

    List<Site> sites() {
        return sites;
    }

    MqttLink link() {
        return link;
    }

    @Override
    public void connected() {
        link.subscribe(List.copyOf(byFilter.keySet()), () -> sites.forEach(site -> loop.runPaced(() -> join(site))));
    }

    private void join(Site site) {
        if (link.isConnected()) {
            site.join(loop.clock().nowMs());
        }
    }

    @Override
    public void lost() {
        sites.forEach(Site::part);
    }

    @Override
    public void received(Message message) {
        String topic = message.topic();
        watch.sawCommand(message.payload());
        deliver(topic, message);
        for (int end = topic.length(); wildcards && end > 0; end = topic.lastIndexOf('/', end - 1)) {
            deliver(topic.substring(0, end) + "/#", message);
        }
    }

    private void deliver(String filter, Message message) {
        for (Site site : byFilter.getOrDefault(filter, List.of())) {
            loop.deliver(site, message);
        }
    }
}
