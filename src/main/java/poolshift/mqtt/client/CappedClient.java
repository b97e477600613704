package poolshift.mqtt.client;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.function.ToIntFunction;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.internal.NetworkModule;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;

/** A Paho client that reads through {@link CappedPackets}, and writes through {@link UnescapedPackets}. */
final class CappedClient extends MqttAsyncClient {
    private final ToIntFunction<String> maxPayloadBytes;

    CappedClient(String serverUri, String clientId, ToIntFunction<String> maxPayloadBytes) throws MqttException {
        super(serverUri, clientId, new MemoryPersistence());
        this.maxPayloadBytes = maxPayloadBytes;
    }

    @Override
    protected NetworkModule[] createNetworkModules(String address, MqttConnectOptions options) throws MqttException {
        return Arrays.stream(super.createNetworkModules(address, options))
                .map(module -> new Capped(module, maxPayloadBytes))
                .toArray(NetworkModule[]::new);
    }

    private record Capped(NetworkModule module, ToIntFunction<String> maxPayloadBytes) implements NetworkModule {
        @Override
        public InputStream getInputStream() throws IOException {
            return new CappedPackets(module.getInputStream(), maxPayloadBytes);
        }

        @Override
        public OutputStream getOutputStream() throws IOException {
            return new UnescapedPackets(module.getOutputStream());
        }

        @Override
        public void start() throws IOException, MqttException {
            module.start();
        }

        @Override
        public void stop() throws IOException {
            module.stop();
        }

        @Override
        public String getServerURI() {
            return module.getServerURI();
        }
    }
}
