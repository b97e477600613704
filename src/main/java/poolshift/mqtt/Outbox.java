package poolshift.mqtt;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Command;
import poolshift.control.api.DeviceHold;
import poolshift.control.api.Input;
import poolshift.wire.Message;

/**
 * What waits to be published, and in which order: commands before state, and of each only the newest. Brokers drop
 * what overflows a subscriber's queue (Mosquitto beyond 1,000), so commands go no faster than answers come.
 */
final class Outbox {
    static final int OWED_ANSWERS = 500;
    /** After this long without an answer, those still owed are not coming. */
    static final long DRAINED_MS = 250;

    static final int BULK_PER_SECOND = 1000;
    private static final int BULK_BURST = 100;
    private static final int MAX_URGENT = 100_000;
    private static final int MAX_RESULT_BYTES = 8 << 20;

    private final Queue<Message> urgent = new ArrayDeque<>();
    /** The answers to orders, which alone outlast a connection. */
    private final Deque<Message> results = new ArrayDeque<>();

    private final Map<String, Command> commands = new LinkedHashMap<>();
    private final Map<String, Message> prompt = new LinkedHashMap<>();
    private final Map<String, Message> bulk = new LinkedHashMap<>();
    /** The answers that each command in flight may bring, by pump and oldest first. */
    private final Map<String, Integer> inFlight = new LinkedHashMap<>();

    private int resultBytes;
    private int unanswered;
    private long progressMs;
    private long bulkFromMs;
    private boolean nudged;

    synchronized void addUrgent(Message message) {
        if (urgent.size() < MAX_URGENT) {
            urgent.add(message);
        }
        notifyAll();
    }

    synchronized void addResult(Message result) {
        results.add(result);
        resultBytes += result.payload().length;
        while (resultBytes > MAX_RESULT_BYTES) {
            takeResult();
        }
        notifyAll();
    }

    /** Takes back those that may have been lost with a connection. */
    synchronized void returnResults(List<Message> oldestFirst) {
        for (int i = oldestFirst.size() - 1; i >= 0; i--) {
            results.addFirst(oldestFirst.get(i));
            resultBytes += oldestFirst.get(i).payload().length;
        }
    }

    synchronized List<Message> takeResults() {
        List<Message> all = List.copyOf(results);
        results.clear();
        resultBytes = 0;
        return all;
    }

    private Message takeResult() {
        Message oldest = results.remove();
        resultBytes -= oldest.payload().length;
        return oldest;
    }

    /** An ON that waits was decided before its pump dropped off or stopped, and would start it with no rest. */
    synchronized void heard(Input report) {
        if (report instanceof Input.Presence presence) {
            withdrawOn(presence.pumpId());
        } else if (report instanceof Input.HeldByDevice held && held.hold() == DeviceHold.SPA) {
            withdrawOn(held.pumpId());
        } else if (report instanceof Input.Status status
                && !status.on()
                && (status.cause() == Input.Cause.BOOT || status.cause() == Input.Cause.LOCAL)) {
            withdrawOn(status.pumpId());
        }
    }

    private void withdrawOn(String pumpId) {
        commands.computeIfPresent(pumpId, (id, command) -> command.on() ? null : command);
    }

    synchronized void addCommands(List<Command> newer) {
        newer.forEach(command -> commands.put(command.pump().id(), command));
        notifyAll();
    }

    /** The few topics about the whole fleet. */
    synchronized void addPrompt(Message message) {
        prompt.put(message.topic(), message);
        notifyAll();
    }

    /** The topics of which each pump or group has one. */
    synchronized void addBulk(Message message) {
        bulk.put(message.topic(), message);
        notifyAll();
    }

    /**
     * An answer also writes off the commands before it. Many get fewer answers than they might, or none, and to wait for
     * those would slow all the rest.
     */
    synchronized void answered(String pumpId, long nowMs) {
        if (!inFlight.containsKey(pumpId)) {
            return;
        }
        int before = unanswered;
        while (inFlight.containsKey(pumpId)) {
            unanswered -= takeFirst(inFlight);
        }
        progressMs = nowMs;
        // Waking the sender for every single answer would cost more than it gains.
        if (unanswered == 0 || (unanswered <= OWED_ANSWERS * 3 / 4 && before > OWED_ANSWERS * 3 / 4)) {
            notifyAll();
        }
    }

    synchronized @Nullable Message nextMessage(long nowMs) {
        if (!urgent.isEmpty()) {
            return urgent.poll();
        }
        if (!results.isEmpty()) {
            return takeResult();
        }
        if (!commands.isEmpty() && owed(nowMs) < OWED_ANSWERS) {
            return null;
        }
        if (!prompt.isEmpty()) {
            return takeFirst(prompt);
        }
        if (bulk.isEmpty() || !commands.isEmpty() || owed(nowMs) > BULK_BURST || nowMs < bulkFromMs) {
            return null;
        }
        bulkFromMs = Math.max(bulkFromMs, nowMs - BULK_BURST * 1000L / BULK_PER_SECOND) + 1000 / BULK_PER_SECOND;
        return takeFirst(bulk);
    }

    synchronized @Nullable Command nextCommand(long nowMs) {
        if (commands.isEmpty() || owed(nowMs) >= OWED_ANSWERS) {
            return null;
        }
        Command command = takeFirst(commands);
        progressMs = unanswered == 0 ? nowMs : progressMs;
        int answers = command.pump().device().kind().answersToACommand();
        inFlight.merge(command.pump().id(), answers, Integer::sum);
        unanswered += answers;
        return command;
    }

    private int owed(long nowMs) {
        if (nowMs - progressMs >= DRAINED_MS) {
            inFlight.clear();
            unanswered = 0;
        }
        return unanswered;
    }

    private static <T> T takeFirst(Map<String, T> waiting) {
        Iterator<T> oldest = waiting.values().iterator();
        T first = oldest.next();
        oldest.remove();
        return first;
    }

    /** Returns when there may be something to send, or after {@code mostMs}. */
    @SuppressWarnings("WaitNotInLoop") // The sender's own loop looks again.
    synchronized void await(long nowMs, long mostMs) throws InterruptedException {
        boolean commandMayGo = !commands.isEmpty() && owed(nowMs) < OWED_ANSWERS;
        if (!nudged && urgent.isEmpty() && results.isEmpty() && prompt.isEmpty() && !commandMayGo) {
            wait(commands.isEmpty() && bulk.isEmpty() ? mostMs : 20);
        }
        nudged = false;
    }

    synchronized void nudge() {
        nudged = true;
        notifyAll();
    }

    synchronized void clear() {
        urgent.clear();
        commands.clear();
        prompt.clear();
        bulk.clear();
        inFlight.clear();
        unanswered = 0;
    }
}
