package poolshift.sim.device;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import poolshift.model.Pump;
import poolshift.sim.pump.Cause;
import poolshift.sim.pump.SimPump;

/** Tasmota with its default options, after {@code support_command.ino} and {@code support_tasmota.ino}. */
final class Tasmota extends SimDevice {
    private static final Pattern COMMAND = Pattern.compile("([A-Z]+)(\\d{0,2})");
    private static final long TELE_PERIOD_MS = 300_000;
    private static final int LONGEST_PULSE = 64_900;
    private static final int SHORTEST_TIMED_MS = 50;

    private final TasmotaReports reports = new TasmotaReports(this);
    private final boolean old = has(Quirk.OLD_FIRMWARE);
    /** In flash, so it outlives a boot. */
    private final Map<Integer, Integer> pulseTimes = new HashMap<>();

    private int powerOnState = has(Quirk.BOOTS_OFF) ? 0 : 3;
    private int bootCount;
    private boolean justBooted;

    Tasmota(List<Pump> rows, DeviceSettings settings) {
        super(rows, settings);
    }

    String topic(String prefix, String leaf) {
        String template = address().contains("%prefix%") ? address() : "%prefix%/" + address();
        return template.replace("%prefix%", prefix) + (template.endsWith("/") ? "" : "/") + leaf;
    }

    /** The highest channel in use; those below it are relays too, with nothing on them. */
    int relays() {
        return pumps().stream()
                .mapToInt(pump -> Integer.parseInt(channel(pump)))
                .max()
                .orElseThrow();
    }

    Optional<SimPump> relay(int index) {
        return pumpOn(String.valueOf(index));
    }

    boolean isOn(int index) {
        return relay(index).map(SimPump::isOn).orElse(false);
    }

    String powerKey(int index) {
        return relays() == 1 ? "POWER" : "POWER" + index;
    }

    int powerOnState() {
        return powerOnState;
    }

    int bootCount() {
        return bootCount;
    }

    @Override
    public List<String> subscriptions() {
        return List.of(topic("cmnd", "#"), "cmnd/tasmotas/#");
    }

    @Override
    public Optional<Message> will() {
        return Optional.of(Message.retained(topic("tele", "LWT"), "Offline"));
    }

    @Override
    boolean restoresState() {
        return powerOnState == 3;
    }

    @Override
    void onBoot() {
        bootCount++;
        justBooted = true;
        for (int index = 1; index <= relays(); index++) {
            restartPulse(index, nowMs());
        }
        reportEvery(TELE_PERIOD_MS, this::sendTelemetry);
    }

    @Override
    void onConnect() {
        retain(topic("tele", "LWT"), "Online");
        if (justBooted) {
            justBooted = false;
            for (int part = 1; part <= 3; part++) {
                publish(topic("tele", "INFO" + part), reports.info(part));
            }
            for (int index = 1; index <= relays(); index++) {
                sendPower(index);
            }
            sendTelemetry();
        }
        retain("tasmota/discovery/" + mac() + "/config", reports.discovery());
        retain(
                "tasmota/discovery/" + mac() + "/sensors",
                Json.object("sn", reports.sensors()).put("ver", 1));
    }

    private void sendTelemetry() {
        publish(topic("tele", "STATE"), reports.state());
        if (metered) {
            publish(topic("tele", "SENSOR"), reports.sensors());
        }
    }

    @Override
    void onPress(SimPump pump, boolean on) {
        if (on != pump.isOn()) {
            setPower(Integer.parseInt(channel(pump)), on, Cause.LOCAL, nowMs());
        }
    }

    @Override
    void onMessage(Message message) {
        String topic = message.topic();
        if (topic.startsWith(topic("cmnd", "")) || topic.startsWith("cmnd/tasmotas/")) {
            execute(
                    topic.substring(topic.lastIndexOf('/') + 1),
                    message.payload().strip());
        }
    }

    private void execute(String word, String argument) {
        Matcher command = COMMAND.matcher(word.toUpperCase(Locale.ROOT));
        String name = command.matches() ? command.group(1) : "";
        boolean indexed = !name.isEmpty() && !command.group(2).isEmpty();
        int index = indexed ? Integer.parseInt(command.group(2)) : 1;
        switch (old && name.equals("TIMEDPOWER") ? "" : name) {
            case "POWER" -> onRelay(index, () -> power(index, argument));
            case "TIMEDPOWER" -> onRelay(index, () -> timedPower(index, indexed, argument));
            case "PULSETIME" -> pulseTime(index, argument);
            case "POWERONSTATE" -> {
                powerOnState = argument.matches("[0-5]") ? Integer.parseInt(argument) : powerOnState;
                answer(Json.object().put("PowerOnState", powerOnState));
            }
            case "STATE" -> answer(reports.state());
            case "STATUS" -> status(argument);
            case "BACKLOG" -> backlog(argument);
            default -> answer(Json.object().put("Command", "Unknown"));
        }
    }

