package poolshift.commission;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import javax.net.ssl.SSLException;
import org.eclipse.paho.client.mqttv3.IMqttDeliveryToken;
import org.eclipse.paho.client.mqttv3.IMqttToken;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttCallback;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import poolshift.model.Failure;
import poolshift.security.BrokerLogin;
import poolshift.wire.Message;

/** A short stay on a broker, from one thread. It has no will and retains nothing, so it leaves no trace. */
public final class BrokerProbe implements AutoCloseable {
    private static final int REFUSED = 0x80;
    private static final int FILTERS_AT_ONCE = 200;
    private static final int ASKED_AT_ONCE = 100;
    private static final int MAX_UNREAD = 500_000;
    private static final int CONNECT_S = 5;
    private static final long ANSWER_MS = 15_000;

    private final MqttAsyncClient client;
    private final BlockingQueue<Message> unread = new LinkedBlockingQueue<>(MAX_UNREAD);
    private int asked;

    /** @throws Failure if the broker cannot be reached or refuses the login, with what to do about it */
    public BrokerProbe(BrokerLogin login) {
        MqttConnectOptions options = login.connectOptions();
        options.setConnectionTimeout(CONNECT_S);
        options.setMaxInflight(2 * ASKED_AT_ONCE);
        try {
            String id = "poolshift-visit-" + UUID.randomUUID().toString().substring(0, 7);
            client = new MqttAsyncClient(login.serverUri(), id, new MemoryPersistence());
        } catch (MqttException e) {
            throw new Failure("No MQTT client could be made for " + login.url() + ".", e);
        }
        client.setCallback(new MqttCallback() {
            @Override
            public void messageArrived(String topic, MqttMessage message) {
                var unused = unread.offer(new Message(topic, message.getPayload(), message.isRetained()));
            }

            @Override
            public void deliveryComplete(IMqttDeliveryToken token) {}

            @Override
            public void connectionLost(Throwable cause) {}
        });
        try {
            client.connect(options).waitForCompletion(ANSWER_MS);
        } catch (MqttException e) {
            close();
            throw new Failure(explain(login, e), e);
        }
    }

    private static String explain(BrokerLogin login, MqttException e) {
        String broker = "The broker at " + login.url();
        if (e.getReasonCode() == MqttException.REASON_CODE_FAILED_AUTHENTICATION
                || e.getReasonCode() == MqttException.REASON_CODE_NOT_AUTHORIZED) {
            return login.user() == null
                    ? broker + " wants a login: give --mqtt-user and --mqtt-password-file."
                    : broker + " refused the user " + login.user() + ": check --mqtt-user and --mqtt-password-file.";
        }
        if (e.getCause() instanceof SSLException) {
            return broker + " failed the TLS handshake: check --mqtt-ca, the host name in its certificate, "
                    + "and this machine's clock.";
        }
        return e.getReasonCode() == MqttException.REASON_CODE_CONNECTION_LOST
                ? broker + " hung up: check that it speaks MQTT there, and whether it wants ssl:// or --mqtt-cert."
                : broker + " cannot be reached: check that it runs, its host and port, and any firewall.";
    }

    /** Returns the filters that the broker refused. */
    List<String> subscribe(Collection<String> filters) {
        List<String> all = List.copyOf(filters);
        List<String> refused = new ArrayList<>();
        for (int from = 0; from < all.size(); from += FILTERS_AT_ONCE) {
            String[] batch = all.subList(from, Math.min(all.size(), from + FILTERS_AT_ONCE))
                    .toArray(String[]::new);
            try {
                // At QoS 0, since a broker drops what it cannot queue of a burst that it must confirm.
                IMqttToken token = client.subscribe(batch, new int[batch.length]);
                token.waitForCompletion(ANSWER_MS);
                int[] granted = token.getGrantedQos();
                for (int i = 0; i < granted.length; i++) {
                    if (granted[i] == REFUSED) {
                        refused.add(batch[i]);
                    }
                }
            } catch (MqttException e) {
                if (e.getReasonCode() != MqttException.REASON_CODE_SUBSCRIBE_FAILED) {
                    throw lost(e);
                }
                refused.addAll(Arrays.asList(batch));
            }
        }
        return refused;
    }

    void ask(Message question) {
        try {
            IMqttToken sent = client.publish(question.topic(), question.payload(), 0, false);
            if (++asked % ASKED_AT_ONCE == 0) {
                sent.waitForCompletion(ANSWER_MS);
            }
        } catch (MqttException e) {
            throw lost(e);
        }
    }

    /** Hands on each message until the time is up, or until nothing is unread and the listener has heard enough. */
    void listen(Duration patience, Consumer<Message> listener, BooleanSupplier heardEnough) {
        long endNanos = System.nanoTime() + patience.toNanos();
        try {
            while (System.nanoTime() - endNanos < 0) {
                Message message = unread.poll(100, TimeUnit.MILLISECONDS);
                if (message != null) {
                    listener.accept(message);
                } else if (!client.isConnected()) {
                    throw lost(new MqttException(MqttException.REASON_CODE_CONNECTION_LOST));
                } else if (heardEnough.getAsBoolean()) {
                    return;
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private Failure lost(MqttException e) {
        return new Failure(
                "The broker at " + client.getServerURI() + " broke off: its log says why, such as a missing right.", e);
    }

    @Override
    public void close() {
        try {
            if (client.isConnected()) {
                client.disconnect(0).waitForCompletion(1000);
            } else {
                client.disconnectForcibly(0, 1, false);
            }
            client.close(true);
        } catch (MqttException e) {
            // A clean session leaves nothing behind, however it ends.
        }
    }
}
