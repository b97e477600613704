package poolshift.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import org.jspecify.annotations.Nullable;
import poolshift.model.BadInput;
import poolshift.table.Faults;

/** Reads small JSON messages within fixed limits, and starts new ones. */
public final class Json {
    /** The most that any message but a forecast may hold. */
    public static final int MAX_BYTES = 64 * 1024;

    private static final int MAX_DEPTH = 32;
    private static final int MAX_QUOTED = 40;
    private static final ObjectMapper MAPPER = new ObjectMapper(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(MAX_DEPTH)
                            .build())
                    .build())
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private Json() {}

    /** A payload as text, without a byte-order mark or white space around it. */
    public static String text(byte[] payload) {
        if (payload.length > MAX_BYTES) {
            throw new BadInput("the message is larger than " + MAX_BYTES / 1024 + " KB");
        }
        return new String(payload, UTF_8).replace("\uFEFF", "").strip();
    }

    /** Throws {@link BadInput} unless the payload is one JSON object. */
    public static ObjectNode object(byte[] payload) {
        String text = text(payload);
        try {
            if (MAPPER.readTree(text) instanceof ObjectNode object) {
                return object;
            }
        } catch (StreamConstraintsException e) {
            throw new BadInput("the JSON is nested more than " + MAX_DEPTH + " deep, or has an overlong value");
        } catch (IOException e) {
            throw new BadInput(quoted(text) + " is not valid JSON");
        }
        throw new BadInput(quoted(text) + " is not a JSON object");
    }

    /** A field that may be absent or null, and otherwise must be a number. */
    public static @Nullable Double number(JsonNode object, String field) {
        JsonNode value = object.get(field);
        if (value == null || value.isNull()) {
            return null;
        }
        if (!value.isNumber() || !Double.isFinite(value.doubleValue())) {
            throw new BadInput(field + " must be a number, not " + quoted(value.toString()));
        }
        return value.doubleValue();
    }

    /** Someone else's text, made short and harmless enough for an error or a log. */
    public static String quoted(String text) {
        return "'" + Faults.printable(text, MAX_QUOTED) + "'";
    }

    public static ObjectNode newObject() {
        return MAPPER.createObjectNode();
    }

    public static ArrayNode newArray() {
        return MAPPER.createArrayNode();
    }

    public static byte[] bytes(JsonNode node) {
        try {
            return MAPPER.writeValueAsBytes(node);
        } catch (IOException e) {
            throw new IllegalStateException("a tree of plain values cannot fail to be written", e);
        }
    }

    /** ISO 8601 with seconds and an offset. */
    public static @Nullable String time(@Nullable OffsetDateTime time) {
        return time == null ? null : DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time.withNano(0));
    }
}
