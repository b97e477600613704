package poolshift.coap;

import java.util.function.Consumer;
import org.eclipse.californium.core.CoapResource;
import org.eclipse.californium.core.coap.CoAP.ResponseCode;
import org.eclipse.californium.core.coap.Response;
import org.eclipse.californium.core.server.resources.CoapExchange;

/** A resource that one identity may PUT to. */
final class InputResource extends CoapResource {
    private final Guard guard;
    private final String identity;
    private final Consumer<byte[]> reader;

    InputResource(String name, Guard guard, String identity, Consumer<byte[]> reader) {
        super(name);
        this.guard = guard;
        this.identity = identity;
        this.reader = reader;
    }

    @Override
    public void handlePUT(CoapExchange exchange) {
        guard.change(exchange, identity, Endpoints.MAX_BODY_BYTES, () -> {
            reader.accept(exchange.getRequestPayload());
            return new Response(ResponseCode.CHANGED);
        });
    }
}
