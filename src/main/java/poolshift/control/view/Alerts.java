package poolshift.control.view;

import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Alert;

/** The open alerts: at most one of each kind for the fleet, and one for each pump. */
public final class Alerts {
    private record Key(Alert.Kind kind, @Nullable String pumpId) {}

    private final Map<Key, Alert> open = new HashMap<>();

    /** Opens an alert or rewords it, keeping its age; closes it if there is no message. */
    void set(Alert.Kind kind, @Nullable String pumpId, long nowMs, @Nullable String message) {
        Key key = new Key(kind, pumpId);
        if (message == null) {
            open.remove(key);
        } else {
            Alert before = open.get(key);
            Instant since = before == null ? Instant.ofEpochMilli(nowMs) : before.since();
            open.put(key, new Alert(kind, pumpId, since, message));
        }
    }

    public void set(Alert.Kind kind, long nowMs, @Nullable String message) {
        set(kind, null, nowMs, message);
    }

    public List<Alert> list() {
        return open.values().stream()
                .sorted(Comparator.comparing(Alert::kind).thenComparing(alert -> Objects.toString(alert.pumpId(), "")))
                .toList();
    }
}
