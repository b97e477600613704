package poolshift.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Command;
import poolshift.control.api.Input;
import poolshift.model.BadInput;

/** What native pumps say, and are told. */
public final class PumpPayloads {
    private static final double MAX_POWER_W = 1e9;

    private PumpPayloads() {}

    public static byte[] command(Command command) {
        ObjectNode json = Json.newObject()
                .put("on", command.on())
                .put("seq", command.seq())
                .put("lease_s", command.leaseS())
                .put("issued", Json.time(command.issued()));
        Command.Fallback fallback = command.fallback();
        if (fallback == null) {
            json.putNull("fallback");
        } else {
            json.putObject("fallback")
                    .put("after_s", fallback.afterS())
                    .put("first_in_s", fallback.firstInS())
                    .put("run_s", fallback.runS());
        }
        return Json.bytes(json);
    }

    public static Input.Status status(String pumpId, byte[] payload) {
        ObjectNode json = Json.object(payload);
        if (!json.path("on").isBoolean()) {
            throw new BadInput("on must be true or false");
        }
        Double powerW = Json.number(json, "power_w");
        if (powerW != null && Math.abs(powerW) > MAX_POWER_W) {
            throw new BadInput("power_w is beyond any pump");
        }
        return new Input.Status(
                pumpId,
                json.path("on").booleanValue(),
                // An idle meter may read slightly below zero.
                powerW == null ? null : (Double) Math.max(0, powerW),
                seq(json.path("seq")),
                cause(json.path("cause").asText("")),
                uptimeS(json.path("uptime_s")));
    }

    /** Null for whatever is no count of seconds: a status is worth having without it. */
    public static @Nullable Long uptimeS(JsonNode seconds) {
        return seconds.isNumber() && seconds.canConvertToInt() && seconds.asInt() >= 0 ? (Long) seconds.asLong() : null;
    }

    private static @Nullable Long seq(JsonNode seq) {
        if (seq.isMissingNode() || seq.isNull()) {
            return null;
        }
        if (!seq.canConvertToExactIntegral() || !seq.canConvertToLong() || seq.longValue() > Command.MAX_SEQ) {
            throw new BadInput("seq must be an integer below 2^53");
        }
        // Firmware often starts from -1.
        return Math.max(0, seq.longValue());
    }

    private static Input.Cause cause(String word) {
        return switch (word) {
            case "command" -> Input.Cause.COMMAND;
            case "local" -> Input.Cause.LOCAL;
            case "lease" -> Input.Cause.LEASE;
            case "fallback" -> Input.Cause.FALLBACK;
            case "boot" -> Input.Cause.BOOT;
            default -> Input.Cause.UNKNOWN;
        };
    }

    public static Input.Presence presence(String pumpId, byte[] payload) {
        String word = Json.text(payload);
        return switch (word.toLowerCase(Locale.ROOT)) {
            case "true" -> new Input.Presence(pumpId, true);
            case "false" -> new Input.Presence(pumpId, false);
            default -> throw new BadInput(Json.quoted(word) + " is neither true nor false");
        };
    }
}
