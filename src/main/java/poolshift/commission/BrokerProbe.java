package poolshift.commission;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import javax.net.ssl.SSLException;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import poolshift.model.Failure;
import poolshift.mqtt.client.Connection;
import poolshift.security.BrokerLogin;
import poolshift.wire.Message;

/** A short stay on a broker, from one thread. It has no will and retains nothing, so it leaves no trace. */
public final class BrokerProbe implements AutoCloseable {
    private static final int MAX_UNREAD = 500_000;
    /** A broker drops what it cannot queue of a burst that it must confirm. */
    private static final int QOS = 0;

    private final BrokerLogin login;
    private final Connection connection;
    private final BlockingQueue<Message> unread = new LinkedBlockingQueue<>(MAX_UNREAD);

    /** @throws Failure if the broker cannot be reached or refuses the login, with what to do about it */
    public BrokerProbe(BrokerLogin login) {
        this.login = login;
        MqttConnectOptions options = login.connectOptions();
        try {
            String id = "poolshift-visit-" + UUID.randomUUID().toString().substring(0, 7);
            connection = new Connection(login, id, QOS, topic -> Loose.MAX_BYTES, unread::offer);
        } catch (MqttException e) {
            throw new Failure("No MQTT client could be made for " + login.url() + ".", e);
        }
        try {
            connection.open(options);
        } catch (MqttException e) {
            connection.close();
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
        try {
            return connection.subscribe(filters);
        } catch (MqttException e) {
            throw lost(e);
        }
    }

    void ask(Message question) {
        try {
            connection.publish(question);
        } catch (MqttException e) {
            throw lost(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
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
                } else if (!connection.isOpen()) {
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
                "The broker at " + login.serverUri() + " broke off: its log says why, such as a missing right.", e);
    }

    @Override
    public void close() {
        connection.leave(List.of());
        connection.close();
    }
}
