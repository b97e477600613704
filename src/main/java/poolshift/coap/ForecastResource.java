package poolshift.coap;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.eclipse.californium.core.CoapResource;
import org.eclipse.californium.core.coap.CoAP.ResponseCode;
import org.eclipse.californium.core.coap.Response;
import org.eclipse.californium.core.server.resources.CoapExchange;
import org.eclipse.californium.core.server.resources.Resource;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Input;
import poolshift.control.api.Reply;
import poolshift.model.BadInput;
import poolshift.model.Forecast;
import poolshift.security.CoapKeys;
import poolshift.wire.Inbox;

/** {@code /forecast}, and {@code /forecast/<source>} for any source. */
final class ForecastResource extends CoapResource {
    static final String NAME = "forecast";

    private final Guard guard;
    private final Inbox inbox;

    ForecastResource(Guard guard, Inbox inbox) {
        super(NAME);
        this.guard = guard;
        this.inbox = inbox;
    }

    /** Senders make up the names, so this serves all that is below it. */
    @Override
    public Resource getChild(String name) {
        return this;
    }

    @Override
    public void handlePUT(CoapExchange exchange) {
        String source = sourceOf(exchange);
        guard.change(exchange, CoapKeys.FORECASTER, Forecast.MAX_MESSAGE_BYTES, () -> {
            Reply reply = await(inbox.forecast(source, exchange.getRequestPayload(), Guard.path(exchange)));
            // Senders to /forecast rely on 2.04 for whatever can be read.
            if (reply != null && !reply.accepted() && source != null) {
                throw new BadInput(reply.message());
            }
            Response changed = new Response(ResponseCode.CHANGED);
            if (reply != null && (!reply.accepted() || hasWarnings(reply))) {
                changed.setPayload(reply.message());
            }
            return changed;
        });
    }

    @Override
    public void handleDELETE(CoapExchange exchange) {
        guard.change(exchange, CoapKeys.FORECASTER, Endpoints.MAX_BODY_BYTES, () -> {
            Reply reply = await(inbox.endForecast(sourceOf(exchange), Guard.path(exchange)));
            if (reply == null) {
                return new Response(ResponseCode.SERVICE_UNAVAILABLE);
            }
            return new Response(reply.accepted() ? ResponseCode.DELETED : ResponseCode.NOT_FOUND);
        });
    }

    private static @Nullable String sourceOf(CoapExchange exchange) {
        List<String> path = exchange.getRequestOptions().getUriPath();
        return path.size() == 1 ? null : String.join("/", path.subList(1, path.size()));
    }

    private static boolean hasWarnings(Reply reply) {
        return reply.request() instanceof Input.ForecastReceived received
                && !received.warnings().isEmpty();
    }

    /** Null if the control loop does not answer in time. */
    private static @Nullable Reply await(CompletableFuture<Inbox.Upload> fate) {
        Inbox.Upload upload = fate.join();
        if (!upload.faults().isEmpty()) {
            throw new BadInput(upload.faults());
        }
        return upload.reply().exceptionally(late -> null).join();
    }
}