    private void onRelay(int index, Runnable command) {
        if (index >= 1 && index <= relays()) {
            command.run();
        } else {
            answer(Json.object().put("Command", "Error"));
        }
    }

    private void backlog(String commands) {
        for (String command : commands.split(";", -1)) {
            String[] words = command.strip().split("\\s+", 2);
            if (!words[0].isEmpty() && !words[0].toUpperCase(Locale.ROOT).startsWith("BACKLOG")) {
                execute(words[0], words.length > 1 ? words[1] : "");
            }
        }
    }

    private void power(int index, String argument) {
        switch (argument.toUpperCase(Locale.ROOT)) {
            case "1", "ON", "TRUE" -> setPower(index, true, Cause.COMMAND, nowMs());
            case "0", "OFF", "FALSE" -> setPower(index, false, Cause.COMMAND, nowMs());
            case "2", "TOGGLE" -> setPower(index, !isOn(index), Cause.COMMAND, nowMs());
            default -> {
                if (old) {
                    cancel("pulse " + index);
                }
                sendPower(index);
            }
        }
    }

    /** Its timer holds a plain {@code Power} command, so no other {@code Power} cancels it. */
    private void timedPower(int index, boolean indexed, String argument) {
        if (argument.isEmpty() && indexed) {
            // It compares only the start of each timer's command, so 1 also means 10 to 19.
            for (int other = 1; other <= relays(); other++) {
                if (String.valueOf(other).startsWith(String.valueOf(index))) {
                    cancel("timed " + other + " true");
                    cancel("timed " + other + " false");
                }
            }
            answer(Json.object().put("TimedPower", "Done"));
        } else if (argument.isEmpty()) {
            answer(reports.timers());
        } else {
            String[] parts = argument.split("\\s*,\\s*", 2);
            long realMs = Math.max(SHORTEST_TIMED_MS, parts[0].matches("\\d{1,9}") ? Long.parseLong(parts[0]) : 0);
            boolean on = parts.length == 1 || !parts[1].matches("(?i)0|off");
            schedule(
                    "timed " + index + " " + !on,
                    nowMs() + simulatedMs(realMs / 1000.0),
                    atMs -> setPower(index, !on, Cause.LEASE, atMs));
            setPower(index, on, Cause.COMMAND, nowMs());
        }
    }

    private void pulseTime(int index, String argument) {
        if (argument.matches("\\d{1,5}") && Integer.parseInt(argument) <= LONGEST_PULSE) {
            pulseTimes.put(index, Integer.parseInt(argument));
            restartPulse(index, nowMs());
        }
        long dueMs = dueMsOf("pulse " + index);
        double leftS = dueMs == SimPump.NEVER ? 0 : realSeconds(dueMs - nowMs());
        ObjectNode pulse = Json.object()
                .put("Set", pulseTimes.getOrDefault(index, 0))
                .put("Remaining", Math.round(leftS > 11.1 ? leftS + 100 : leftS * 10));
        answer(Json.object("PulseTime" + index, pulse));
    }

    private void restartPulse(int index, long fromMs) {
        int pulse = pulseTimes.getOrDefault(index, 0);
        // Up to 111 it counts tenths of a second, and above that seconds plus 100.
        long dueMs = fromMs + simulatedMs(pulse > 111 ? pulse - 100 : pulse / 10.0);
        schedule(
                "pulse " + index,
                pulse > 0 && isOn(index) ? dueMs : SimPump.NEVER,
                atMs -> setPower(index, false, Cause.LEASE, atMs));
    }

    private void status(String argument) {
        List<String> parts = argument.equals("0") ? List.of("", "1", "2", "10", "11") : List.of(argument);
        for (String part : parts) {
            reports.status(part)
                    .ifPresentOrElse(
                            status -> publish(topic("stat", "STATUS" + part), status),
                            () -> answer(Json.object().put("Command", "Error")));
        }
    }

    private void setPower(int index, boolean on, Cause cause, long atMs) {
        relay(index).ifPresent(pump -> move(pump, on, cause, atMs));
        if (on == isOn(index)) {
            restartPulse(index, atMs);
        }
        sendPower(index);
    }

    private void sendPower(int index) {
        String state = isOn(index) ? "ON" : "OFF";
        answer(Json.object().put(powerKey(index), state));
        publish(topic("stat", powerKey(index)), state);
    }

    private void answer(ObjectNode result) {
        publish(topic("stat", "RESULT"), result);
    }
}
