package poolshift.coap;

import java.security.Principal;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.eclipse.californium.core.coap.CoAP.ResponseCode;
import org.eclipse.californium.core.coap.Request;
import org.eclipse.californium.core.coap.Response;
import org.eclipse.californium.core.server.resources.CoapExchange;
import org.eclipse.californium.elements.auth.PreSharedKeyIdentity;
import poolshift.model.BadInput;
import poolshift.wire.Inbox;
import poolshift.wire.RateLimit;

/** Decides whether a request may be served, and answers and counts those that may not. */
final class Guard {
    private final boolean secured;
    private final Inbox inbox;
    private final RateLimit rate = RateLimit.ofMessages();

    Guard(boolean secured, Inbox inbox) {
        this.secured = secured;
        this.inbox = inbox;
    }

    /** Without DTLS there are no identities, and anyone may be anyone. */
    boolean isFrom(Request request, String identity) {
        Principal peer = request.getSourceContext().getPeerIdentity();
        return !secured || (peer instanceof PreSharedKeyIdentity key && identity.equals(key.getIdentity()));
    }

    boolean admits(CoapExchange exchange, String identity) {
        if (!isFrom(exchange.advanced().getRequest(), identity)) {
            refuse(exchange, ResponseCode.FORBIDDEN, "this identity may not use this resource");
            return false;
        }
        return true;
    }

    /** Hands a PUT or DELETE to its handler, which throws {@link BadInput} to refuse it. */
    void change(CoapExchange exchange, String identity, int maxBytes, Supplier<Response> handler) {
        if (!admits(exchange, identity)) {
            return;
        }
        if (!rate.allows(path(exchange), TimeUnit.NANOSECONDS.toMillis(System.nanoTime()))) {
            refuse(exchange, ResponseCode.TOO_MANY_REQUESTS, RateLimit.REFUSAL);
        } else if (exchange.getRequestPayloadSize() > maxBytes) {
            refuse(
                    exchange,
                    ResponseCode.REQUEST_ENTITY_TOO_LARGE,
                    "the payload is larger than " + maxBytes + " bytes");
        } else {
            try {
                exchange.respond(handler.get());
            } catch (BadInput e) {
                refuse(exchange, ResponseCode.BAD_REQUEST, e.faults().get(0));
            }
        }
    }

    private void refuse(CoapExchange exchange, ResponseCode code, String why) {
        inbox.refused(Inbox.Transport.COAP, path(exchange), why);
        exchange.respond(code, why);
    }

    static String path(CoapExchange exchange) {
        return "/" + exchange.getRequestOptions().getUriPathString();
    }
}
