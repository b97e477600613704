package poolshift.device;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import poolshift.control.api.Command;
import poolshift.wire.Json;
import poolshift.wire.Message;
import poolshift.wire.PumpPayloads;

/** Tasmota. The lease is {@code TimedPower}, or {@link PulseTime} once the firmware says that it knows no such word. */
final class Tasmota extends Dialect {
    private static final Pattern POWER = Pattern.compile("POWER\\d{0,2}");
    /** With SetOption4 an answer comes under its command's name, and not under RESULT. */
    private static final Pattern JSON_TOPICS =
            Pattern.compile("RESULT|STATE|SENSOR|STATUS(8|10|11)|COMMAND|POWER\\d*|PULSETIME\\d*|STATETEXT\\d*");
    /** The firmware counts milliseconds in a signed 32-bit number. */
    private static final long LONGEST_TIMER_S = Integer.MAX_VALUE / 1000;

    private static final long ANSWER_MS = 10_000;

    /** Each TimedPower that the device has not yet obeyed, by channel. */
    private final Map<String, Command> onTrial = new LinkedHashMap<>(2);

    private final Set<String> timersToCancel = new HashSet<>(2);
    private final Map<String, PulseTime> pulseTimes = new HashMap<>(2);
    private final Map<String, Boolean> ownWords = new HashMap<>(2);
    private boolean askedForWords;
    private boolean knowsTimedPower = true;

    /** The highest relay that it has spoken of, or that the fleet names. */
    private int relays = 1;

    Tasmota(DialectContext context, String root) {
        super(context, root);
    }

    @Override
    void listen(Routes routes) {
        channels.keySet().forEach(name -> relays = Math.max(relays, Integer.parseInt(name)));
        routes.on(DeviceTopics.tasmota(root, "stat", "+"), this::receive);
        routes.on(DeviceTopics.tasmota(root, "tele", "+"), this::receive);
    }

    /** Not with an empty {@code Power}, which cancels a running PulseTime on old firmware. */
    @Override
    void ask() {
        order("State", "");
    }

    @Override
    void send(RelayChannel channel, Command command) {
        onTrial.remove(channel.name);
        timersToCancel.remove(channel.name);
        if (!command.on()) {
            stop(channel, command);
            return;
        }
        if (knowsTimedPower) {
            long lengthS = Math.min(command.leaseS(), LONGEST_TIMER_S);
            order("TimedPower" + channel.name, Long.toString(lengthS * 1000));
            channel.timerSet(lengthS);
            onTrial.put(channel.name, command);
            // Or someone's slip hours later could start the pump.
            context.after(ANSWER_MS, () -> onTrial.remove(channel.name, command));
        } else {
            runOnPulseTime(channel, command);
        }
        order("Status", "10");
    }

    @Override
    void droppedOff() {
        onTrial.clear();
    }

    /** The timer is cancelled only once the relay is open, so that a lost OFF never leaves it closed without one. */
    private void stop(RelayChannel channel, Command command) {
        order("POWER" + channel.name, "0");
        // A timer that is left would end a later run by hand. But to cancel that of 1 also cancels those of 10 to 19.
        if (knowsTimedPower
                && 10 * Integer.parseInt(channel.name) > relays
                && (channel.mayHaveTimer() || command.retry())) {
            timersToCancel.add(channel.name);
        }
        channel.timerCleared();
    }

    private void runOnPulseTime(RelayChannel channel, Command command) {
        if (channel.isKnownOn() && channel.timerLasts(command.leaseS()) && !command.retry()) {
            // Another ON would start the whole PulseTime again, and carry it past the lease.
            ask();
            return;
        }
        PulseTime pulseTime = pulseTimes.computeIfAbsent(channel.name, any -> new PulseTime());
        if (pulseTime.refit(command, channel.isKnownOn())) {
            order("PulseTime" + channel.name, pulseTime.setting());
        }
        order("POWER" + channel.name, "1");
        channel.timerSet(pulseTime.lengthS());
    }

    private void order(String name, String payload) {
        context.publish(DeviceTopics.tasmota(root, "cmnd", name), payload);
    }

