package poolshift.coap;

import java.time.OffsetDateTime;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.eclipse.californium.core.CoapResource;
import org.eclipse.californium.core.coap.CoAP;
import org.eclipse.californium.core.coap.MediaTypeRegistry;
import org.eclipse.californium.core.observe.ObserveRelation;
import org.eclipse.californium.core.server.resources.CoapExchange;
import poolshift.control.api.Command;
import poolshift.control.api.Input;
import poolshift.model.Pump;
import poolshift.wire.PumpPayloads;

/** One pump's command, to fetch or observe. */
final class CommandResource extends CoapResource {
    private static final int MAX_OBSERVERS = 4;

    private final String identity;
    private final Guard guard;
    private final BooleanSupplier standsBy;
    private final CommandOffer offer;
    private final Observers observers;

    CommandResource(
            Pump pump, Guard guard, KeepAlive keepAlive, BooleanSupplier standsBy, Supplier<OffsetDateTime> clock) {
        super("command");
        this.identity = pump.ownId();
        this.guard = guard;
        this.standsBy = standsBy;
        offer = new CommandOffer(pump, clock);
        observers = new Observers(MAX_OBSERVERS, keepAlive);
        setObservable(true);
        setObserveType(CoAP.Type.CON);
        getAttributes().setObservable();
        getAttributes().addContentType(MediaTypeRegistry.APPLICATION_JSON);
    }

    void send(Command newer) {
        offer.replace(newer);
        changed();
    }

    void withdraw() {
        offer.withdraw();
    }

    /** Returns the status as the controller is to take it. */
    Input.Status heard(Input.Status status) {
        boolean wasWithdrawn = offer.isWithdrawn();
        Input.Status understood = offer.heard(status);
        // A notification that is still being repeated would outlive the withdrawal, unless a newer one replaces it.
        if (offer.isWithdrawn() ? !wasWithdrawn && offer.isUnanswered() : wasWithdrawn) {
            changed();
        }
        return understood;
    }

    @Override
    public void handleGET(CoapExchange exchange) {
        if (!guard.admits(exchange, identity)) {
            return;
        }
        if (standsBy.getAsBoolean()) {
            exchange.respond(CoAP.ResponseCode.SERVICE_UNAVAILABLE, "another gateway is in charge");
            return;
        }
        ObserveRelation relation = exchange.advanced().getRelation();
        Command command = offer.fetch(relation != null && !relation.isEstablished());
        exchange.respond(CoAP.ResponseCode.CONTENT, PumpPayloads.command(command), MediaTypeRegistry.APPLICATION_JSON);
    }

    @Override
    public void addObserveRelation(ObserveRelation relation) {
        super.addObserveRelation(relation);
        observers.add(relation);
    }
}
