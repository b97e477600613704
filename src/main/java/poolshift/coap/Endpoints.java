package poolshift.coap;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.eclipse.californium.core.config.CoapConfig;
import org.eclipse.californium.core.network.CoapEndpoint;
import org.eclipse.californium.elements.config.Configuration;
import org.eclipse.californium.elements.config.UdpConfig;
import org.eclipse.californium.scandium.DTLSConnector;
import org.eclipse.californium.scandium.config.DtlsConfig;
import org.eclipse.californium.scandium.config.DtlsConnectorConfig;
import org.eclipse.californium.scandium.dtls.cipher.CipherSuite;
import org.eclipse.californium.scandium.dtls.pskstore.AdvancedMultiPskStore;
import org.jspecify.annotations.Nullable;
import poolshift.security.CoapKeys;

/** Californium's settings, and the socket with or without DTLS. */
final class Endpoints {
    /** The most that any body but a forecast may hold. */
    static final int MAX_BODY_BYTES = 2048;

    private static final int MAX_PEERS = 30_000;
    private static final int RECEIVE_BUFFER_BYTES = 4 << 20;
    private static final int CONNECTION_ID_BYTES = 6;

    private Endpoints() {}

    /** Made from the definitions alone, since the usual way writes a file into the working directory. */
    static Configuration configuration() {
        return new Configuration(CoapConfig.DEFINITIONS, UdpConfig.DEFINITIONS, DtlsConfig.DEFINITIONS)
                .set(CoapConfig.MAX_RESOURCE_BODY_SIZE, MAX_BODY_BYTES)
                .set(CoapConfig.BLOCKWISE_STATUS_LIFETIME, ForecastUploads.ABANDONED_S, TimeUnit.SECONDS)
                .set(CoapConfig.MAX_ACTIVE_PEERS, MAX_PEERS)
                // The default keeps every request for minutes, so a flood would fill the heap.
                .set(CoapConfig.DEDUPLICATOR, CoapConfig.DEDUPLICATOR_PEERS_MARK_AND_SWEEP)
                .set(CoapConfig.PEERS_MARK_AND_SWEEP_MESSAGES, 4)
                .set(CoapConfig.PROTOCOL_STAGE_THREAD_COUNT, 2)
                .set(UdpConfig.UDP_RECEIVER_THREAD_COUNT, 1)
                .set(UdpConfig.UDP_SENDER_THREAD_COUNT, 1)
                .set(UdpConfig.UDP_RECEIVE_BUFFER_SIZE, RECEIVE_BUFFER_BYTES)
                .set(DtlsConfig.DTLS_ROLE, DtlsConfig.DtlsRole.SERVER_ONLY)
                .set(DtlsConfig.DTLS_RECEIVER_THREAD_COUNT, 1)
                .set(DtlsConfig.DTLS_CONNECTOR_THREAD_COUNT, 2)
                .set(DtlsConfig.DTLS_RECEIVE_BUFFER_SIZE, RECEIVE_BUFFER_BYTES)
                .set(DtlsConfig.DTLS_MAX_CONNECTIONS, MAX_PEERS)
                // A Connection ID keeps a session alive when NAT gives the pump a new port.
                .set(DtlsConfig.DTLS_CONNECTION_ID_LENGTH, CONNECTION_ID_BYTES)
                .set(
                        DtlsConfig.DTLS_CIPHER_SUITES,
                        List.of(
                                CipherSuite.TLS_PSK_WITH_AES_128_GCM_SHA256,
                                CipherSuite.TLS_PSK_WITH_AES_128_CCM,
                                CipherSuite.TLS_PSK_WITH_AES_128_CCM_8));
    }

    static CoapEndpoint at(InetSocketAddress address, @Nullable CoapKeys keys, Configuration configuration) {
        CoapEndpoint.Builder endpoint = CoapEndpoint.builder().setConfiguration(configuration);
        if (keys == null) {
            return endpoint.setInetSocketAddress(address).build();
        }
        AdvancedMultiPskStore store = new AdvancedMultiPskStore();
        for (String identity : keys.identities()) {
            keys.key(identity).ifPresent(key -> store.setKey(identity, key.bytes()));
        }
        return endpoint.setConnector(new DTLSConnector(DtlsConnectorConfig.builder(configuration)
                        .setAddress(address)
                        .setAdvancedPskStore(store)
                        .build()))
                .build();
    }
}
