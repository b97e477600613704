package poolshift.coap;

import java.net.InetSocketAddress;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.californium.core.coap.MessageObserverAdapter;
import org.eclipse.californium.core.coap.Request;
import org.eclipse.californium.core.coap.Token;
import org.eclipse.californium.core.network.Endpoint;
import org.eclipse.californium.core.observe.ObserveRelation;
import org.eclipse.californium.elements.EndpointContext;

/**
 * Keeps the way to each observer open through NAT. A CoAP ping must be answered by any client's stack and never reaches
 * its application, and that answer renews even a mapping that only outgoing packets renew.
 */
final class KeepAlive {
    /** With the first two repeats of a lost ping, it stays within the 30 s that the shortest NATs remember. */
    static final long ROUND_MS = 20_000;
    /** A round is spread over so many turns, so that a fleet does not answer as one. */
    static final int TURNS = 100;

    private final Endpoint endpoint;
    private final Map<ObserveRelation, Integer> turns = new ConcurrentHashMap<>();
    private final Set<InetSocketAddress> unanswered = ConcurrentHashMap.newKeySet();
    private int turn;

    KeepAlive(Endpoint endpoint) {
        this.endpoint = endpoint;
    }

    void add(ObserveRelation relation) {
        turns.put(relation, Math.floorMod(System.identityHashCode(relation), TURNS));
    }

    /** Called from one thread. */
    void takeTurn() {
        turn = (turn + 1) % TURNS;
        turns.forEach((relation, its) -> {
            if (relation.isCanceled()) {
                turns.remove(relation);
            } else if (its == turn) {
                ping(relation.getExchange().getRequest().getSourceContext());
            }
        });
    }

    private void ping(EndpointContext peer) {
        InetSocketAddress address = peer.getPeerAddress();
        if (!unanswered.add(address)) {
            return;
        }
        Request ping = Request.newPing();
        ping.setToken(Token.EMPTY);
        ping.setDestinationContext(peer);
        ping.addMessageObserver(new MessageObserverAdapter() {
            /** The answer to a ping is a reset, which counts as a failure just as silence does. */
            @Override
            protected void failed() {
                unanswered.remove(address);
            }

            @Override
            public void onAcknowledgement() {
                ping.cancel();
            }

            @Override
            public void onCancel() {
                unanswered.remove(address);
            }
        });
        endpoint.sendRequest(ping);
    }
}
