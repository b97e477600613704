package poolshift.device;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import poolshift.model.BadInput;
import poolshift.wire.Json;
import poolshift.wire.Message;

/** The small values that every dialect has. Each refuses what it cannot read as {@link BadInput}. */
final class Words {
    private static final double MAX_POWER_W = 1e9;
    private static final Pattern NUMBER = Pattern.compile("[-+]?\\d{1,20}(\\.\\d{0,20})?([eE][-+]?\\d{1,3})?");

    private Words() {}

    /** Null for any other word. */
    static @Nullable Boolean onOrOff(String word) {
        return switch (word.toLowerCase(Locale.ROOT)) {
            case "on", "1", "true" -> true;
            case "off", "0", "false" -> false;
            default -> null;
        };
    }

    static boolean on(String word) {
        Boolean on = onOrOff(word);
        if (on == null) {
            throw new BadInput(Json.quoted(word) + " is neither on nor off");
        }
        return on;
    }

    /** A bare word, or Zigbee2MQTT's {@code {"state":"online"}}. */
    static boolean online(Message message) {
        String text = Json.text(message.payload());
        String word = text.startsWith("{")
                ? Json.object(message.payload()).path("state").asText()
                : text;
        return switch (word.toLowerCase(Locale.ROOT)) {
            case "online", "true" -> true;
            case "offline", "false" -> false;
            default -> throw new BadInput(Json.quoted(text) + " is neither online nor offline");
        };
    }

    /** A bare number of watts; null if it is retained, or if the meter has nothing to say. */
    static @Nullable Double freshWatts(Message message) {
        String text = Json.text(message.payload());
        boolean blank = text.equalsIgnoreCase("nan") || text.equalsIgnoreCase("none");
        return message.retained() || blank ? null : watts(text);
    }

    /** Null where the field is absent or null. */
    static @Nullable Double watts(JsonNode value) {
        return value.isMissingNode() || value.isNull() ? null : watts(value.isTextual() ? value.asText() : value + "");
    }

    private static Double watts(String text) {
        if (!NUMBER.matcher(text).matches() || Math.abs(Double.parseDouble(text)) > MAX_POWER_W) {
            throw new BadInput(Json.quoted(text) + " is not a pump's power in watts");
        }
        return Double.valueOf(text);
    }
}
