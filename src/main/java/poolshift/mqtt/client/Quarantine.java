package poolshift.mqtt.client;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the topic that a broker hangs up for, as many do for one that their ACL denies, and keeps it from the broker.
 * Whatever was unconfirmed when a connection ended goes alone the next time, so that only the culprit fails again.
 */
final class Quarantine {
    static final long FIRST_BAR_MS = 60_000;
    private static final long LONGEST_BAR_MS = 3_600_000;
    /** Once may be chance. */
    private static final int LONE_FAILURES_TO_BAR = 2;

    private static final int MAX_SUSPECTS = 10_000;

    private record Suspect(int loneFailures, long barMs, long barredUntilMs) {}

    private static final Suspect UNTRIED = new Suspect(0, 0, Long.MIN_VALUE);

    private final Map<String, Suspect> suspects = new HashMap<>();

    void suspect(Collection<String> unconfirmed) {
        if (suspects.size() > MAX_SUSPECTS) {
            suspects.values().removeIf(UNTRIED::equals);
        }
        unconfirmed.forEach(topic -> suspects.putIfAbsent(topic, UNTRIED));
    }

    boolean mustGoAlone(String topic) {
        return suspects.containsKey(topic);
    }

    void passed(String topic) {
        suspects.remove(topic);
    }

    void failedAlone(String topic, long nowMs) {
        Suspect before = suspects.getOrDefault(topic, UNTRIED);
        int failures = before.loneFailures() + 1;
        long barMs = failures < LONE_FAILURES_TO_BAR
                ? 0
                : Math.min(LONGEST_BAR_MS, Math.max(FIRST_BAR_MS, 2 * before.barMs()));
        suspects.put(topic, new Suspect(failures, barMs, nowMs + barMs));
    }

    boolean bars(String topic, long nowMs) {
        return nowMs < suspects.getOrDefault(topic, UNTRIED).barredUntilMs();
    }

    List<String> barred(long nowMs) {
        return suspects.keySet().stream()
                .filter(topic -> bars(topic, nowMs))
                .sorted()
                .toList();
    }
}
