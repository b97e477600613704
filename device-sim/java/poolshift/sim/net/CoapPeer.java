package poolshift.sim.net;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.function.Consumer;
import org.eclipse.californium.core.coap.MediaTypeRegistry;
import org.eclipse.californium.core.coap.MessageObserverAdapter;
import org.eclipse.californium.core.coap.Request;
import org.eclipse.californium.core.coap.Response;
import org.eclipse.californium.core.network.CoapEndpoint;
import org.eclipse.californium.elements.AddressEndpointContext;
import org.eclipse.californium.elements.Connector;

/** One CoAP client with its own socket and, under DTLS, its own identity. Its callbacks run on the loop. */
final class CoapPeer {
    private final Loop loop;
    private final InetSocketAddress gateway;
    private final UdpSockets.Socket socket;
    private final Connector connector;
    private final CoapEndpoint endpoint;

    CoapPeer(CoapPumps group, String identity, Runnable refused) throws IOException {
        loop = group.loop;
        gateway = group.gateway;
        socket = group.sockets.open(() -> loop.run(refused));
        connector = group.connector(socket, identity);
        endpoint = new CoapEndpoint.Builder()
                .setConfiguration(group.configuration)
                .setConnector(connector)
                .setTokenGenerator(group.tokens)
                .build();
        endpoint.setExecutors(group.protocol, group.protocol);
        endpoint.start();
    }

    void onNotification(Consumer<Response> listener) {
        endpoint.addNotificationListener((request, response) -> loop.run(() -> listener.accept(response)));
    }

    static Request put(String payload, int contentFormat) {
        Request request = Request.newPut().setPayload(payload);
        request.getOptions().setContentFormat(contentFormat);
        return request;
    }

    /** No answer is an outcome too: the caller keeps the time. */
    void send(Request request, String path, Consumer<Response> answered) {
        request.setDestinationContext(new AddressEndpointContext(gateway));
        request.getOptions().setUriPath(path);
        request.addMessageObserver(new MessageObserverAdapter() {
            @Override
            public void onResponse(Response response) {
                loop.run(() -> answered.accept(response));
            }
        });
        endpoint.sendRequest(request);
    }

    void sendText(String path, String text) {
        send(put(text, MediaTypeRegistry.TEXT_PLAIN), path, response -> {
            if (!response.isSuccess()) {
                loop.warn("the gateway answered " + response.getCode() + " to /" + path);
            }
        });
    }

    void setCutOff(boolean cutOff) {
        socket.setCutOff(cutOff);
    }

    /** A gateway that has restarted drops the old session's records without a word, so the next request shakes hands. */
    void forgetSession() {
        if (connector instanceof SecureConnector secure) {
            secure.clearConnectionState();
        }
    }
}
