package poolshift.device;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Command;
import poolshift.model.DeviceKind;
import poolshift.wire.Json;
import poolshift.wire.Message;

/**
 * A device behind Zigbee2MQTT. Each message repeats all that the bridge has cached, so a value is fresh only if it has
 * changed or was asked for. The lease is {@code on_time}.
 */
final class Zigbee extends Dialect {
    private static final long LONGEST_TIMER_S = DeviceKind.ZIGBEE2MQTT.maxLeaseS();

    /** One endpoint: what the bridge last said of it, and what it has yet to answer. */
    private static final class Outlet {
        @Nullable
        Boolean cachedOn;

        @Nullable
        Double cachedW;

        @Nullable
        Boolean ordered;

        /** When the timer is to end that waits for the plug to say that it has started. */
        @Nullable
        Long owedTimerEndMs;

        boolean stateAsked;
        boolean powerAsked;
    }

    private final ZigbeeBridge bridge;
    private final Map<String, Outlet> outlets = new HashMap<>(2);

    /** Null where the bridge does not watch this device, as by default. */
    private @Nullable Boolean available;

    Zigbee(DialectContext context, String root, ZigbeeBridge bridge) {
        super(context, root);
        this.bridge = bridge;
    }

    @Override
    void listen(Router router) {
        router.on(root, this::state);
        router.on(root + "/availability", message -> {
            available = Words.online(message);
            tellPresence(available && bridge.isUp());
            if (available && bridge.isUp() && !message.retained()) {
                ask();
            }
        });
    }

    @Override
    void ask() {
        for (RelayChannel channel : channels.values()) {
            outlet(channel).stateAsked = true;
            context.publish(topic(channel, "get"), Json.newObject().put("state", ""));
        }
    }

    /** A plain order comes first: some plugs refuse a timed one, and the bridge does not echo it. */
    @Override
    void send(RelayChannel channel, Command command) {
        Outlet outlet = outlet(channel);
        outlet.ordered = command.on();
        outlet.powerAsked = false;
        outlet.owedTimerEndMs = null;
        context.publish(topic(channel, "set"), Json.newObject().put("state", command.on() ? "ON" : "OFF"));
        // Frost must outlast the gateway, so it starts no timer. One that runs can be put off, but not cancelled.
        boolean untimed = command.frost() && command.leaseS() > LONGEST_TIMER_S && !channel.mayHaveTimer();
        if (!command.on() || untimed) {
            channel.timerCleared();
        } else if (channel.isKnownOn() || command.retry()) {
            // A retry cannot wait: the plug may be running with no timer, and only its answers lost.
            setTimer(channel, command.leaseS());
        } else {
            // If the start resets the plug, a second ON that the bridge has queued would start the motor again.
            outlet.owedTimerEndMs = context.nowMs + 1000 * command.leaseS();
        }
    }

    private void setTimer(RelayChannel channel, long leaseS) {
        long lengthS = Math.min(leaseS, LONGEST_TIMER_S);
        context.publish(
                topic(channel, "set"), Json.newObject().put("state", "ON").put("on_time", lengthS));
        // The plug keeps the longer of the old time and the new.
        if (!channel.timerLasts(lengthS + 1)) {
            channel.timerSet(lengthS);
        }
    }

    @Override
    void droppedOff() {
        outlets.values().forEach(outlet -> outlet.owedTimerEndMs = null);
    }

    /** A bridge that starts sends its whole cache, which answers nothing. */
    void bridgeChanged(boolean wasUp) {
        if (!bridge.isUp()) {
            outlets.clear();
            tellPresence(false);
        } else if (!wasUp) {
            outlets.clear();
            tellPresence(available == null || available);
        }
    }

    /** A mains device announces itself when its power comes back. */
    void announced() {
        booted();
        ask();
    }

    private void state(Message message) {
        JsonNode json = Json.object(message.payload());
        for (RelayChannel channel : channels.values()) {
            String suffix = channel.name.isEmpty() ? "" : "_" + channel.name;
            JsonNode state = json.path("state" + suffix);
            if (!state.isMissingNode() && !state.isNull()) {
                read(channel, Words.on(state.asText()), Words.watts(json.path("power" + suffix)), message.retained());
            }
        }
    }

    private void read(RelayChannel channel, boolean on, @Nullable Double powerW, boolean retained) {
        Outlet outlet = outlet(channel);
        boolean switched = outlet.cachedOn != null && outlet.cachedOn != on;
        boolean measured = powerW != null && outlet.cachedW != null && !powerW.equals(outlet.cachedW);
        outlet.cachedOn = on;
        outlet.cachedW = powerW;
        if (retained) {
            channel.state(on, true);
            return;
        }
        boolean echo = outlet.ordered != null && outlet.ordered == on;
        channel.state(on, !(switched || echo || outlet.stateAsked));
        if (!switched && (measured || outlet.powerAsked)) {
            channel.power(powerW);
        }
        outlet.stateAsked = false;
        if (on && outlet.owedTimerEndMs != null) {
            setTimer(channel, Math.max(1, (outlet.owedTimerEndMs - context.nowMs + 999) / 1000));
            outlet.owedTimerEndMs = null;
        }
        // Asked only after the echo, or the echo's cached figure would pass for the answer.
        outlet.powerAsked = echo && on && powerW != null;
        if (echo) {
            outlet.ordered = null;
        }
        if (outlet.powerAsked) {
            context.publish(topic(channel, "get"), Json.newObject().put("power", ""));
        }
    }

    private Outlet outlet(RelayChannel channel) {
        return outlets.computeIfAbsent(channel.name, any -> new Outlet());
    }

    private String topic(RelayChannel channel, String verb) {
        return root + (channel.name.isEmpty() ? "/" : "/" + channel.name + "/") + verb;
    }
}
