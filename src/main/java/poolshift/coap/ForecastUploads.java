package poolshift.coap;

import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.eclipse.californium.core.coap.BlockOption;
import org.eclipse.californium.core.coap.CoAP.ResponseCode;
import org.eclipse.californium.core.coap.Request;
import org.eclipse.californium.core.coap.Response;
import org.eclipse.californium.core.network.interceptors.MessageInterceptorAdapter;
import poolshift.model.Forecast;
import poolshift.security.CoapKeys;
import poolshift.wire.Inbox;

/** Californium sets a whole body's room aside at its first block, so only a few forecasts at a time get that much. */
final class ForecastUploads extends MessageInterceptorAdapter {
    static final int ABANDONED_S = 30;
    private static final int AT_ONCE = 4;

    private final Guard guard;
    private final Inbox inbox;
    private final Map<InetSocketAddress, Long> lastBlockNs = new HashMap<>();

    ForecastUploads(Guard guard, Inbox inbox) {
        this.guard = guard;
        this.inbox = inbox;
    }

    @Override
    public synchronized void receiveRequest(Request request) {
        BlockOption block = request.getOptions().getBlock1();
        if (block == null
                || request.getOptions().getUriPath().indexOf(ForecastResource.NAME) != 0
                || !guard.isFrom(request, CoapKeys.FORECASTER)) {
            return;
        }
        long nowNs = System.nanoTime();
        InetSocketAddress peer = request.getSourceContext().getPeerAddress();
        lastBlockNs.values().removeIf(thenNs -> TimeUnit.NANOSECONDS.toSeconds(nowNs - thenNs) > ABANDONED_S);
        if (lastBlockNs.remove(peer) != null || lastBlockNs.size() < AT_ONCE) {
            request.setMaxResourceBodySize(Forecast.MAX_MESSAGE_BYTES);
            if (block.isM()) {
                lastBlockNs.put(peer, nowNs);
            }
        }
    }

    /** These refusals come from Californium itself, and no resource sees them. */
    @Override
    public synchronized void sendResponse(Response response) {
        if (response.getCode() == ResponseCode.NOT_FOUND) {
            inbox.refused(Inbox.Transport.COAP, "a CoAP request", "there is no such pump or resource");
        } else if (response.getCode() == ResponseCode.REQUEST_ENTITY_TOO_LARGE) {
            lastBlockNs.remove(response.getDestinationContext().getPeerAddress());
            inbox.refused(Inbox.Transport.COAP, "a CoAP request", "the payload is too large");
        }
    }
}
