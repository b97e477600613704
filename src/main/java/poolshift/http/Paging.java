package poolshift.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.core.http.HttpServerRequest;
import java.util.List;
import java.util.function.Function;
import poolshift.store.Page;
import poolshift.wire.Json;

/** The part of a list that a request asks for with {@code offset} and {@code limit}. */
record Paging(int offset, int limit) {
    private static final int DEFAULT_LIMIT = 100;
    private static final int MAX_LIMIT = 1000;

    static Paging of(HttpServerRequest request) {
        return new Paging(
                number(request, "offset", 0, Integer.MAX_VALUE), number(request, "limit", DEFAULT_LIMIT, MAX_LIMIT));
    }

    private static int number(HttpServerRequest request, String name, int usual, int most) {
        String text = request.getParam(name);
        if (text == null) {
            return usual;
        }
        if (!text.matches("\\d{1,10}") || Long.parseLong(text) > most) {
            throw new ProblemDetail(
                    400, "%s must be a whole number from 0 to %s, not %s".formatted(name, most, Json.quoted(text)));
        }
        return Integer.parseInt(text);
    }

    <T> ObjectNode json(String name, List<T> all, Function<T, JsonNode> item) {
        return json(
                name,
                new Page<>(all.size(), all.stream().skip(offset).limit(limit).toList()),
                item);
    }

    <T> ObjectNode json(String name, Page<T> page, Function<T, JsonNode> item) {
        ObjectNode json = Json.newObject().put("total", page.total());
        json.putArray(name).addAll(page.items().stream().map(item).toList());
        return json;
    }
}
