package poolshift.device;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Consumer;
import poolshift.control.api.Input;
import poolshift.model.BadInput;
import poolshift.wire.Json;
import poolshift.wire.Message;

/** All that a dialect knows of the world: the controller, the broker and the time. */
final class DialectContext {
    private record Later(long dueMs, Runnable action) {}

    private final Consumer<Input> inputs;
    private final Consumer<Message> outbox;
    private final Queue<Later> waiting = new PriorityQueue<>(Comparator.comparingLong(Later::dueMs));

    /** Real, monotonic time, as of the call in hand. */
    long nowMs;

    DialectContext(Consumer<Input> inputs, Consumer<Message> outbox) {
        this.inputs = inputs;
        this.outbox = outbox;
    }

    void tell(Input input) {
        inputs.accept(input);
    }

    void garbled(String pumpId, Message message, BadInput fault) {
        tell(new Input.Garbled(
                pumpId,
                "on " + Json.quoted(message.topic()) + ", " + fault.faults().get(0)));
    }

    void publish(String topic, String text) {
        outbox.accept(Message.of(topic, text));
    }

    void publish(String topic, JsonNode json) {
        publish(topic, Json.bytes(json));
    }

    void publish(String topic, byte[] payload) {
        outbox.accept(new Message(topic, payload, false));
    }

    void after(long delayMs, Runnable action) {
        waiting.add(new Later(nowMs + delayMs, action));
    }

    void runWhatIsDue() {
        while (!waiting.isEmpty() && waiting.element().dueMs() <= nowMs) {
            waiting.remove().action().run();
        }
    }
}
