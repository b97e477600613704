package poolshift.mqtt.client;

import java.net.ConnectException;
import java.net.UnknownHostException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLException;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import poolshift.security.BrokerLogin;
import poolshift.wire.Message;

/** A thread that keeps a broker connected and subscribed, and publishes what its user has to say. */
public final class BrokerSession implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(BrokerSession.class);
    private static final long FIRST_RETRY_MS = 250;
    private static final long LONGEST_RETRY_MS = 2000;
    private static final int QOS = 1;
    private static final long STOP_MS = 2000;

    /** Whoever gives the messages their meaning. Times are real and monotonic. */
    public interface User {
        Set<String> filters();

        int maxPayloadBytes(String topic);

        /** Nothing that was meant for an earlier connection may go out on this one. */
        void connecting();

        void subscribed(long nowMs);

        /** Also called for each attempt that fails, with a sentence. */
        void lost(String why);

        void receive(Message message, long nowMs);

        /** The next message to publish. With none, it returns null after a short wait, or once woken. */
        @Nullable
        Message next(long nowMs) throws InterruptedException;

        void wake();

        List<Message> lastWords();
    }

    private final BrokerLogin login;
    private final String clientId;
    private final Message will;
    private final User user;
    private final Thread thread = new Thread(this::stayConnected, "mqtt");
    private final CountDownLatch closing = new CountDownLatch(1);
    private final long originNs = System.nanoTime();
    private volatile boolean filtersChanged;

    public BrokerSession(BrokerLogin login, String clientId, Message will, User user) {
        this.login = login;
        this.clientId = clientId;
        this.will = will;
        this.user = user;
    }

    public void start() {
        thread.setDaemon(true);
        thread.start();
    }

    public void filtersChanged() {
        filtersChanged = true;
        user.wake();
    }

    private void stayConnected() {
        long retryMs = FIRST_RETRY_MS;
        try {
            do {
                try (Connection connection = new Connection(
                        login, clientId, QOS, user::maxPayloadBytes, message -> user.receive(message, nowMs()))) {
                    user.connecting();
                    MqttConnectOptions options = login.connectOptions();
                    options.setWill(will.topic(), will.payload(), QOS, will.retained());
                    connection.open(options);
                    LOG.infof("Connected to the broker at %s", login.serverUri());
                    retryMs = FIRST_RETRY_MS;
                    converse(connection);
                    connection.leave(user.lastWords());
                } catch (MqttException | RuntimeException e) {
                    LOG.debug("The broker's connection ended", e);
                    user.lost("The broker at " + login.serverUri() + " " + explain(e) + ".");
                    retryMs = Math.min(LONGEST_RETRY_MS, 2 * retryMs);
                }
            } while (!closing.await(retryMs, TimeUnit.MILLISECONDS));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void converse(Connection connection) throws MqttException, InterruptedException {
        Set<String> subscribed = resubscribe(connection, Set.of());
        user.subscribed(nowMs());
        while (closing.getCount() > 0) {
            if (!connection.isOpen()) {
                throw new MqttException(MqttException.REASON_CODE_CONNECTION_LOST);
            }
            if (filtersChanged) {
                subscribed = resubscribe(connection, subscribed);
            }
            Message message = user.next(nowMs());
            if (message != null) {
                connection.publish(message);
            }
        }
    }

    private Set<String> resubscribe(Connection connection, Set<String> before) throws MqttException {
        filtersChanged = false;
        Set<String> wanted = user.filters();
        connection.unsubscribe(without(before, wanted));
        List<String> refused = connection.subscribe(without(wanted, before));
        if (!refused.isEmpty()) {
            LOG.warnf("The broker refuses %d subscriptions, such as %s: check its ACL", refused.size(), refused.get(0));
        }
        return wanted;
    }

    private static Set<String> without(Set<String> all, Set<String> some) {
        Set<String> rest = new HashSet<>(all);
        rest.removeAll(some);
        return rest;
    }

    private static String explain(Exception failure) {
        Throwable cause = failure.getCause();
        if (cause instanceof ConnectException) {
            return "does not take connections";
        }
        if (cause instanceof UnknownHostException) {
            return "has a name that cannot be found";
        }
        if (cause instanceof SSLException) {
            return "failed the TLS check: " + cause.getMessage();
        }
        if (!(failure instanceof MqttException mqtt)) {
            return "cannot be used: " + failure.getMessage();
        }
        return switch (mqtt.getReasonCode()) {
            case MqttException.REASON_CODE_FAILED_AUTHENTICATION, MqttException.REASON_CODE_NOT_AUTHORIZED ->
                "refused the credentials";
            case MqttException.REASON_CODE_CONNECTION_LOST, MqttException.REASON_CODE_CLIENT_NOT_CONNECTED ->
                "dropped the connection";
            default -> "does not answer";
        };
    }

    private long nowMs() {
        return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - originNs);
    }

    @Override
    public void close() {
        closing.countDown();
        user.wake();
        try {
            thread.join(STOP_MS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
