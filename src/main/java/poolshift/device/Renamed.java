package poolshift.device;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A retained value whose topic ends in a name that its owner can change. The old topic then stays on the broker beside
 * the new, and only a live message tells which is which.
 */
final class Renamed<T> {
    private static final int MAX_NAMES = 16;

    private final Map<String, T> candidates = new HashMap<>(2);
    private Set<String> outdated = Set.of();

    /** Says whether the value is now the only one that may be true. */
    boolean put(String name, T value, boolean retained) {
        if (!retained) {
            keepOnly(name::equals);
        } else if (outdated.contains(name) || candidates.size() == MAX_NAMES) {
            return false;
        }
        candidates.put(name, value);
        return sure() != null;
    }

    /** Null while there is none, or the topics disagree. */
    @Nullable
    T sure() {
        return candidates.values().stream().distinct().count() == 1
                ? candidates.values().iterator().next()
                : null;
    }

    boolean mayBe(T value) {
        return candidates.containsValue(value);
    }

    /** The value has been found out another way. */
    void turnedOut(T value) {
        keepOnly(name -> value.equals(candidates.get(name)));
    }

    private void keepOnly(Predicate<String> live) {
        outdated = Stream.concat(candidates.keySet().stream(), outdated.stream())
                .filter(live.negate())
                .limit(MAX_NAMES)
                .collect(Collectors.toUnmodifiableSet());
        candidates.keySet().removeIf(live.negate());
    }
}
