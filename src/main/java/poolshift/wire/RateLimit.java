package poolshift.wire;

import java.util.HashMap;
import java.util.Map;

/** Lets each sender have so many messages a second, so that one that floods costs the others little. */
public final class RateLimit {
    /** Well above what any pump, meter or operator sends, even on a fast clock. */
    public static final int MESSAGES_PER_SECOND = 200;

    public static final String REFUSAL = "more than " + MESSAGES_PER_SECOND + " messages a second";

    private final Map<String, Integer> counts = new HashMap<>();
    private long second;

    public synchronized boolean allows(String sender, long monotonicMs) {
        if (monotonicMs / 1000 != second) {
            second = monotonicMs / 1000;
            counts.clear();
        }
        return counts.merge(sender, 1, Integer::sum) <= MESSAGES_PER_SECOND;
    }
}
