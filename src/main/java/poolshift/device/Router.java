package poolshift.device;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import poolshift.wire.Message;

/** Hands a message to whoever listens for its topic, in a time that does not grow with the number of listeners. */
public final class Router {
    /** A fleet of relays has nine of these a pump, nearly all with one level below or one listener, so they start small. */
    private static final class Level {
        Map<String, Level> below = Map.of();
        List<Consumer<Message>> listeners = List.of();

        Level child(String name) {
            if (below.isEmpty()) {
                below = Map.of(name.intern(), new Level());
            } else if (!below.containsKey(name)) {
                below = below.size() == 1 ? new HashMap<>(below) : below;
                below.put(name.intern(), new Level());
            }
            return Objects.requireNonNull(below.get(name));
        }
    }

    private final Level top = new Level();
    private final Set<String> filters = new LinkedHashSet<>();

    /** Listens for a topic, in which {@code +} may stand for a level. */
    public void on(String filter, Consumer<Message> listener) {
        Level level = top;
        for (String name : filter.split("/", -1)) {
            level = level.child(name);
        }
        level.listeners = List.copyOf(
                Stream.concat(level.listeners.stream(), Stream.of(listener)).toList());
        filters.add(filter);
    }

    public Set<String> filters() {
        return Collections.unmodifiableSet(filters);
    }

    public void deliver(Message message) {
        deliver(message, message.topic().split("/", -1), 0, top);
    }

    private static void deliver(Message message, String[] names, int depth, Level level) {
        if (depth == names.length) {
            level.listeners.forEach(listener -> listener.accept(message));
            return;
        }
        for (String name : List.of(names[depth], "+")) {
            Level next = level.below.get(name);
            if (next != null) {
                deliver(message, names, depth + 1, next);
            }
        }
    }

    /** A level of a topic, counted back from its end: 0 is the last. */
    public static String levelFromEnd(Message message, int back) {
        String[] names = message.topic().split("/", -1);
        return names[names.length - 1 - back];
    }
}
