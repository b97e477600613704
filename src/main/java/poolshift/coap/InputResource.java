package poolshift.coap;

import java.util.function.Consumer;
import org.eclipse.californium.core.CoapResource;
import org.eclipse.californium.core.server.resources.CoapExchange;

/** A resource that one identity may PUT to. */
final class InputResource extends CoapResource {
    private final Guard guard;
    private final String identity;
    private final int maxBytes;
    private final Consumer<byte[]> reader;

    InputResource(String name, Guard guard, String identity, int maxBytes, Consumer<byte[]> reader) {
        super(name);
        this.guard = guard;
        this.identity = identity;
        this.maxBytes = maxBytes;
        this.reader = reader;
    }

    @Override
    public void handlePUT(CoapExchange exchange) {
        guard.put(exchange, identity, maxBytes, () -> reader.accept(exchange.getRequestPayload()));
    }
}
