package poolshift.wire;

import java.util.concurrent.CompletableFuture;
import poolshift.control.api.Input;
import poolshift.control.api.Reply;

/** Where adapters hand in what they hear. Any thread may call it, and only reading a forecast takes time. */
public interface Inbox {
    /** The most that a forecast sent to the gateway may hold. */
    int MAX_FORECAST_BYTES = 4 * 1024 * 1024;

    /** The ways in, for counting what is refused. */
    enum Transport {
        MQTT,
        COAP,
        HTTP,
        FEED
    }

    void post(Input input);

    /** Completes once the order is stored and carried out, or refused. */
    CompletableFuture<Reply> order(Input.Order order);

    /**
     * Reads a forecast in any format and hands it on. A bad one is reported to the controller too.
     *
     * @param source what to call it in an error
     * @throws poolshift.model.BadInput if it cannot be read; the caller counts that as refused
     */
    void forecast(byte[] content, String source);

    /** Counts and logs a message that was not taken. */
    void refused(Transport transport, String where, String why);
}