    private void receive(Message message) {
        String name = Router.levelFromEnd(message, 0).toUpperCase(Locale.ROOT);
        if (name.equals("LWT")) {
            presence(message);
        } else if (name.equals("INFO1") && !message.retained()) {
            // It sends this once after each start, perhaps with new firmware, and then the state of every relay.
            booted();
            knowsTimedPower = true;
        } else if (POWER.matcher(name).matches() && message.payload()[0] != '{') {
            relay(name, Json.text(message.payload()), message.retained(), true);
        } else if (JSON_TOPICS.matcher(name).matches()) {
            read(Json.object(message.payload()), message.retained());
        }
    }

    private void read(JsonNode json, boolean retained) {
        channels.values().forEach(channel -> channel.uptimeS = PumpPayloads.uptimeS(json.path("UptimeSec")));
        for (Map.Entry<String, JsonNode> field : json.properties()) {
            String key = field.getKey();
            JsonNode value = field.getValue();
            if (POWER.matcher(key).matches()) {
                relay(key, value.asText(), retained, json.size() == 1);
            } else if (key.equals("StatusSTS") || key.equals("StatusSNS")) {
                read(value, retained);
            } else if (!retained) {
                answer(key, value, json);
            }
        }
        channels.values().forEach(channel -> channel.uptimeS = null);
    }

    private void answer(String key, JsonNode value, JsonNode whole) {
        if (key.equals("ENERGY")) {
            meter(value.path("Power"));
        } else if (key.equals("Command") && value.asText().equals("Unknown")) {
            // Later firmware names the input, which may be someone else's slip.
            if (whole.path("Input")
                    .asText("TIMEDPOWER")
                    .toUpperCase(Locale.ROOT)
                    .startsWith("TIMEDPOWER")) {
                fallBackToPulseTime();
            }
        } else if (key.equals("StateText1") || key.equals("StateText2")) {
            ownWords.put(value.asText(), key.endsWith("2"));
        } else if (key.startsWith("PulseTime")) {
            PulseTime pulseTime = pulseTimes.get(key.substring("PulseTime".length()));
            if (pulseTime != null) {
                pulseTime.acknowledged();
            }
        }
    }

    private void fallBackToPulseTime() {
        for (Command command : List.copyOf(onTrial.values())) {
            knowsTimedPower = false;
            RelayChannel channel = channels.get(command.pump().device().channel());
            if (channel != null) {
                channel.timerCleared();
                runOnPulseTime(channel, command);
            }
        }
        onTrial.clear();
    }

    /** @param alone whether it came by itself, as after an order, and not within a report of everything */
    private void relay(String key, String word, boolean retained, boolean alone) {
        String number = key.equals("POWER") ? "1" : key.substring("POWER".length());
        relays = Math.max(relays, Integer.parseInt(number));
        RelayChannel channel = channels.get(number);
        if (channel == null || word.startsWith("Blink")) {
            return;
        }
        Boolean on = ownWords.containsKey(word) ? ownWords.get(word) : Words.onOrOff(word);
        if (on == null && ownWords.isEmpty()) {
            askForWords();
            return;
        }
        boolean state = on == null ? Words.on(word) : on;
        // After an OFF the controller decides anew, since the motor may now be due a rest.
        if ((alone || !state) && !retained) {
            onTrial.remove(number);
        }
        if (!state && !retained && timersToCancel.remove(number)) {
            order("TimedPower" + number, "");
        }
        channel.state(state, retained);
    }

    /** Its owner may have replaced ON and OFF. */
    private void askForWords() {
        if (!askedForWords) {
            askedForWords = true;
            context.after(ANSWER_MS, () -> askedForWords = false);
            order("StateText1", "");
            order("StateText2", "");
            ask();
        }
    }

    /** Only with one figure for each relay is it known whose a figure is. A further clamp may be on anything. */
    private void meter(JsonNode power) {
        if ((power.isArray() ? power.size() : 1) == relays) {
            for (RelayChannel channel : channels.values()) {
                channel.power(Words.watts(power.isArray() ? power.path(Integer.parseInt(channel.name) - 1) : power));
            }
        }
    }
}
