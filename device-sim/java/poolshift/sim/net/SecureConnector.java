package poolshift.sim.net;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.concurrent.ScheduledExecutorService;
import org.eclipse.californium.elements.config.Configuration;
import org.eclipse.californium.scandium.DTLSConnector;
import org.eclipse.californium.scandium.config.DtlsConfig;
import org.eclipse.californium.scandium.config.DtlsConnectorConfig;
import org.eclipse.californium.scandium.dtls.cipher.CipherSuite;
import org.eclipse.californium.scandium.dtls.pskstore.AdvancedSinglePskStore;
import poolshift.security.Secret;

/** Scandium over one of the {@link UdpSockets}, with a pre-shared key and no thread of its own. */
final class SecureConnector extends DTLSConnector {
    private static final int MTU_BYTES = 1280;

    private final UdpSockets.Socket socket;

    SecureConnector(
            UdpSockets.Socket socket,
            Configuration configuration,
            ScheduledExecutorService executor,
            String identity,
            Secret key) {
        super(DtlsConnectorConfig.builder(configuration)
                .setAdvancedPskStore(new AdvancedSinglePskStore(identity, key.bytes()))
                .build());
        this.socket = socket;
        setExecutor(executor);
        socket.receiveWith(this::processDatagram);
    }

    static void configure(Configuration configuration) {
        configuration
                .set(DtlsConfig.DTLS_ROLE, DtlsConfig.DtlsRole.CLIENT_ONLY)
                .set(DtlsConfig.DTLS_RECEIVER_THREAD_COUNT, 0)
                .set(DtlsConfig.DTLS_MAX_CONNECTIONS, 4)
                .set(DtlsConfig.DTLS_MAX_TRANSMISSION_UNIT, MTU_BYTES)
                // It sends the gateway's Connection ID, and needs none of its own.
                .set(DtlsConfig.DTLS_CONNECTION_ID_LENGTH, 0)
                .setAsList(
                        DtlsConfig.DTLS_CIPHER_SUITES,
                        CipherSuite.TLS_PSK_WITH_AES_128_CCM_8,
                        CipherSuite.TLS_PSK_WITH_AES_128_GCM_SHA256,
                        CipherSuite.TLS_PSK_WITH_AES_128_CCM,
                        CipherSuite.TLS_ECDHE_PSK_WITH_AES_128_GCM_SHA256);
    }

    @Override
    protected void start(InetSocketAddress ignored) throws IOException {
        init(
                (InetSocketAddress) socket.asDatagramSocket().getLocalSocketAddress(),
                socket.asDatagramSocket(),
                MTU_BYTES);
    }

    @Override
    protected void sendNextDatagramOverNetwork(DatagramPacket packet) {
        socket.send(ByteBuffer.wrap(packet.getData(), packet.getOffset(), packet.getLength()));
    }
}
