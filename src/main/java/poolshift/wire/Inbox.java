package poolshift.wire;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Input;
import poolshift.control.api.Reply;

/** Where adapters hand in what they hear. Any thread may call it, and none has to wait. */
public interface Inbox {
    /** The ways in, for counting what is refused. */
    enum Transport {
        MQTT,
        COAP,
        HTTP,
        FEED
    }

    /** What became of a forecast: why it cannot be read, if so, and what the controller made of that. */
    record Upload(List<String> faults, CompletableFuture<Reply> reply) {}

    void post(Input input);

    /** Completes once the order is stored and carried out, or refused. */
    CompletableFuture<Reply> ask(Input.Request request);

    /**
     * Reads a forecast in any format, in its turn, and hands it on. The caller bounds how many may wait.
     *
     * @param source as its sender spelled it; null if it named none
     * @param origin what to call it in an error
     */
    CompletableFuture<Upload> forecast(@Nullable String source, byte[] content, String origin);

    /** Ends a source, after the forecasts that came before. */
    CompletableFuture<Upload> endForecast(@Nullable String source, String origin);

    /** Counts and logs a message that was not taken. */
    void refused(Transport transport, String where, String why);
}
