package poolshift.coap;

import java.time.OffsetDateTime;
import java.util.concurrent.TimeUnit;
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

/** One pump's command. It may be fetched long after it was issued, so its times are always those left now. */
final class CommandResource extends CoapResource {
    private static final int MAX_OBSERVERS = 4;

    private final Guard guard;
    private final Supplier<OffsetDateTime> clock;
    private final Observers observers = new Observers(MAX_OBSERVERS);
    private Command command;
    private long issuedNs = System.nanoTime();

    CommandResource(Pump pump, Guard guard, Supplier<OffsetDateTime> clock) {
        super("command");
        this.guard = guard;
        this.clock = clock;
        // Until the controller has spoken: a seq that any pump that was ever commanded will drop.
        command = new Command(pump, false, 0, 0, clock.get(), null, false, false);
        setObservable(true);
        setObserveType(CoAP.Type.CON);
        getAttributes().setObservable();
        getAttributes().addContentType(MediaTypeRegistry.APPLICATION_JSON);
    }

    void send(Command newer) {
        synchronized (this) {
            command = newer;
            issuedNs = System.nanoTime();
        }
        changed();
    }

    /** A pump that has stopped by itself must not fetch its old ON after a reboot, and start without a rest. */
    synchronized void heard(Input.Status status) {
        boolean stopped = status.cause() == Input.Cause.BOOT || status.cause() == Input.Cause.LOCAL;
        if (!status.on() && stopped && confirmedSeq == command.seq()) {
            command = left(false);
            issuedNs = System.nanoTime();
        }
        if (status.on() && (status.seq() == null || status.seq() == command.seq())) {
            confirmedSeq = command.seq();
        }
    }

    private long confirmedSeq = -1;

    @Override
    public void handleGET(CoapExchange exchange) {
        Command current;
        synchronized (this) {
            current = left(command.on());
        }
        if (guard.admits(exchange, current.pump().ownId())) {
            exchange.respond(
                    CoAP.ResponseCode.CONTENT, PumpPayloads.command(current), MediaTypeRegistry.APPLICATION_JSON);
        }
    }

    private Command left(boolean on) {
        long passedS = TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - issuedNs);
        long leaseS = on ? Math.max(0, command.leaseS() - passedS) : 0;
        Command.Fallback daily = command.fallback();
        if (daily != null) {
            daily = new Command.Fallback(daily.afterS(), Math.max(0, daily.firstInS() - passedS), daily.runS());
        }
        OffsetDateTime issued = passedS == 0 ? command.issued() : clock.get();
        return new Command(
                command.pump(), leaseS > 0, command.seq(), leaseS, issued, daily, command.retry(), command.frost());
    }

    @Override
    public void addObserveRelation(ObserveRelation relation) {
        super.addObserveRelation(relation);
        observers.add(relation);
    }
}
