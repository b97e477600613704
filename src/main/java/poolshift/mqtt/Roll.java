package poolshift.mqtt;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** Every pump, or every group, that there has been. None is dropped: a broker can lose a clearing, or return to an older save. */
final class Roll<T> {
    private final Set<T> known;

    /** Those that have left, and have been cleared over this connection. */
    private final Set<T> cleared = new HashSet<>();

    Roll(Collection<T> former) {
        known = new HashSet<>(former);
    }

    Set<T> known() {
        return known;
    }

    /** To be called for each that is new, or is back. */
    void enter(T member) {
        known.add(member);
        cleared.remove(member);
    }

    /** Those that are to be cleared now. Each is given once over a connection. */
    <V> List<T> newlyGone(List<V> present, Function<V, T> member) {
        if (known.size() == present.size() + cleared.size()) {
            return List.of();
        }
        Set<T> gone = new HashSet<>(known);
        gone.removeAll(cleared);
        present.forEach(each -> gone.remove(member.apply(each)));
        cleared.addAll(gone);
        return List.copyOf(gone);
    }

    void forgetClearings() {
        cleared.clear();
    }
}
