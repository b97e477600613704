package poolshift.wire;

import java.util.LinkedHashMap;
import java.util.Map;

/** A leaky bucket for each sender, so that one that floods costs the others little: a burst, then so many a second. */
public final class RateLimit {
    /** Well above what any pump, meter or operator sends, even on a fast clock. */
    public static final int MESSAGES_PER_SECOND = 200;

    public static final String REFUSAL = "more than " + MESSAGES_PER_SECOND + " messages a second";

    private static final int MAX_SENDERS = 10_000;

    private final long costMs;
    private final long burstMs;
    /** When each sender's bucket will be empty again, the least recently seen first. */
    private final Map<String, Long> emptyAtMs = new LinkedHashMap<>(16, 0.75f, true);

    public RateLimit(int burst, int perSecond) {
        costMs = 1000 / perSecond;
        burstMs = burst * costMs;
    }

    /** The limit on an MQTT topic or a CoAP resource. */
    public static RateLimit ofMessages() {
        return new RateLimit(MESSAGES_PER_SECOND, MESSAGES_PER_SECOND);
    }

    public synchronized boolean isSpent(String sender, long monotonicMs) {
        return emptyAtMs.getOrDefault(sender, monotonicMs) + costMs - monotonicMs > burstMs;
    }

    /** Counts one more, unless the sender's share is spent. */
    public synchronized boolean allows(String sender, long monotonicMs) {
        if (isSpent(sender, monotonicMs)) {
            return false;
        }
        emptyAtMs.put(sender, Math.max(monotonicMs, emptyAtMs.getOrDefault(sender, monotonicMs)) + costMs);
        if (emptyAtMs.size() > MAX_SENDERS) {
            emptyAtMs.remove(emptyAtMs.keySet().iterator().next());
        }
        return true;
    }
}
