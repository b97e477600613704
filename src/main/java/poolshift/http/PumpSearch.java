package poolshift.http;

import io.vertx.core.http.HttpServerRequest;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import poolshift.control.api.Mode;
import poolshift.control.api.PumpView;
import poolshift.control.api.Reason;
import poolshift.control.api.Snapshot;
import poolshift.model.Group;

/** Picks the pumps that a request asks for with {@code q}, {@code group}, {@code state} and {@code sort}. */
final class PumpSearch {
    private static final Map<String, Predicate<PumpView>> STATES = Map.of(
            "all",
            view -> true,
            "on",
            PumpView::on,
            "off",
            view -> !view.on(),
            "at-risk",
            PumpView::atRisk,
            "offline",
            view -> !view.online(),
            "opted-out",
            view -> view.mode() == Mode.OPT_OUT,
            "held",
            view -> (view.mode() != Mode.AUTO && view.mode() != Mode.OPT_OUT)
                    || view.reason().outranks(Reason.OVERRIDE));

    private static final Map<String, Comparator<PumpView>> SORTS = Map.of(
            "fleet", Comparator.comparingInt(unused -> 0),
            "risk", Comparator.comparing(view -> !view.atRisk()),
            "start", Comparator.comparingLong(PumpSearch::firstStartMs));

    private PumpSearch() {}

    static List<PumpView> find(Snapshot snapshot, HttpServerRequest request) {
        String text = request.getParam("q", "").strip().toLowerCase(Locale.ROOT);
        Group group = LiveState.group(snapshot, request);
        return snapshot.pumps().stream()
                .filter(Choice.among(STATES, "state", request.getParam("state", "all")))
                .filter(view -> group.contains(view.pump().group()))
                .filter(view -> text.isEmpty()
                        || holds(view.pump().id(), text)
                        || holds(view.pump().name(), text))
                .sorted(Choice.among(SORTS, "sort", request.getParam("sort", "fleet")))
                .toList();
    }

    private static boolean holds(String name, String text) {
        return name.toLowerCase(Locale.ROOT).contains(text);
    }

    private static long firstStartMs(PumpView view) {
        return view.plannedEdgesMs().isEmpty()
                ? Long.MAX_VALUE
                : view.plannedEdgesMs().get(0);
    }
}
