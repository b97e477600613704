package poolshift.sim.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import javax.net.ssl.SSLException;
import org.eclipse.paho.client.mqttv3.IMqttActionListener;
import org.eclipse.paho.client.mqttv3.IMqttDeliveryToken;
import org.eclipse.paho.client.mqttv3.IMqttToken;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttCallback;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.eclipse.paho.client.mqttv3.MqttSecurityException;
import org.eclipse.paho.client.mqttv3.ScheduledExecutorPingSender;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.jspecify.annotations.Nullable;
import poolshift.model.Failure;
import poolshift.security.BrokerLogin;
import poolshift.sim.device.Message;

/** One connection to the broker, which it keeps trying. Its listener is called on the loop. */
final class MqttLink {
    private static final int QOS = 1;
    private static final int RETRY_MS = 300;
    private static final int RETRY_AFTER_REFUSAL_MS = 3_000;
    private static final int CONNECT_TIMEOUT_S = 10;
    private static final int QUIESCE_MS = 500;
    private static final int MAX_INFLIGHT = 8_192;

    interface Listener {
        void connected();

        void lost();

        void received(Message message);
    }

    private final Loop loop;
    private final String url;
    private final MqttAsyncClient client;
    private final MqttConnectOptions options;
    private final Listener listener;
    private volatile boolean closed;
    private @Nullable IMqttToken farewell;

    MqttLink(Loop loop, BrokerLogin login, String clientId, Optional<Message> will, Listener listener) {
        this.loop = loop;
        this.url = login.url();
        this.listener = listener;
        options = login.connectOptions();
        options.setConnectionTimeout(CONNECT_TIMEOUT_S);
        options.setMaxInflight(MAX_INFLIGHT);
        will.filter(last -> carries(last.topic()))
                .ifPresent(last -> options.setWill(last.topic(), last.payload().getBytes(UTF_8), QOS, last.retained()));
        try {
            client = new MqttAsyncClient(
                    login.serverUri(),
                    clientId,
                    new MemoryPersistence(),
                    new ScheduledExecutorPingSender(loop.executor()));
        } catch (MqttException e) {
            throw new Failure("No MQTT client can be made for " + url + ": " + e.getMessage(), e);
        }
        client.setCallback(new Callback());
    }

    /** Paho drops the connection for these characters, and with it every device that shares it. */
    private boolean carries(String topic) {
        boolean carried = topic.chars().noneMatch(c -> c >= 0xFDD0 || Character.isSurrogate((char) c));
        if (!carried) {
            loop.warn("a device with an emoji or the like in its topic cannot be simulated, and stays silent");
        }
        return carried;
    }

    void connect() {
        try {
            client.connect(options, null, outcome(listener::connected, this::retry));
        } catch (MqttException e) {
            retry(e);
        }
    }

    private void retry(Throwable failure) {
        if (closed) {
            return;
        }
        boolean refused = failure instanceof MqttSecurityException || failure.getCause() instanceof SSLException;
        if (failure instanceof MqttSecurityException) {
            loop.warn("the broker at " + url + " refused the login: check the user, password or certificate");
        } else if (failure.getCause() instanceof SSLException tls) {
            loop.warn("TLS with the broker at " + url + " failed: " + tls.getMessage());
        } else {
            loop.warn("no connection to the broker at " + url + "; trying until there is one");
        }
        loop.runAfter(refused ? RETRY_AFTER_REFUSAL_MS : RETRY_MS, this::connect);
    }

    /** Runs the task once the broker has agreed. If the connection breaks first, the next one subscribes again. */
    void subscribe(List<String> wanted, Runnable then) {
        List<String> filters = wanted.stream().filter(this::carries).toList();
        if (filters.isEmpty()) {
            loop.run(then);
            return;
        }
        int[] qos = new int[filters.size()];
        Arrays.fill(qos, QOS);
        try {
            client.subscribe(filters.toArray(String[]::new), qos, null, outcome(then, failure -> {}));
        } catch (MqttException e) {
            warnUnlessLost(e);
        }
    }

    void publish(Message message) {
        if (!carries(message.topic())) {
            return;
        }
        try {
            client.publish(message.topic(), message.payload().getBytes(UTF_8), QOS, message.retained());
        } catch (MqttException e) {
            warnUnlessLost(e);
        }
    }

    private void warnUnlessLost(MqttException e) {
        if (client.isConnected() && !closed) {
            loop.warn("a message to the broker was dropped: " + e.getMessage());
        }
    }

    boolean isConnected() {
        return client.isConnected();
    }

    /** Begins to disconnect, so that a fleet's connections all end side by side. */
    void sayFarewell() {
        closed = true;
        try {
            farewell = client.disconnect(QUIESCE_MS);
        } catch (MqttException e) {
            farewell = null; // It was not connected.
        }
    }

    void close(long deadlineNanos) {
        try {
            if (farewell != null) {
                farewell.waitForCompletion(Math.max(1, (deadlineNanos - System.nanoTime()) / 1_000_000));
            }
            client.close(true);
        } catch (MqttException e) {
            // Still connecting, which ends by itself, or the broker has stopped answering.
        }
    }

    private IMqttActionListener outcome(Runnable success, Consumer<Throwable> failure) {
        return new IMqttActionListener() {
            @Override
            public void onSuccess(IMqttToken token) {
                if (closed) {
                    sayFarewell();
                }
                loop.run(success);
            }

            @Override
            public void onFailure(IMqttToken token, Throwable cause) {
                loop.run(() -> failure.accept(cause));
            }
        };
    }

    private final class Callback implements MqttCallback {
        @Override
        public void connectionLost(Throwable cause) {
            loop.run(listener::lost);
            loop.runAfter(RETRY_MS, MqttLink.this::connect);
        }

        @Override
        public void messageArrived(String topic, MqttMessage message) {
            Message arrived = new Message(topic, new String(message.getPayload(), UTF_8), message.isRetained());
            loop.run(() -> listener.received(arrived));
        }

        @Override
        public void deliveryComplete(IMqttDeliveryToken token) {}
    }
}
