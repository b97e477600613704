package poolshift.coap;

import java.net.InetSocketAddress;
import java.time.OffsetDateTime;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.eclipse.californium.core.CoapResource;
import org.eclipse.californium.core.CoapServer;
import org.eclipse.californium.core.coap.CoAP.ResponseCode;
import org.eclipse.californium.core.network.CoapEndpoint;
import org.eclipse.californium.elements.config.Configuration;
import org.eclipse.californium.elements.util.DaemonThreadFactory;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Command;
import poolshift.control.api.Input;
import poolshift.control.api.Snapshot;
import poolshift.model.BadInput;
import poolshift.model.DeviceKind;
import poolshift.model.Failure;
import poolshift.model.Pump;
import poolshift.security.CoapKeys;
import poolshift.wire.Inbox;
import poolshift.wire.Measurements;
import poolshift.wire.PumpPayloads;

/** The gateway's CoAP resources. */
public final class CoapAdapter implements AutoCloseable {
    /** Beyond this many, a list of every pump would take thousands of blocks. */
    private static final int MAX_LISTED_PUMPS = 200;

    private final Inbox inbox;
    private final Supplier<OffsetDateTime> clock;
    private final InetSocketAddress address;
    private final boolean secured;
    private final Guard guard;
    private final CoapServer server;
    private final CoapResource pumps = new CoapResource("pumps", false);
    private final FleetResource fleet;
    private final BooleanSupplier standsBy;
    private final KeepAlive keepAlive;
    private final ScheduledExecutorService pinger =
            Executors.newSingleThreadScheduledExecutor(new DaemonThreadFactory("coap keep-alive"));
    private final Map<String, CommandResource> commands = new ConcurrentHashMap<>();
    /** By the name in the path. They differ for a pump that is being stopped since its row has another device. */
    private final Map<String, String> pumpIds = new ConcurrentHashMap<>();

    /**
     * @param keys with these it speaks only DTLS
     * @param standsBy whether another gateway is in charge, so that no pump may be told anything
     */
    public CoapAdapter(
            InetSocketAddress address,
            @Nullable CoapKeys keys,
            Inbox inbox,
            BooleanSupplier standsBy,
            Supplier<OffsetDateTime> clock) {
        this.standsBy = standsBy;
        this.inbox = inbox;
        this.clock = clock;
        this.address = address;
        secured = keys != null;
        guard = new Guard(secured, inbox);
        Configuration configuration = Endpoints.configuration();
        CoapEndpoint endpoint = Endpoints.at(address, keys, configuration);
        endpoint.addInterceptor(new ForecastUploads(guard, inbox));
        keepAlive = new KeepAlive(endpoint);
        fleet = new FleetResource(guard, keepAlive);
        server = new CoapServer(configuration);
        server.addEndpoint(endpoint);
        server.add(
                pumps,
                fleet,
                new ForecastResource(guard, inbox),
                forecasters("generation", kw -> inbox.post(Measurements.generation(kw))),
                forecasters("temperature", c -> inbox.post(Measurements.temperature(c))));
    }

    private InputResource forecasters(String name, Consumer<byte[]> reader) {
        return new InputResource(name, guard, CoapKeys.FORECASTER, reader);
    }

    public void start() {
        start(KeepAlive.ROUND_MS);
    }

    void start(long pingEveryMs) {
        try {
            server.start();
        } catch (IllegalStateException e) {
            throw new Failure(
                    "CoAP cannot listen on UDP port " + address.getPort() + ": choose another with --coap-port.", e);
        }
        long turnMs = pingEveryMs / KeepAlive.TURNS;
        var unused = pinger.scheduleAtFixedRate(keepAlive::takeTurn, turnMs, turnMs, TimeUnit.MILLISECONDS);
    }

    /** Gives each CoAP pump its resources, and takes them from those that have left. */
    public void serve(List<Pump> all) {
        List<Pump> own = all.stream()
                .filter(pump -> pump.device().kind() == DeviceKind.COAP)
                .toList();
        Set<String> gone = new HashSet<>(commands.keySet());
        for (Pump pump : own) {
            String name = pump.ownId();
            pumpIds.put(name, pump.id());
            if (!gone.remove(name)) {
                add(pump, !secured && own.size() <= MAX_LISTED_PUMPS);
            }
        }
        for (String name : gone) {
            commands.remove(name).clearAndNotifyObserveRelations(ResponseCode.NOT_FOUND);
            pumps.delete(pumps.getChild(name));
            pumpIds.remove(name);
        }
    }

    private void add(Pump pump, boolean listed) {
        String name = pump.ownId();
        CommandResource command = new CommandResource(pump, guard, keepAlive, standsBy, clock);
        InputResource status = new InputResource("status", guard, name, payload -> {
            String id = pumpIds.getOrDefault(name, name);
            try {
                inbox.post(command.heard(PumpPayloads.status(id, payload)));
            } catch (BadInput e) {
                inbox.post(new Input.Garbled(id, e.faults().get(0)));
                throw e;
            }
        });
        command.setVisible(listed);
        status.setVisible(listed);
        pumps.add(new CoapResource(name, false).add(command, status));
        commands.put(name, command);
    }

    public void send(List<Command> batch) {
        if (standsBy.getAsBoolean()) {
            return;
        }
        for (Command command : batch) {
            CommandResource resource = commands.get(command.pump().ownId());
            if (resource != null && command.pump().device().kind() == DeviceKind.COAP) {
                resource.send(command);
            }
        }
    }

    public void show(Snapshot snapshot) {
        fleet.show(snapshot);
        if (standsBy.getAsBoolean()) {
            // An ON from before would be stale by the time that this gateway takes over again.
            commands.values().forEach(CommandResource::withdraw);
        }
    }

    @Override
    public void close() {
        pinger.shutdownNow();
        server.destroy();
    }
}
