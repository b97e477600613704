package poolshift.coap;

import java.util.ArrayDeque;
import java.util.Queue;
import org.eclipse.californium.core.observe.ObserveRelation;

/** Bounds a resource's observers. A pump that reboots comes back from a new port, so the oldest makes room. */
final class Observers {
    private final Queue<ObserveRelation> relations = new ArrayDeque<>();
    private final int most;
    private final KeepAlive keepAlive;

    Observers(int most, KeepAlive keepAlive) {
        this.keepAlive = keepAlive;
        this.most = most;
    }

    void add(ObserveRelation relation) {
        keepAlive.add(relation);
        ObserveRelation oldest;
        synchronized (relations) {
            relations.removeIf(ObserveRelation::isCanceled);
            relations.add(relation);
            oldest = relations.size() > most ? relations.poll() : null;
        }
        if (oldest != null) {
            oldest.cancel();
        }
    }
}
