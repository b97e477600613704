package poolshift.device;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Command;
import poolshift.device.ZigbeeOutlet.Timer;
import poolshift.model.DeviceKind;
import poolshift.wire.Json;
import poolshift.wire.Message;

/**
 * A device behind Zigbee2MQTT. Each message repeats all that the bridge has cached, so a value is fresh only if it has
 * changed or was asked for. The lease is {@code on_time}, or a countdown.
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
    private List<ZigbeeOutlet> described = List.of();

    /** Null where the bridge does not watch this device, as by default. */
    private @Nullable Boolean available;

    Zigbee(DialectContext context, String root, ZigbeeBridge bridge) {
        super(context, root);
        this.bridge = bridge;
    }

    @Override
    void listen(Routes routes) {
        routes.on(root, this::state);
        routes.on(root + "/availability", message -> {
            available = Words.online(message);
            tellPresence(available && bridge.isUp());
            if (available && bridge.isUp() && !message.retained()) {
                ask();
            }
        });
    }

    void describe(List<ZigbeeOutlet> now, Consumer<String> warnings) {
        boolean changed = !now.equals(described);
        described = now;
        for (RelayChannel channel : channels.values()) {
            if (changed && model(channel).timer() == Timer.NONE) {
                warnings.accept(
                        channel.pumpId
                                + " (zigbee2mqtt) has no timer that the gateway can set, and runs on if the gateway falls silent.");
            }
        }
    }

    private ZigbeeOutlet model(RelayChannel channel) {
        for (ZigbeeOutlet outlet : described) {
            if (outlet.channel().equals(channel.name)) {
                return outlet;
            }
        }
        return ZigbeeOutlet.assumed(channel.name);
    }

    @Override
    void ask() {
        for (RelayChannel channel : channels.values()) {
            if (model(channel).tellsState()) {
                outlet(channel).stateAsked = true;
                context.publish(topic(channel, "get"), Json.newObject().put("state", ""));
            }
        }
    }

    /** A plain order comes first: some plugs refuse a timed one, and the bridge does not echo it. */
    @Override
    void send(RelayChannel channel, Command command) {
        Outlet outlet = outlet(channel);
        outlet.ordered = command.on();
        outlet.powerAsked = false;
        outlet.owedTimerEndMs = null;
        Timer timer = model(channel).timer();
        if (timer == Timer.COUNTDOWN && command.on() && (channel.isKnownOn() || command.retry())) {
            // A plain ON would cancel its countdown.
            setTimer(channel, command.leaseS());
            return;
        }
        order(channel, command.on());
        // Frost must outlast the gateway, so it starts no timer. One that runs can be put off, but not cancelled.
        boolean untimed = timer != Timer.COUNTDOWN
                && command.frost()
                && command.leaseS() > LONGEST_TIMER_S
                && !channel.mayHaveTimer();
        if (!command.on() || untimed || timer == Timer.NONE) {
            channel.timerCleared();
        } else if (channel.isKnownOn() || command.retry()) {
            // A retry cannot wait: the plug may be running with no timer, and only its answers lost.
            setTimer(channel, command.leaseS());
        } else {
            // If the start resets the plug, a second ON that the bridge has queued would start the motor again.
            outlet.owedTimerEndMs = context.nowMs + 1000 * command.leaseS();
        }
    }

    private void order(RelayChannel channel, boolean on) {
        context.publish(topic(channel, "set"), Json.newObject().put("state", on ? "ON" : "OFF"));
    }

    private void setTimer(RelayChannel channel, long leaseS) {
        boolean countdown = model(channel).timer() == Timer.COUNTDOWN;
        long lengthS = Math.min(leaseS, countdown ? ZigbeeOutlet.LONGEST_COUNTDOWN_S : LONGEST_TIMER_S);
        context.publish(
                topic(channel, "set"),
                Json.newObject().put("state", "ON").put(countdown ? "countdown" : "on_time", lengthS));
        // Of two on_times the plug keeps the longer.
        if (countdown || !channel.timerLasts(lengthS + 1)) {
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
        // One that cannot be asked reports by itself, perhaps just what the bridge has cached.
        channels.values().forEach(channel -> outlet(channel).stateAsked = true);
    }

    private void state(Message message) {
        JsonNode json = Json.object(message.payload());
        for (RelayChannel channel : channels.values()) {
            JsonNode state = json.path(ZigbeeOutlet.key("state", channel.name));
            if (!state.isMissingNode() && !state.isNull()) {
                read(
                        channel,
                        Words.on(state.asText()),
                        Words.watts(json.path(model(channel).powerKey())),
                        message.retained());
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
        ZigbeeOutlet model = model(channel);
        boolean mayToggleOn = !on && switched && model.timer() == Timer.COUNTDOWN && channel.timerLasts(2);
        channel.state(on, !(switched || echo || outlet.stateAsked));
        if (mayToggleOn) {
            order(channel, false);
            channel.timerCleared();
        }
        // A meter that cannot be asked speaks only of changes, so its last figure holds.
        if (!switched && (measured || outlet.powerAsked || (echo && on && !model.tellsPower()))) {
            channel.power(powerW);
        }
        outlet.stateAsked = false;
        if (on && outlet.owedTimerEndMs != null) {
            setTimer(channel, Math.max(1, (outlet.owedTimerEndMs - context.nowMs + 999) / 1000));
            outlet.owedTimerEndMs = null;
        }
        // Asked only after the echo, or the echo's cached figure would pass for the answer.
        outlet.powerAsked = echo && on && powerW != null && model.tellsPower();
        if (echo) {
            outlet.ordered = null;
        }
        if (outlet.powerAsked) {
            String getTopic = model.powerKey().equals("power") ? root + "/get" : topic(channel, "get");
            context.publish(getTopic, Json.newObject().put("power", ""));
        }
    }

    private Outlet outlet(RelayChannel channel) {
        return outlets.computeIfAbsent(channel.name, any -> new Outlet());
    }

    private String topic(RelayChannel channel, String verb) {
        return root + (channel.name.isEmpty() ? "/" : "/" + channel.name + "/") + verb;
    }
}
