package poolshift.sim.net;

import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import poolshift.security.BrokerLogin;
import poolshift.sim.device.Json;
import poolshift.sim.device.Message;

/** The test bench's own ear and voice, which no fault touches: it hears the gateway, and sends measurements and orders. */
final class GatewayWatch implements MqttLink.Listener {
    /** Reading every command's stamp would slow a burst of ten thousand, and tell nothing new. */
    private static final long STAMP_GAP_NANOS = 2_000_000;

    private final Loop loop;
    private final String prefix;
    private @Nullable MqttLink link;
    private boolean subscribed;
    private boolean gatewayOnline;
    private @Nullable Consumer<String> results;
    private long nextStampNanos = System.nanoTime();

    GatewayWatch(Loop loop, String prefix) {
        this.loop = loop;
        this.prefix = prefix;
    }

    MqttLink open(BrokerLogin login, String clientId) {
        link = new MqttLink(loop, login, clientId, Optional.empty(), this);
        return link;
    }

    /** Whether it listens, or was never meant to. */
    boolean isReady() {
        return link == null || subscribed;
    }

    /** Returns whether there is a broker to publish to. */
    boolean publish(String name, String number) {
        if (link != null) {
            link.publish(Message.of(prefix + "/" + name, number));
        }
        return link != null;
    }

    /** Returns whether it has a connection for that. Results are heard only by those who ask before it connects. */
    boolean hearResults(Consumer<String> listener) {
        results = listener;
        return link != null;
    }

    boolean reachesGateway() {
        return subscribed && gatewayOnline;
    }

    void order(Message message) {
        if (link != null) {
            link.publish(message);
        }
    }

    @Override
    public void connected() {
        if (link != null) {
            List<String> topics = new ArrayList<>(List.of(prefix + "/state/online", prefix + "/state/fleet"));
            if (results != null) {
                topics.add(prefix + "/control/result");
            }
            link.subscribe(topics, () -> subscribed = true);
        }
    }

    @Override
    public void lost() {
        subscribed = false;
    }

    @Override
    public void received(Message message) {
        if (results != null && message.topic().equals(prefix + "/control/result")) {
            results.accept(message.payload());
        } else if (message.topic().equals(prefix + "/state/online")) {
            gatewayOnline = message.payload().equals("online");
            if (gatewayOnline) {
                loop.clock().heardOnline(message.retained());
            }
        } else if (!message.retained()) {
            hearTime(message.payload(), "time");
        }
    }

    void sawCommand(String payload) {
        long nanos = System.nanoTime();
        if (nanos - nextStampNanos >= 0 && payload.contains("issued")) {
            nextStampNanos = nanos + STAMP_GAP_NANOS;
            hearTime(payload, "issued");
        }
    }

    private void hearTime(String payload, String field) {
        String stamp = Json.parse(payload).path(field).asText();
        try {
            if (!stamp.isEmpty()) {
                loop.clock().heardTime(OffsetDateTime.parse(stamp).toInstant());
            }
        } catch (DateTimeParseException e) {
            loop.warn("the gateway sent a '" + field + "' that is no ISO 8601 time with an offset");
        }
    }
}
