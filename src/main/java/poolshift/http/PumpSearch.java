package poolshift.http;

import io.vertx.core.http.HttpServerRequest;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Predicate;
import poolshift.control.api.Mode;
import poolshift.control.api.PumpView;
import poolshift.control.api.Reason;
import poolshift.control.api.Snapshot;
import poolshift.wire.Json;

/** Picks the pumps that a request asks for with {@code q}, {@code state} and {@code sort}. */
final class PumpSearch {
    private static final Map<String, Predicate<PumpView>> STATES = Map.of(
            "all", view -> true,
            "on", PumpView::on,
            "off", view -> !view.on(),
            "at-risk", PumpView::atRisk,
            "offline", view -> !view.online(),
            "held", view -> view.mode() != Mode.AUTO || view.reason().outranks(Reason.OVERRIDE));

    private static final Map<String, Comparator<PumpView>> SORTS = Map.of(
            "fleet", Comparator.comparingInt(unused -> 0),
            "risk", Comparator.comparing(view -> !view.atRisk()),
            "start", Comparator.comparingLong(PumpSearch::firstStartMs));

    private PumpSearch() {}

    static List<PumpView> find(Snapshot snapshot, HttpServerRequest request) {
        String text = request.getParam("q", "").strip().toLowerCase(Locale.ROOT);
        return snapshot.pumps().stream()
                .filter(choice(STATES, request, "state", "all"))
                .filter(view -> text.isEmpty()
                        || holds(view.pump().id(), text)
                        || holds(view.pump().name(), text))
                .sorted(choice(SORTS, request, "sort", "fleet"))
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

    private static <T> T choice(Map<String, T> choices, HttpServerRequest request, String name, String usual) {
        String word = request.getParam(name, usual);
        T chosen = choices.get(word);
        if (chosen == null) {
            String known = String.join(", ", new TreeSet<>(choices.keySet()));
            throw new ProblemDetail(400, "%s must be one of %s, not %s".formatted(name, known, Json.quoted(word)));
        }
        return chosen;
    }
}
