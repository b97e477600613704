package poolshift.device;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import poolshift.wire.Message;

/** Hands a message to whoever listens for its topic, in a time that does not grow with the number of listeners. */
public final class Router {
    private static final class Level {
        final Map<String, Level> below = new HashMap<>(2);
        final List<Consumer<Message>> listeners = new ArrayList<>(0);
    }

    private final Level top = new Level();
    private final Set<String> filters = new LinkedHashSet<>();

    /** Listens for a topic, in which {@code +} may stand for a level. */
    public void on(String filter, Consumer<Message> listener) {
        Level level = top;
        for (String name : filter.split("/", -1)) {
            level = level.below.computeIfAbsent(name, any -> new Level());
        }
        level.listeners.add(listener);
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
            List.copyOf(level.listeners).forEach(listener -> listener.accept(message));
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
