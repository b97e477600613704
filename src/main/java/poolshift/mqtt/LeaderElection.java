package poolshift.mqtt;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.function.Consumer;
import poolshift.wire.Json;
import poolshift.wire.Message;

/**
 * Settles which gateway commands under a prefix. A newcomer announces itself, and one that is in charge answers. A
 * retained {@code online} alone proves nothing, since a broker can keep it after its gateway has died.
 */
final class LeaderElection {
    static final long BEAT_MS = 5000;
    static final long RIVAL_LOST_MS = 16_000;
    static final long ANSWER_MS = 2000;

    enum Standing {
        ASKING,
        IN_CHARGE,
        STANDING_BY
    }

    private final String topic;
    private final String id;
    private final Consumer<Message> outbox;

    private Standing standing = Standing.ASKING;
    private boolean someoneOnline;
    private long sinceMs;
    private long nextMs;
    private long inChargeSinceMs = Long.MAX_VALUE;

    LeaderElection(String topic, String id, Consumer<Message> outbox) {
        this.topic = topic;
        this.id = id;
        this.outbox = outbox;
    }

    /** A new connection is about to subscribe. */
    synchronized void reset() {
        standing = Standing.ASKING;
        someoneOnline = false;
        nextMs = Long.MAX_VALUE;
    }

    synchronized void ask(long nowMs) {
        if (standing == Standing.ASKING) {
            sinceMs = nowMs;
            nextMs = nowMs + ANSWER_MS;
            announce(nowMs);
        }
    }

    synchronized void onlineSeen(boolean online) {
        someoneOnline = online;
    }

    synchronized void heard(byte[] payload, long nowMs) {
        ObjectNode claim = Json.object(payload);
        String other = claim.path("id").asText();
        boolean inCharge = claim.path("in_charge").asBoolean();
        if (other.equals(id)) {
            // Our own echo comes after whatever was retained.
            nextMs = standing == Standing.ASKING && !someoneOnline ? nowMs : nextMs;
        } else if (standing == Standing.IN_CHARGE && !(inCharge && isSenior(claim, other, nowMs))) {
            announce(nowMs);
        } else if (inCharge) {
            standing = Standing.STANDING_BY;
            inChargeSinceMs = Long.MAX_VALUE;
            nextMs = nowMs + RIVAL_LOST_MS;
        }
    }

    /** Where two are in charge, as after a partition, the one that has been for longer stays. */
    private boolean isSenior(ObjectNode claim, String other, long nowMs) {
        long leadMs = claim.path("for_ms").asLong() - (nowMs - inChargeSinceMs);
        return Math.abs(leadMs) > ANSWER_MS ? leadMs > 0 : other.compareTo(id) < 0;
    }

    synchronized Standing advance(long nowMs) {
        if (nowMs >= nextMs) {
            standing = Standing.IN_CHARGE;
            inChargeSinceMs = Math.min(inChargeSinceMs, nowMs);
            nextMs = nowMs + BEAT_MS;
            announce(nowMs);
        }
        return standing;
    }

    private void announce(long nowMs) {
        boolean inCharge = standing == Standing.IN_CHARGE;
        ObjectNode claim = Json.newObject()
                .put("id", id)
                .put("in_charge", inCharge)
                .put("for_ms", nowMs - (inCharge ? inChargeSinceMs : sinceMs));
        outbox.accept(new Message(topic, Json.bytes(claim), false));
    }
}
