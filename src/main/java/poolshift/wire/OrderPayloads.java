package poolshift.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Input;
import poolshift.control.api.Mode;
import poolshift.control.api.Reply;
import poolshift.model.BadInput;
import poolshift.model.EventTerms;
import poolshift.model.Group;

/** An operator's orders, and their answers. One that cannot be read is still an order, so that it gets its answer. */
public final class OrderPayloads {
    private static final List<String> EVENT_FIELDS =
            List.of("id", "start", "end", "minutes", "group", "limit_kw", "target_kw", "emergency", "return_minutes");

    private OrderPayloads() {}

    /** Reads {@code {"mode":"on","minutes":60}}, the same with {@code until}, or the bare mode. */
    public static Input.Order mode(String origin, String pumpId, byte[] payload, ZoneId zone) {
        try {
            String text = Json.text(payload);
            if (!text.startsWith("{")) {
                return new Input.SetMode(origin, pumpId, modeNamed(unquoted(text)), null);
            }
            ObjectNode json = fields(payload, List.of("mode", "minutes", "until"));
            if (json.hasNonNull("minutes") && json.hasNonNull("until")) {
                throw new BadInput("give minutes or until, not both");
            }
            return new Input.SetMode(
                    origin,
                    pumpId,
                    modeNamed(json.path("mode").asText()),
                    Json.minutes(json, "minutes"),
                    Json.instant(json, "until", zone));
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
            ObjectNode json = fields(payload, List.of("kw", "minutes"));
            Double kw = Json.number(json, "kw");
            if (kw == null) {
                throw new BadInput("kw is missing");
            }
            return new Input.SetLimit(origin, kw, Json.minutes(json, "minutes"));
        } catch (BadInput e) {
            return new Input.Unreadable(origin, e.faults().get(0));
        }
    }

    /** Reads an event, or bare {@code cancel}. The id is that of its topic or route. */
    public static Input.Order event(String origin, String id, byte[] payload, ZoneId zone) {
        try {
            String text = unquoted(Json.text(payload));
            if (text.equalsIgnoreCase("cancel")) {
                return new Input.CancelEvent(origin, id);
            }
            if (!text.startsWith("{")) {
                throw new BadInput(Json.quoted(text)
                        + " is neither cancel nor an event such as {\"limit_kw\":20,\"minutes\":120}");
            }
            return new Input.SetEvent(origin, terms(id, fields(payload, EVENT_FIELDS), zone));
        } catch (BadInput e) {
            return new Input.Unreadable(origin, e.faults().get(0));
        }
    }

    /** Passes over any field that is not one of an event's terms. */
    public static EventTerms terms(String id, JsonNode json, ZoneId zone) {
        String ownId = Json.string(json, "id");
        if (ownId != null && !ownId.equals(id)) {
            throw new BadInput("the event has the id " + Json.quoted(ownId) + ", but was sent to " + Json.quoted(id));
        }
        JsonNode emergency = json.path("emergency");
        if (json.hasNonNull("emergency") && !emergency.isBoolean()) {
            throw new BadInput("emergency must be true or false, not " + Json.quoted(emergency.toString()));
        }
        return new EventTerms(
                id,
                Json.instant(json, "start", zone),
                Json.instant(json, "end", zone),
                Json.minutes(json, "minutes"),
                group(Json.string(json, "group")),
                Json.number(json, "limit_kw"),
                Json.number(json, "target_kw"),
                emergency.booleanValue(),
                Json.minutes(json, "return_minutes"));
    }

    /** Without a path, the whole fleet. */
    public static Group group(@Nullable String path) {
        if (path == null) {
            return Group.FLEET;
        }
        try {
            return Group.parse(path);
        } catch (BadInput e) {
            throw new BadInput(
                    "the group " + Json.quoted(path) + " " + e.faults().get(0));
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
    private static ObjectNode fields(byte[] payload, List<String> known) {
        ObjectNode json = Json.object(payload);
        json.fieldNames().forEachRemaining(name -> {
            if (!known.contains(name)) {
                throw new BadInput(
                        Json.quoted(name) + " is neither " + String.join(", ", known.subList(0, known.size() - 1))
                                + " nor " + known.get(known.size() - 1));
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
        throw new BadInput("the mode must be auto, on, off, service or opt-out, not " + Json.quoted(word));
    }

    private static String unquoted(String text) {
        boolean quoted = text.length() >= 2 && text.startsWith("\"") && text.endsWith("\"");
        return quoted ? text.substring(1, text.length() - 1) : text;
    }
}
