package poolshift.mqtt.client;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.eclipse.paho.client.mqttv3.IMqttDeliveryToken;
import org.eclipse.paho.client.mqttv3.IMqttToken;
import org.eclipse.paho.client.mqttv3.MqttCallback;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.jboss.logging.Logger;
import poolshift.security.BrokerLogin;
import poolshift.wire.Message;

/** One session with a broker. Once lost it is thrown away, and with it all that it had not yet sent. */
public final class Connection implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(Connection.class);
    private static final int REFUSED = 0x80;
    private static final int IN_FLIGHT = 256;
    private static final int FILTERS_AT_ONCE = 200;
    private static final int KEEP_ALIVE_S = 15;
    private static final int CONNECT_S = 5;
    private static final long ANSWER_MS = 15_000;
    private static final long GOODBYE_MS = 1000;

    private final int qos;
    private final CappedClient client;
    private final Semaphore window = new Semaphore(IN_FLIGHT);

    /** The listener is called on Paho's thread. */
    public Connection(
            BrokerLogin login,
            String clientId,
            int qos,
            ToIntFunction<String> maxPayloadBytes,
            Consumer<Message> onMessage)
            throws MqttException {
        this.qos = qos;
        client = new CappedClient(login.serverUri(), clientId, maxPayloadBytes);
        client.setCallback(new MqttCallback() {
            @Override
            public void messageArrived(String topic, MqttMessage message) {
                try {
                    onMessage.accept(new Message(topic, message.getPayload(), message.isRetained()));
                } catch (RuntimeException e) {
                    // Paho would drop the connection.
                    LOG.error("A message could not be handled", e);
                }
            }

            @Override
            public void deliveryComplete(IMqttDeliveryToken token) {
                window.release();
            }

            @Override
            public void connectionLost(Throwable cause) {
                window.release(IN_FLIGHT);
            }
        });
    }

    public void open(MqttConnectOptions options) throws MqttException {
        options.setKeepAliveInterval(KEEP_ALIVE_S);
        options.setConnectionTimeout(CONNECT_S);
        // Paho counts a message out a moment after it reports it delivered.
        options.setMaxInflight(2 * IN_FLIGHT);
        client.connect(options).waitForCompletion(ANSWER_MS);
    }

    public boolean isOpen() {
        return client.isConnected();
    }

    /** Returns the filters that the broker refused. */
    public List<String> subscribe(Collection<String> filters) throws MqttException {
        List<String> refused = new ArrayList<>();
        for (String[] batch : batches(filters)) {
            IMqttToken token = client.subscribe(
                    batch, IntStream.range(0, batch.length).map(any -> qos).toArray());
            token.waitForCompletion(ANSWER_MS);
            int[] granted = token.getGrantedQos();
            for (int i = 0; i < granted.length; i++) {
                if (granted[i] == REFUSED) {
                    refused.add(batch[i]);
                }
            }
        }
        return refused;
    }

    void unsubscribe(Collection<String> filters) throws MqttException {
        for (String[] batch : batches(filters)) {
            client.unsubscribe(batch).waitForCompletion(ANSWER_MS);
        }
    }

    private static List<String[]> batches(Collection<String> filters) {
        List<String> all = List.copyOf(filters);
        List<String[]> batches = new ArrayList<>();
        for (int from = 0; from < all.size(); from += FILTERS_AT_ONCE) {
            batches.add(all.subList(from, Math.min(all.size(), from + FILTERS_AT_ONCE))
                    .toArray(String[]::new));
        }
        return batches;
    }

    /** Waits while too many messages are on their way. */
    public void publish(Message message) throws MqttException, InterruptedException {
        if (!window.tryAcquire(ANSWER_MS, TimeUnit.MILLISECONDS)) {
            throw new MqttException(MqttException.REASON_CODE_CLIENT_TIMEOUT);
        }
        try {
            client.publish(message.topic(), message.payload(), qos, message.retained());
        } catch (IllegalArgumentException e) {
            window.release();
            LOG.warn("A message has a topic that MQTT does not allow, and was not sent");
        }
    }

    /** Leaves on purpose, so the broker drops the last will; these last words take its place. */
    public void leave(List<Message> lastWords) {
        try {
            for (Message message : lastWords) {
                client.publish(message.topic(), message.payload(), qos, message.retained())
                        .waitForCompletion(GOODBYE_MS);
            }
            client.disconnect(0).waitForCompletion(GOODBYE_MS);
        } catch (MqttException e) {
            LOG.debug("The broker did not take a goodbye, so it will publish the last will", e);
        }
    }

    @Override
    public void close() {
        try {
            client.disconnectForcibly(0, 1, false);
            client.close(true);
        } catch (MqttException e) {
            LOG.debug("The connection was in no state to be closed", e);
        }
    }
}
