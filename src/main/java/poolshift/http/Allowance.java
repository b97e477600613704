package poolshift.http;

import java.util.LinkedHashMap;
import java.util.Map;

/** A leaky bucket for each client: a burst at once, and so many a second after that. */
final class Allowance {
    private static final int MAX_CLIENTS = 4096;

    private final long costMs;
    private final long burstMs;
    /** When each client's bucket will be empty again, the least recently seen first. */
    private final Map<String, Long> emptyAtMs = new LinkedHashMap<>(16, 0.75f, true);

    Allowance(int burst, int perSecond) {
        costMs = 1000 / perSecond;
        burstMs = burst * costMs;
    }

    synchronized boolean isSpent(String client, long monotonicMs) {
        return emptyAtMs.getOrDefault(client, monotonicMs) + costMs - monotonicMs > burstMs;
    }

    synchronized void spend(String client, long monotonicMs) {
        emptyAtMs.put(client, Math.max(monotonicMs, emptyAtMs.getOrDefault(client, monotonicMs)) + costMs);
        if (emptyAtMs.size() > MAX_CLIENTS) {
            emptyAtMs.remove(emptyAtMs.keySet().iterator().next());
        }
    }
}
