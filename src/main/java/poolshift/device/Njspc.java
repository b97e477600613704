package poolshift.device;

import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Command;
import poolshift.control.api.DeviceHold;
import poolshift.control.api.Input;
import poolshift.control.api.Input.Cause;
import poolshift.wire.Json;
import poolshift.wire.Message;

/** nodejs-poolController, whose channels are circuits. It reports only changes, and takes no timer. */
final class Njspc extends Dialect {
    private static final DateTimeFormatter END_TIME =
            DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm[:ss][.SSS][XXX][XX]", Locale.ROOT);

    /** Its clock is not ours, and a pool's own controller counts whole minutes. */
    private static final long EGG_TIMER_SLACK_MS = 120_000;

    private static final long ANSWER_MS = 3000;

    /** It asks its pump every few seconds, so until then the last power is from before the switch. */
    private static final long METER_LAG_MS = 10_000;

    private static final class Circuit {
        final Renamed<Boolean> on = new Renamed<>();

        /** When its egg timer ends, since the epoch. */
        @Nullable
        Long eggTimerEndMs;

        @Nullable
        DeviceHold hold;

        @Nullable
        Command lastCommand;

        boolean spokeWhileLoading;
        long switchedMs = Long.MIN_VALUE;
    }

    private final NjspcPanel panel = new NjspcPanel();
    private final Map<RelayChannel, Circuit> circuits = new HashMap<>(2);

    /** The calendar's lead on the monotonic clock, as of the last command. */
    private long calendarAheadMs;

    private @Nullable Boolean ready;

    Njspc(DialectContext context, String root) {
        super(context, root);
    }

    @Override
    void listen(Routes routes) {
        circuits.keySet().retainAll(channels.values());
        routes.on(root + "/state/status", this::status);
        for (RelayChannel channel : channels.values()) {
            for (String filter : DeviceTopics.njspcStates(root, channel.name)) {
                routes.on(filter, message -> state(channel, message));
            }
            // Which pump serves which circuit is not on the broker.
            if (channels.size() == 1) {
                panel.listenToMeter(routes, root, () -> tellPower(channel));
            }
        }
        panel.listen(routes, root, this::tellHolds);
        tellHolds();
    }

    @Override
    void send(RelayChannel channel, Command command) {
        calendarAheadMs = command.issued().toInstant().toEpochMilli() - context.nowMs;
        context.publish(
                root + "/state/circuits/setState",
                Json.newObject().put("id", Integer.parseInt(channel.name)).put("isOn", command.on()));
        Circuit circuit = circuit(channel);
        if (!command.retry()) {
            circuit.lastCommand = command;
        }
        if (circuit.on.mayBe(true) && circuit.on.mayBe(false)) {
            context.after(ANSWER_MS, () -> takeSilenceForAnswer(channel, command));
        }
        if (command.on() && channels.size() == 1) {
            context.after(METER_LAG_MS, () -> {
                if (context.nowMs >= circuit.switchedMs + METER_LAG_MS) {
                    tellPower(channel);
                }
            });
        }
    }

    /** A command that changes nothing gets no answer, so the topic that agrees with it is the live one. */
    private void takeSilenceForAnswer(RelayChannel channel, Command command) {
        Circuit circuit = circuit(channel);
        if (command.equals(circuit.lastCommand) && circuit.on.sure() == null && circuit.hold == null && isReady()) {
            circuit.on.turnedOut(command.on());
            channel.fresh(command.on(), Cause.UNKNOWN);
        }
    }

    private boolean isReady() {
        return ready == null || ready;
    }

    /** Until it is ready it drops commands, and what it says may be from before its restart. */
    private void status(Message message) {
        boolean isReady = Json.object(message.payload()).path("name").asText().equals("ready");
        if (message.retained() || ready == null || ready != isReady) {
            tellPresence(isReady);
        }
        ready = isReady;
        circuits.forEach((channel, circuit) -> {
            Boolean on = circuit.on.sure();
            if (isReady && circuit.spokeWhileLoading && on != null) {
                circuit.spokeWhileLoading = false;
                channel.fresh(on, Cause.UNKNOWN);
            }
        });
    }

    private void state(RelayChannel channel, Message message) {
        Circuit circuit = circuit(channel);
        boolean on = NjspcPanel.isOn(message);
        if (!circuit.on.put(Router.levelFromEnd(message, 0), on, message.retained())) {
            return;
        }
        Long endMs = circuit.eggTimerEndMs;
        circuit.eggTimerEndMs = on ? eggTimerEndMs(message) : null;
        boolean timeIsUp = endMs != null && Math.abs(context.nowMs + calendarAheadMs - endMs) <= EGG_TIMER_SLACK_MS;
        if (message.retained()) {
            channel.state(on, true);
        } else if (isReady()) {
            circuit.switchedMs = context.nowMs;
            channel.fresh(on, !on && timeIsUp ? Cause.LEASE : Cause.UNKNOWN);
        } else {
            circuit.spokeWhileLoading = true;
        }
        tellHolds();
    }

    /** Without an egg timer it says "null", "undefined", or nothing. */
    private static @Nullable Long eggTimerEndMs(Message message) {
        try {
            return END_TIME.parse(Json.object(message.payload()).path("endTime").asText(), Instant::from)
                    .toEpochMilli();
        } catch (DateTimeParseException e) {
            return null;
        }
    }

    private void tellHolds() {
        for (RelayChannel channel : channels.values()) {
            Circuit circuit = circuit(channel);
            DeviceHold hold = panel.holdOn(channel.name, Objects.equals(circuit.on.sure(), true));
            if (hold != circuit.hold) {
                circuit.hold = hold;
                context.tell(new Input.HeldByDevice(channel.pumpId, hold));
            }
        }
    }

    private void tellPower(RelayChannel channel) {
        if (isReady()) {
            panel.tellPower(channel);
        }
    }

    private Circuit circuit(RelayChannel channel) {
        return circuits.computeIfAbsent(channel, any -> new Circuit());
    }
}
