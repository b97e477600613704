package poolshift.wire;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Input;
import poolshift.control.api.Mode;
import poolshift.control.api.Reply;
import poolshift.model.BadInput;

/** An operator's orders, and their answers. One that cannot be read is still an order, so that it gets its answer. */
public final class OrderPayloads {
    private OrderPayloads() {}

    /** Reads {@code {"mode":"on","minutes":60}}, or the bare mode. */
    public static Input.Order mode(String origin, String pumpId, byte[] payload) {
        try {
            String text = Json.text(payload);
            if (!text.startsWith("{")) {
                return new Input.SetMode(origin, pumpId, modeNamed(unquoted(text)), null);
            }
            ObjectNode json = fields(payload, "mode");
            return new Input.SetMode(origin, pumpId, modeNamed(json.path("mode").asText()), length(json));
        } catch (BadInput e) {
            return new Input.Unreadable(origin, e.faults().get(0));
        }
    }

    /** Reads {@code {"kw":20,"minutes":120}}, a bare number of kW, or {@code none}. */
    public static Input.Order limit(String origin, byte[] payload) {
        try {
            String text = unquoted(Json.text(payload));
            if (text.equalsIgnoreCase("none")) {
                return new Input.LiftLimit(origin);
            }
            if (Measurements.isNumber(text)) {
                return new Input.SetLimit(origin, Double.parseDouble(text), null);
            }
            if (!text.startsWith("{")) {
                throw new BadInput(
                        Json.quoted(text) + " is neither none nor a limit such as {\"kw\":20,\"minutes\":120}");
            }
            ObjectNode json = fields(payload, "kw");
            Double kw = Json.number(json, "kw");
            if (kw == null) {
                throw new BadInput("kw is missing");
            }
            return new Input.SetLimit(origin, kw, length(json));
        } catch (BadInput e) {
            return new Input.Unreadable(origin, e.faults().get(0));
        }
    }

    public static ObjectNode result(Reply reply) {
        return Json.newObject()
                .put("topic", reply.request().origin())
                .put("accepted", reply.accepted())
                .put(reply.accepted() ? "message" : "error", reply.message())
                .put("stored", reply.stored());
    }

    /** A misspelt "minutes" would silently hold a pump for the default time, so no other field is allowed. */
    private static ObjectNode fields(byte[] payload, String main) {
        ObjectNode json = Json.object(payload);
        json.fieldNames().forEachRemaining(name -> {
            if (!List.of(main, "minutes").contains(name)) {
                throw new BadInput(Json.quoted(name) + " is neither " + main + " nor minutes");
            }
        });
        return json;
    }

    private static Mode modeNamed(String word) {
        for (Mode mode : Mode.values()) {
            if (mode.label().equals(word.toLowerCase(Locale.ROOT))) {
                return mode;
            }
        }
        throw new BadInput("the mode must be auto, on, off or service, not " + Json.quoted(word));
    }

    private static @Nullable Duration length(ObjectNode json) {
        Double minutes = Json.number(json, "minutes");
        return minutes == null ? null : Duration.ofMillis(Math.round(minutes * 60_000));
    }

    private static String unquoted(String text) {
        boolean quoted = text.length() >= 2 && text.startsWith("\"") && text.endsWith("\"");
        return quoted ? text.substring(1, text.length() - 1) : text;
    }
}
