package poolshift.device;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Command;
import poolshift.control.api.Input.Cause;
import poolshift.wire.Json;
import poolshift.wire.Message;

/** nodejs-poolController, whose channels are circuits. It reports only changes, and takes no timer. */
final class Njspc extends Dialect {
    private static final DateTimeFormatter END_TIME =
            DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm[:ss][.SSS][XXX][XX]", Locale.ROOT);
    /** Its clock is not ours, and a pool's own controller counts whole minutes. */
    private static final long EGG_TIMER_SLACK_MS = 120_000;

    /** When each circuit's egg timer ends, since the epoch. */
    private final Map<String, Long> eggTimerEndsMs = new HashMap<>(2);

    /** The calendar's lead on the monotonic clock, as of the last command. */
    private long calendarAheadMs;

    private @Nullable Boolean ready;
    private int filterPump = Integer.MAX_VALUE;

    Njspc(DialectContext context, String root) {
        super(context, root);
    }

    @Override
    void listen(Router router) {
        router.on(root + "/state/status", this::status);
        for (RelayChannel channel : channels.values()) {
            router.on(root + "/state/circuits/" + channel.name + "/+", message -> circuit(channel, message));
            // Which pump serves which circuit is not on the broker.
            if (channels.size() == 1) {
                router.on(root + "/state/pumps/+/+/watts", message -> watts(channel, message));
            }
        }
    }

    @Override
    void send(RelayChannel channel, Command command) {
        calendarAheadMs = command.issued().toInstant().toEpochMilli() - context.nowMs;
        context.publish(
                root + "/state/circuits/setState",
                Json.newObject().put("id", Integer.parseInt(channel.name)).put("isOn", command.on()));
    }

    /** Until it is ready it drops commands. */
    private void status(Message message) {
        boolean isReady = Json.object(message.payload()).path("name").asText().equals("ready");
        if (message.retained() || ready == null || ready != isReady) {
            tellPresence(isReady);
        }
        ready = isReady;
    }

    private void circuit(RelayChannel channel, Message message) {
        JsonNode json = Json.object(message.payload());
        boolean on = Words.on(json.path("isOn").asText());
        Long endMs = eggTimerEndsMs.remove(channel.name);
        if (on) {
            noteEggTimer(channel, json.path("endTime").asText());
        }
        boolean timeIsUp = endMs != null && Math.abs(context.nowMs + calendarAheadMs - endMs) <= EGG_TIMER_SLACK_MS;
        if (!on && timeIsUp && !message.retained()) {
            channel.fresh(false, Cause.LEASE);
        } else {
            channel.state(on, message.retained());
        }
    }

    private void noteEggTimer(RelayChannel channel, String endTime) {
        try {
            eggTimerEndsMs.put(
                    channel.name, END_TIME.parse(endTime, Instant::from).toEpochMilli());
        } catch (DateTimeParseException e) {
            // Without an egg timer it says "undefined", or nothing.
        }
    }

    /** The pump with the lowest id is taken for the filter pump, and any other for a booster or a feature. */
    private void watts(RelayChannel channel, Message message) {
        String id = Router.levelFromEnd(message, 2);
        if (id.matches("\\d{1,6}") && Integer.parseInt(id) <= filterPump) {
            filterPump = Integer.parseInt(id);
            if (!message.retained()) {
                channel.power(Words.watts(Json.object(message.payload()).path("watts")));
            }
        }
    }
}
