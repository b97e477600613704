package poolshift.sim.net;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ScheduledExecutorService;
import org.eclipse.californium.core.coap.CoAP;
import org.eclipse.californium.core.config.CoapConfig;
import org.eclipse.californium.core.network.RandomTokenGenerator;
import org.eclipse.californium.core.network.TokenGenerator;
import org.eclipse.californium.elements.Connector;
import org.eclipse.californium.elements.config.Configuration;
import org.eclipse.californium.elements.config.UdpConfig;
import org.eclipse.californium.scandium.config.DtlsConfig;
import org.jspecify.annotations.Nullable;
import poolshift.model.BadInput;
import poolshift.model.Failure;
import poolshift.security.CoapKeys;
import poolshift.sim.device.SimDevice;
import poolshift.sim.fault.Site;

/** All CoAP pumps, on two threads however many they are. */
final class CoapPumps implements AutoCloseable {
    private static final int CHECK_PERIOD_MS = 20;
    /** More at once would overflow the gateway's socket buffer. */
    private static final int MAX_REGISTERING = 64;

    private static final long MAX_AGE_MS = 60_000;
    private static final long SIMULATED_SILENCE_MS = 20 * 60_000;

    final Loop loop;
    final GatewayWatch watch;
    final URI uri;
    final InetSocketAddress gateway;
    final Configuration configuration = configuration();
    final TokenGenerator tokens = new RandomTokenGenerator(configuration);
    final ScheduledExecutorService protocol = Loop.daemon("sim-coap");
    final UdpSockets sockets;
    /** After this long without a word, in real time, a pump registers again. */
    final long silenceMs;

    /** Long enough for one retransmission, and for a large fleet's queue at the gateway. */
    final long answerTimeoutMs;

    final long retryMs;

    private final @Nullable CoapKeys keys;
    private final long startNanos = System.nanoTime();
    private final List<CoapPump> pumps = new ArrayList<>();
    private @Nullable CoapPeer forecaster;
    private int nextPump;

    CoapPumps(Loop loop, GatewayWatch watch, Access access, List<SimDevice> devices, double speed, long seed) {
        this.loop = loop;
        this.watch = watch;
        this.uri = access.coap();
        this.keys = access.coapKeys();
        int port = uri.getPort() < 0 ? CoAP.getDefaultPort(uri.getScheme()) : uri.getPort();
        gateway = new InetSocketAddress(uri.getHost(), port);
        if (gateway.isUnresolved()) {
            throw new Failure("The host of " + uri + " is not known.");
        }
        // A fast clock cannot wait a real minute, and a large fleet must not crowd the gateway.
        silenceMs = Math.min(MAX_AGE_MS, Math.max((long) (SIMULATED_SILENCE_MS / speed), 750 + 10L * devices.size()));
        answerTimeoutMs = 4_000 + 5L * devices.size();
        retryMs = 200L + devices.size();
        try {
            sockets = new UdpSockets(gateway);
        } catch (IOException e) {
            throw new Failure("No UDP socket can be opened: " + e.getMessage(), e);
        }
        try {
            for (SimDevice device : devices) {
                pumps.add(new CoapPump(this, device, seed));
            }
            if (keys == null || keys.key(CoapKeys.FORECASTER).isPresent()) {
                forecaster = new CoapPeer(this, CoapKeys.FORECASTER, () -> {});
            }
        } catch (IOException e) {
            close();
            throw new Failure("Each CoAP pump needs a UDP socket to " + uri + ", but: " + e.getMessage(), e);
        }
    }

    private static Configuration configuration() {
        Configuration configuration =
                new Configuration(CoapConfig.DEFINITIONS, UdpConfig.DEFINITIONS, DtlsConfig.DEFINITIONS);
        SecureConnector.configure(configuration);
        // The defaults are a server's, and each pump would get tables for 150,000 peers.
        return configuration
                .set(CoapConfig.MAX_ACTIVE_PEERS, 4)
                .set(CoapConfig.DEDUPLICATOR, CoapConfig.DEDUPLICATOR_PEERS_MARK_AND_SWEEP);
    }

    boolean isSecure() {
        return keys != null;
    }

    Connector connector(UdpSockets.Socket socket, String identity) {
        return keys == null
                ? new PlainConnector(socket)
                : new SecureConnector(
                        socket,
                        configuration,
                        protocol,
                        identity,
                        keys.key(identity).orElseThrow(() -> new BadInput("There is no key for " + identity + ".")));
    }

    long realMs() {
        return (System.nanoTime() - startNanos) / 1_000_000;
    }

    List<Site> sites() {
        return pumps.stream().map(CoapPump::site).toList();
    }

    void start() {
        sockets.start();
        loop.run(this::check);
    }

    private void check() {
        loop.runAfter(CHECK_PERIOD_MS, this::check);
        long room =
                MAX_REGISTERING - pumps.stream().filter(CoapPump::isRegistering).count();
        int first = nextPump;
        for (int i = 0; i < pumps.size(); i++) {
            int index = (first + i) % pumps.size();
            if (pumps.get(index).check(room > 0)) {
                room--;
                nextPump = index + 1;
            }
        }
    }

    /** Returns whether it has an identity that may. */
    boolean publish(String name, String number) {
        if (forecaster != null) {
            forecaster.forgetSession();
            forecaster.sendText(name, number);
        }
        return forecaster != null;
    }

    /** The endpoints own no thread and no socket, so ending the shared ones ends them all. */
    @Override
    public void close() {
        protocol.shutdownNow();
        try {
            sockets.close();
        } catch (IOException e) {
            loop.warn("a UDP socket did not close: " + e.getMessage());
        }
    }
}
