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
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import poolshift.model.BadInput;
import poolshift.table.Faults;

/** Reads small JSON messages within fixed limits, and starts new ones. */
public final class Json {
    /** The most that any message but a forecast may hold. */
    public static final int MAX_BYTES = 64 * 1024;

    private static final int MAX_DEPTH = 32;
    private static final int MAX_QUOTED = 40;
    private static final Pattern TIME = Pattern.compile("(\\d{4}-\\d\\d-\\d\\d)[T ]([\\d:.]+)(Z|[-+][\\d:]+)?");
    private static final ObjectMapper MAPPER = new ObjectMapper(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(MAX_DEPTH)
                            .build())
                    .build())
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private Json() {}

    /** A payload as text, without a byte-order mark or white space around it. */
    public static String text(byte[] payload) {
        return text(payload, MAX_BYTES);
    }

    private static String text(byte[] payload, int maxBytes) {
        if (payload.length > maxBytes) {
            throw new BadInput("the message is larger than " + maxBytes / 1024 + " KB");
        }
        return new String(payload, UTF_8).replace("\uFEFF", "").strip();
    }

    /** Throws {@link BadInput} unless the payload is one JSON object. */
    public static ObjectNode object(byte[] payload) {
        return tree(text(payload), ObjectNode.class, "object");
    }

    /** Throws {@link BadInput} unless the payload is one JSON array. */
    public static ArrayNode array(byte[] payload, int maxBytes) {
        return tree(text(payload, maxBytes), ArrayNode.class, "array");
    }

    private static <T> T tree(String text, Class<T> kind, String name) {
        try {
            JsonNode tree = MAPPER.readTree(text);
            if (kind.isInstance(tree)) {
                return kind.cast(tree);
            }
        } catch (StreamConstraintsException e) {
            throw new BadInput("the JSON is nested more than " + MAX_DEPTH + " deep, or has an overlong value");
        } catch (IOException e) {
            throw new BadInput(quoted(text) + " is not valid JSON");
        }
        throw new BadInput(quoted(text) + " is not a JSON " + name);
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

    /** A field that may be absent or null, and otherwise must be a string. */
    public static @Nullable String string(JsonNode object, String field) {
        JsonNode value = object.path(field);
        if (object.hasNonNull(field) && !value.isTextual()) {
            throw new BadInput(field + " must be text, not " + quoted(value.toString()));
        }
        return value.textValue();
    }

    /** A field that may be absent or null, and otherwise must be a number of minutes. */
    static @Nullable Duration minutes(JsonNode object, String field) {
        Double minutes = number(object, field);
        return minutes == null ? null : Duration.ofMillis(Math.round(minutes * 60_000));
    }

    /** A field that may be absent or null, and otherwise must be an ISO 8601 time. Without an offset, it is local. */
    static @Nullable Instant instant(JsonNode object, String field, ZoneId zone) {
        if (!object.hasNonNull(field)) {
            return null;
        }
        JsonNode value = object.path(field);
        String text = value.isValueNode() ? value.asText() : value.toString();
        Matcher time = TIME.matcher(text.strip().toUpperCase(Locale.ROOT));
        try {
            if (time.matches()) {
                LocalDateTime local = LocalDateTime.parse(time.group(1) + "T" + time.group(2));
                return local.toInstant(
                        time.group(3) == null ? onlyOffset(local, zone, field) : ZoneOffset.of(time.group(3)));
            }
        } catch (DateTimeException e) {
            // The same answer as for a text of any other shape.
        }
        throw new BadInput(field + " must be a time such as 2026-07-14T16:00:00-07:00, not " + quoted(text));
    }

    private static ZoneOffset onlyOffset(LocalDateTime local, ZoneId zone, String field) {
        List<ZoneOffset> offsets = zone.getRules().getValidOffsets(local);
        if (offsets.size() != 1) {
            throw new BadInput("%s %s %s in %s, as the clocks change; give it with an offset"
                    .formatted(field, local, offsets.isEmpty() ? "does not exist" : "comes twice", zone.getId()));
        }
        return offsets.get(0);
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

    public static @Nullable String time(long epochMs, ZoneId zone) {
        return time(Instant.ofEpochMilli(epochMs).atZone(zone).toOffsetDateTime());
    }
}
