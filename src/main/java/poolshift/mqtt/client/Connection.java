package poolshift.mqtt.client;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
    /** By a key of their own, oldest first. Also the lock for waiting on them. */
    private final Map<Object, Message> unconfirmed = new LinkedHashMap<>();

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
                    onMessage.accept(
                            new Message(TopicEscapes.unescape(topic), message.getPayload(), message.isRetained()));
                } catch (RuntimeException e) {
                    // Paho would drop the connection.
                    LOG.error("A message could not be handled", e);
                }
            }

            @Override
            public void deliveryComplete(IMqttDeliveryToken token) {
                if (token.getException() == null) {
                    forget(token.getUserContext());
                }
            }

            @Override
            public void connectionLost(Throwable cause) {
                synchronized (unconfirmed) {
                    unconfirmed.notifyAll();
                }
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

    void open(MqttConnectOptions options, Message will) throws MqttException {
        options.setWill(TopicEscapes.escape(will.topic()), will.payload(), qos, will.retained());
        open(options);
    }

    public boolean isOpen() {
        return client.isConnected();
    }

    /** Returns the filters that the broker refused, or that MQTT does not allow. */
    public List<String> subscribe(Collection<String> filters) throws MqttException {
        List<String> allowed = new ArrayList<>();
        List<String> refused = new ArrayList<>();
        filters.forEach(filter -> (TopicEscapes.isAllowed(filter) ? allowed : refused).add(filter));
        for (List<String> batch : batches(allowed)) {
            IMqttToken token = client.subscribe(
                    escaped(batch),
                    IntStream.range(0, batch.size()).map(any -> qos).toArray());
            token.waitForCompletion(ANSWER_MS);
            int[] granted = token.getGrantedQos();
            for (int i = 0; i < granted.length; i++) {
                if (granted[i] == REFUSED) {
                    refused.add(batch.get(i));
                }
            }
        }
        return refused;
    }

    void unsubscribe(List<String> filters) throws MqttException {
        for (List<String> batch : batches(filters)) {
            client.unsubscribe(escaped(batch)).waitForCompletion(ANSWER_MS);
        }
    }

    static List<List<String>> batches(List<String> filters) {
        List<List<String>> batches = new ArrayList<>();
        for (int from = 0; from < filters.size(); from += FILTERS_AT_ONCE) {
            batches.add(filters.subList(from, Math.min(filters.size(), from + FILTERS_AT_ONCE)));
        }
        return batches;
    }

    private static String[] escaped(List<String> filters) {
        return filters.stream().map(TopicEscapes::escape).toArray(String[]::new);
    }

    /** Waits while too many messages are on their way. */
    public void publish(Message message) throws MqttException, InterruptedException {
        Object key = new Object();
        synchronized (unconfirmed) {
            unconfirmed.put(key, message);
        }
        awaitUnconfirmed(IN_FLIGHT);
        try {
            send(message, key);
        } catch (IllegalArgumentException e) {
            forget(key);
            LOG.warn("A message has a topic that MQTT does not allow, and was not sent");
        }
    }

    private IMqttToken send(Message message, Object key) throws MqttException {
        if (!TopicEscapes.isAllowed(message.topic())) {
            throw new IllegalArgumentException("MQTT does not allow this topic");
        }
        return client.publish(
                TopicEscapes.escape(message.topic()), message.payload(), qos, message.retained(), key, null);
    }

    private void forget(Object key) {
        synchronized (unconfirmed) {
            unconfirmed.remove(key);
            unconfirmed.notifyAll();
        }
    }

    /** Waits until the broker has confirmed all but so many messages. */
    void awaitUnconfirmed(int most) throws MqttException, InterruptedException {
        long endNs = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(ANSWER_MS);
        synchronized (unconfirmed) {
            while (unconfirmed.size() > most) {
                long leftNs = endNs - System.nanoTime();
                if (!isOpen()) {
                    throw new MqttException(MqttException.REASON_CODE_CONNECTION_LOST);
                } else if (leftNs <= 0) {
                    throw new MqttException(MqttException.REASON_CODE_CLIENT_TIMEOUT);
                }
                TimeUnit.NANOSECONDS.timedWait(unconfirmed, leftNs);
            }
        }
    }

    /** What may not have reached the broker, oldest first. */
    List<Message> unconfirmed() {
        synchronized (unconfirmed) {
            return List.copyOf(unconfirmed.values());
        }
    }

    /** Leaves on purpose, so the broker drops the last will; these last words take its place. */
    public void leave(List<Message> lastWords) {
        try {
            for (Message message : lastWords) {
                send(message, message).waitForCompletion(GOODBYE_MS);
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
