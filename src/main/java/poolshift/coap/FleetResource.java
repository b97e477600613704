package poolshift.coap;

import java.util.Arrays;
import org.eclipse.californium.core.CoapResource;
import org.eclipse.californium.core.coap.CoAP;
import org.eclipse.californium.core.coap.MediaTypeRegistry;
import org.eclipse.californium.core.observe.ObserveRelation;
import org.eclipse.californium.core.server.resources.CoapExchange;
import poolshift.control.api.Snapshot;
import poolshift.security.CoapKeys;
import poolshift.wire.Json;
import poolshift.wire.StatePayloads;

/** The fleet's state. Under DTLS it is the forecaster's, since a pump reaches only its own resources. */
final class FleetResource extends CoapResource {
    private static final int MAX_OBSERVERS = 100;

    private final Guard guard;
    private final Observers observers;
    private volatile byte[] state = {};

    FleetResource(Guard guard, KeepAlive keepAlive) {
        super("fleet");
        this.guard = guard;
        observers = new Observers(MAX_OBSERVERS, keepAlive);
        setObservable(true);
        getAttributes().setObservable();
        getAttributes().addContentType(MediaTypeRegistry.APPLICATION_JSON);
    }

    void show(Snapshot snapshot) {
        byte[] newer = Json.bytes(StatePayloads.fleet(snapshot));
        if (!Arrays.equals(newer, state)) {
            state = newer;
            changed();
        }
    }

    @Override
    public void handleGET(CoapExchange exchange) {
        if (!guard.admits(exchange, CoapKeys.FORECASTER)) {
            return;
        }
        if (state.length == 0) {
            exchange.respond(CoAP.ResponseCode.SERVICE_UNAVAILABLE, "the gateway is starting");
        } else {
            exchange.respond(CoAP.ResponseCode.CONTENT, state, MediaTypeRegistry.APPLICATION_JSON);
        }
    }

    @Override
    public void addObserveRelation(ObserveRelation relation) {
        super.addObserveRelation(relation);
        observers.add(relation);
    }
}
