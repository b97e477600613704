package poolshift.device;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import poolshift.control.api.Command;
import poolshift.control.api.Input.Cause;
import poolshift.model.BadInput;
import poolshift.wire.Json;
import poolshift.wire.Message;

/** Shelly Gen2 and later, over RPC. The lease is {@code toggle_after}. */
final class Shelly extends Dialect {
    private static final String SET = "Switch.Set";
    private static final int MAX_OPEN_CALLS = 64;
    /** No hand undoes a change this quickly, but a status that was put together before it may. */
    private static final long ECHO_MS = 250;

    private static final long ASK_AGAIN_MS = 2000;

    private record Call(String method, RelayChannel channel) {}

    /** @param lastCall the newest call that was made before it was heard of */
    private record Change(long atMs, int lastCall) {}

    private final String source;
    private final Map<Integer, Call> openCalls = new LinkedHashMap<>(4);
    private final Map<String, Change> changes = new HashMap<>(2);
    private int lastCall;

    Shelly(DialectContext context, String root, String source) {
        super(context, root);
        this.source = source;
    }

    @Override
    void listen(Routes routes) {
        routes.on(source + "/rpc", this::answer);
        routes.on(root + "/events/rpc", this::notification);
        routes.on(root + "/online", this::presence);
        for (RelayChannel channel : channels.values()) {
            routes.on(
                    root + "/status/switch:" + channel.name,
                    message -> pushed(channel, Json.object(message.payload()), true, message.retained()));
        }
    }

    @Override
    void ask() {
        channels.values().forEach(this::ask);
    }

    private void ask(RelayChannel channel) {
        call("Switch.GetStatus", channel, Json.newObject());
    }

    @Override
    void send(RelayChannel channel, Command command) {
        ObjectNode params = Json.newObject().put("on", command.on());
        // Beside an OFF, toggle_after would start the pump later.
        if (command.on()) {
            params.put("toggle_after", command.leaseS());
        }
        call(SET, channel, params);
    }

    private void call(String method, RelayChannel channel, ObjectNode params) {
        if (openCalls.size() == MAX_OPEN_CALLS) {
            openCalls.remove(openCalls.keySet().iterator().next());
        }
        openCalls.put(++lastCall, new Call(method, channel));
        ObjectNode request =
                Json.newObject().put("id", lastCall).put("src", source).put("method", method);
        request.putObject("params").put("id", Integer.parseInt(channel.name)).setAll(params);
        context.publish(root + "/rpc", request);
    }

    private void answer(Message message) {
        JsonNode json = Json.object(message.payload());
        int id = json.path("id").asInt();
        Call call = message.retained() ? null : openCalls.remove(id);
        if (call == null) {
            return;
        }
        if (call.method().equals(SET)) {
            // Its answer has only the state before the call. The status confirms it, and brings the power.
            ask(call.channel());
        } else if (json.path("result").path("id").asText().equals(call.channel().name)) {
            // The switch is checked because doctor's calls are answered on this topic too.
            Change change = changes.get(call.channel().name);
            status(call.channel(), json.path("result"), change != null && id <= change.lastCall());
        }
    }

    private void notification(Message message) {
        JsonNode json = Json.object(message.payload());
        String method = json.path("method").asText();
        boolean full = method.equals("NotifyFullStatus");
        if (full || method.equals("NotifyStatus")) {
            for (RelayChannel channel : channels.values()) {
                pushed(channel, json.path("params").path("switch:" + channel.name), full, message.retained());
            }
        }
    }

    private void pushed(RelayChannel channel, JsonNode status, boolean full, boolean retained) {
        if (!retained) {
            Change change = changes.get(channel.name);
            status(channel, status, full || (change != null && context.nowMs - change.atMs() < ECHO_MS));
        } else if (status.has("output")) {
            channel.state(output(status), true);
        }
    }

    /** @param mayBeStale whether it may be older than the last change, and so is not believed if it undoes that */
    private void status(RelayChannel channel, JsonNode status, boolean mayBeStale) {
        Double powerW = Words.watts(status.path("apower"));
        if (!status.has("output")) {
            channel.power(powerW);
            return;
        }
        boolean on = output(status);
        boolean changed = channel.contradicts(on);
        if (changed && mayBeStale) {
            askUntilSure(channel);
            return;
        }
        if (changed || channel.on == null) {
            changes.put(channel.name, new Change(context.nowMs, lastCall));
        }
        // The source is that of the last change, however long ago. A boot shows too in a run without its timer.
        Cause cause = cause(status.path("source").asText());
        boolean restored = on && cause == Cause.BOOT && !status.has("timer_started_at");
        // The first status tells how a run ended while the gateway was away.
        boolean endedUnseen = !on && channel.on == null && cause != Cause.LOCAL;
        channel.fresh(on, changed || restored || endedUnseen ? cause : Cause.UNKNOWN);
        channel.power(changed ? null : powerW);
    }

    private void askUntilSure(RelayChannel channel) {
        ask(channel);
        int question = lastCall;
        context.after(ASK_AGAIN_MS, () -> {
            if (openCalls.containsKey(question)) {
                ask(channel);
            }
        });
    }

    private static boolean output(JsonNode status) {
        if (!status.path("output").isBoolean()) {
            throw new BadInput("output must be true or false");
        }
        return status.path("output").booleanValue();
    }

    /** MQTT may be this gateway or someone's dashboard, so it says nothing. */
    private static Cause cause(String source) {
        return switch (source.toLowerCase(Locale.ROOT)) {
            case "init" -> Cause.BOOT;
            case "timer" -> Cause.LEASE;
            case "button", "switch", "ws_in", "http", "http_in", "shc", "cloud" -> Cause.LOCAL;
            default -> Cause.UNKNOWN;
        };
    }
}
