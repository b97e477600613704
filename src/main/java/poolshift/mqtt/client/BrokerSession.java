package poolshift.mqtt.client;

import java.net.ConnectException;
import java.net.UnknownHostException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLException;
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
    private static final long REVIEW_MS = 1000;
    private static final long ASK_AGAIN_MS = 30_000;
    private static final int DROPS_TO_TELL = 3;
    private static final int DROPS_WITHIN_MINUTES = 5;

    /** Whoever gives the messages their meaning. Times are real and monotonic. */
    public interface User {
        /** The most pressing first. */
        Set<String> filters();

        int maxPayloadBytes(String topic);

        /** Nothing that was meant for an earlier connection may go out on this one. */
        void connecting();

        void subscribed(long nowMs);

        /** What is wrong although it is connected, in sentences; null for nothing. Called about once a second. */
        void impaired(@Nullable String how);

        /** Also called for each attempt that fails, with a sentence. */
        void lost(String why);

        /** These may not have reached the broker before the connection ended. */
        void unconfirmed(List<Message> messages);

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
    private final Quarantine topics = new Quarantine();
    private final Quarantine filters = new Quarantine();
    private final Queue<Long> lastDropsMs = new ArrayDeque<>();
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
                    connection.open(login.connectOptions(), will);
                    LOG.infof("Connected to the broker at %s", login.serverUri());
                    retryMs = FIRST_RETRY_MS;
                    converseUntilClosing(connection);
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

    private void converseUntilClosing(Connection connection) throws MqttException, InterruptedException {
        try {
            converse(connection);
        } catch (MqttException | RuntimeException e) {
            List<Message> unconfirmed = connection.unconfirmed();
            topics.suspect(unconfirmed.stream().map(Message::topic).toList());
            user.unconfirmed(unconfirmed);
            lastDropsMs.add(nowMs());
            if (lastDropsMs.size() > DROPS_TO_TELL) {
                lastDropsMs.remove();
            }
            throw e;
        }
    }

    private void converse(Connection connection) throws MqttException, InterruptedException {
        Subscriptions subscriptions = new Subscriptions(connection, filters);
        long askedMs = resubscribe(subscriptions);
        long reviewMs = 0;
        user.subscribed(nowMs());
        while (closing.getCount() > 0) {
            if (!connection.isOpen()) {
                throw new MqttException(MqttException.REASON_CODE_CONNECTION_LOST);
            }
            if (filtersChanged || (!subscriptions.denied().isEmpty() && nowMs() >= askedMs + ASK_AGAIN_MS)) {
                // Or a hang-up for one of these would be blamed on a filter.
                connection.awaitUnconfirmed(0);
                askedMs = resubscribe(subscriptions);
            }
            if (nowMs() >= reviewMs) {
                reviewMs = nowMs() + REVIEW_MS;
                user.impaired(impairment(subscriptions.denied()));
            }
            Message message = user.next(nowMs());
            if (message != null) {
                publish(connection, message);
            }
        }
    }

    private long resubscribe(Subscriptions subscriptions) throws MqttException {
        filtersChanged = false;
        subscriptions.change(user.filters(), nowMs());
        return nowMs();
    }

    private void publish(Connection connection, Message message) throws MqttException, InterruptedException {
        if (!topics.mustGoAlone(message.topic())) {
            connection.publish(message);
        } else if (!topics.bars(message.topic(), nowMs())) {
            publishAlone(connection, message);
        }
    }

    private void publishAlone(Connection connection, Message message) throws MqttException, InterruptedException {
        try {
            connection.awaitUnconfirmed(0);
        } catch (MqttException e) {
            user.unconfirmed(List.of(message));
            throw e;
        }
        connection.publish(message);
        try {
            connection.awaitUnconfirmed(0);
            topics.passed(message.topic());
        } catch (MqttException e) {
            topics.failedAlone(message.topic(), nowMs());
            throw e;
        }
    }

    private @Nullable String impairment(List<String> deniedFilters) {
        List<String> faults = new ArrayList<>();
        List<String> barred = topics.barred(nowMs());
        if (!deniedFilters.isEmpty()) {
            faults.add("refuses the subscription to " + some(deniedFilters) + ": check its ACL");
        }
        if (!barred.isEmpty()) {
            faults.add("hangs up for " + some(barred) + ", so nothing is sent there for now: check its ACL");
        }
        if (lastDropsMs.size() == DROPS_TO_TELL
                && nowMs() - lastDropsMs.element() < TimeUnit.MINUTES.toMillis(DROPS_WITHIN_MINUTES)) {
            faults.add("keeps dropping the connection, %d times or more in %d minutes: its log says why"
                    .formatted(DROPS_TO_TELL, DROPS_WITHIN_MINUTES));
        }
        return faults.isEmpty()
                ? null
                : "The broker at " + login.serverUri() + " " + String.join(". It ", faults) + ".";
    }

    private static String some(List<String> topics) {
        return topics.get(0) + (topics.size() > 1 ? " and " + (topics.size() - 1) + " more" : "");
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
