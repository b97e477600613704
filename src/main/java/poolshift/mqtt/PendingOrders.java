package poolshift.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.Queue;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import poolshift.control.api.Input;
import poolshift.wire.Json;

/** Orders that come while this gateway is not in charge wait here: until it is, another answers, or they are stale. */
final class PendingOrders {
    /** Long enough to outlast a gateway in charge that has just died. */
    static final long PATIENCE_MS = 30_000;

    private static final int MAX_BYTES = 4 << 20;
    private static final int BYTES_BESIDE_TOPIC = 200;
    private static final int MAX_OWN_RESULTS = 1000;

    private record Waiting(Input.Order order, long sinceMs) {
        int bytes() {
            return BYTES_BESIDE_TOPIC + 2 * order.origin().length();
        }
    }

    private final Consumer<Input> controller;
    private final BiConsumer<Input.Order, String> refuse;
    private final Queue<Waiting> waiting = new ArrayDeque<>();
    /** The answers that this gateway has published while it listens for another's. */
    private final Queue<String> ownResults = new ArrayDeque<>();

    private int bytes;
    private boolean inCharge;

    PendingOrders(Consumer<Input> controller, BiConsumer<Input.Order, String> refuse) {
        this.controller = controller;
        this.refuse = refuse;
    }

    synchronized void add(Input.Order order, long nowMs) {
        if (inCharge) {
            controller.accept(order);
        } else if (bytes >= MAX_BYTES) {
            refuse.accept(order, "too many orders are waiting for a gateway to take charge");
        } else {
            Waiting newest = new Waiting(order, nowMs);
            waiting.add(newest);
            bytes += newest.bytes();
        }
    }

    synchronized void inCharge(boolean now) {
        inCharge = now;
        ownResults.clear();
        while (inCharge && !waiting.isEmpty()) {
            controller.accept(takeOldest());
        }
    }

    synchronized void resultSent(byte[] payload) {
        if (!inCharge) {
            ownResults.add(new String(payload, UTF_8));
            if (ownResults.size() > MAX_OWN_RESULTS) {
                ownResults.remove();
            }
        }
    }

    /** The oldest order goes, so that whatever is left for a topic ends with the operator's last word. */
    synchronized void resultHeard(byte[] payload) {
        if (ownResults.remove(new String(payload, UTF_8))) {
            return;
        }
        String topic = Json.object(payload).path("topic").asText();
        for (Iterator<Waiting> each = waiting.iterator(); each.hasNext(); ) {
            Waiting one = each.next();
            if (one.order().origin().equals(topic)) {
                each.remove();
                bytes -= one.bytes();
                return;
            }
        }
    }

    synchronized void refuseStale(long nowMs) {
        while (!waiting.isEmpty() && nowMs - waiting.element().sinceMs() >= PATIENCE_MS) {
            refuse.accept(
                    takeOldest(), "no gateway took this order within " + PATIENCE_MS / 1000 + " s; send it again");
        }
    }

    synchronized void refuseAll(String why) {
        while (!waiting.isEmpty()) {
            refuse.accept(takeOldest(), why);
        }
    }

    private Input.Order takeOldest() {
        Waiting oldest = waiting.remove();
        bytes -= oldest.bytes();
        return oldest.order();
    }
}
