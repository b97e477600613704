package poolshift.http;

import io.vertx.core.http.HttpServerRequest;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import poolshift.control.api.GroupView;
import poolshift.control.api.PumpView;
import poolshift.control.api.Snapshot;
import poolshift.model.Group;
import poolshift.model.Pump;
import poolshift.wire.OrderPayloads;
import poolshift.wire.StateSource;

/** What the routes look up in the gateway's state. */
final class LiveState {
    private LiveState() {}

    static Snapshot now(StateSource state) {
        Snapshot snapshot = state.latest();
        if (snapshot == null) {
            throw new ProblemDetail(503, "the gateway is still starting");
        }
        return snapshot;
    }

    static Map<String, String> names(Snapshot snapshot) {
        return snapshot.pumps().stream().map(PumpView::pump).collect(Collectors.toMap(Pump::id, Pump::name));
    }

    static Optional<PumpView> pump(Snapshot snapshot, String id) {
        return snapshot.pumps().stream()
                .filter(view -> view.pump().id().equals(id))
                .findAny();
    }

    /** The one that a request names with {@code group}, and else the whole fleet. */
    static Group group(Snapshot snapshot, HttpServerRequest request) {
        Group group = OrderPayloads.group(request.getParam("group"));
        group.requireAmong(snapshot.groups().stream().map(GroupView::group).toList());
        return group;
    }
}
