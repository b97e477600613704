package poolshift.http;

import java.util.Map;
import java.util.TreeSet;
import poolshift.wire.Json;

/** A query's parameter that must be one of a few words. */
final class Choice {
    private Choice() {}

    static <T> T among(Map<String, T> choices, String name, String word) {
        T chosen = choices.get(word);
        if (chosen == null) {
            String known = String.join(", ", new TreeSet<>(choices.keySet()));
            throw new ProblemDetail(400, "%s must be one of %s, not %s".formatted(name, known, Json.quoted(word)));
        }
        return chosen;
    }
}
