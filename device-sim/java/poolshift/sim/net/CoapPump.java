package poolshift.sim.net;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Queue;
import org.eclipse.californium.core.coap.MediaTypeRegistry;
import org.eclipse.californium.core.coap.Request;
import org.eclipse.californium.core.coap.Response;
import org.eclipse.californium.core.coap.Token;
import org.eclipse.californium.core.network.TokenGenerator;
import org.jspecify.annotations.Nullable;
import poolshift.sim.device.Message;
import poolshift.sim.device.SimDevice;
import poolshift.sim.fault.Site;
import poolshift.sim.fault.Wire;

/** A native pump over CoAP. It observes its command, and puts its statuses one at a time, so they stay in order. */
final class CoapPump implements Wire {
    private static final long RETRY_AFTER_ERROR_MS = 3_000;
    private static final int MAX_WAITING_STATUSES = 16;

    private final CoapPumps group;
    private final String path;
    private final String commandTopic;
    private final Site site;
    private final CoapPeer peer;
    private final Token token;
    private final Queue<String> waiting = new ArrayDeque<>();
    private @Nullable Request registration;
    private @Nullable Request status;
    private boolean registering;
    /** In real time: when to register, or to give up on a registration. */
    private long registerAtMs;

    private long statusDeadlineMs;

    CoapPump(CoapPumps group, SimDevice device, long seed) throws IOException {
        String id = device.pumps().get(0).id();
        this.group = group;
        this.path = "pumps/" + id;
        this.commandTopic = device.subscriptions().get(0);
        this.site = new Site(device, this, seed);
        this.peer = new CoapPeer(group, id, this::refused);
        this.token = group.tokens.createToken(TokenGenerator.Scope.LONG_TERM);
        peer.onNotification(this::notified);
    }

    Site site() {
        return site;
    }

    boolean isRegistering() {
        return registering;
    }

    /** Keeps the time-outs. Returns whether it began a registration, which it does only if it may. */
    boolean check(boolean mayRegister) {
        long nowMs = group.realMs();
        if ((registering && nowMs >= registerAtMs) || (status != null && nowMs >= statusDeadlineMs)) {
            group.loop.warn("no answer from the gateway at " + group.uri
                    + (group.isSecure() ? ", or a pump's key is wrong" : "") + "; trying until there is one");
            drop(0);
        }
        if (!mayRegister || registering || nowMs < registerAtMs || !site.isReachable()) {
            return false;
        }
        register();
        return true;
    }

    /** With the same token, so that a gateway that still knows it replaces the observation instead of adding one. */
    private void register() {
        cancel(registration);
        Request request = Request.newGet().setObserve();
        request.setToken(token);
        registration = request;
        registering = true;
        registerAtMs = group.realMs() + group.answerTimeoutMs;
        peer.send(request, path + "/command", response -> {
            if (request.equals(registration)) {
                registering = false;
                notified(response);
            }
        });
    }

    private void notified(Response response) {
        if (registration == null) {
            return;
        }
        if (!response.isSuccess()) {
            group.loop.warn(
                    "the gateway answered " + response.getCode() + " to a CoAP pump: has it the same fleet file?");
            drop(RETRY_AFTER_ERROR_MS);
            return;
        }
        registering = false;
        registerAtMs = group.realMs() + group.silenceMs;
        String payload = response.getPayloadString();
        group.watch.sawCommand(payload);
        group.loop.deliver(site, Message.of(commandTopic, payload));
    }

    private void refused() {
        if (registration != null) {
            group.loop.warn("nothing listens at " + group.uri + "; trying until the gateway does");
            drop(group.retryMs);
        }
    }

    private void drop(long retryInMs) {
        cancel(registration);
        cancel(status);
        registration = null;
        status = null;
        registering = false;
        waiting.clear();
        site.part();
        peer.forgetSession();
        registerAtMs = group.realMs() + retryInMs;
    }

    private static void cancel(@Nullable Request request) {
        if (request != null) {
            request.cancel();
        }
    }

    @Override
    public void send(Message message) {
        // On a slow link the newest status replaces those that wait, unless they tell of something unasked.
        waiting.removeIf(older -> !older.contains("cause") || older.contains("command"));
        if (waiting.size() == MAX_WAITING_STATUSES) {
            waiting.remove();
        }
        waiting.add(message.payload());
        sendNext();
    }

    private void sendNext() {
        if (status != null || waiting.isEmpty()) {
            return;
        }
        Request request = CoapPeer.put(waiting.remove(), MediaTypeRegistry.APPLICATION_JSON);
        status = request;
        statusDeadlineMs = group.realMs() + group.answerTimeoutMs;
        peer.send(request, path + "/status", response -> {
            if (!response.isSuccess()) {
                group.loop.warn("the gateway answered " + response.getCode() + " to a status");
            }
            if (request.equals(status)) {
                status = null;
                sendNext();
            }
        });
    }

    @Override
    public void leave() {
        peer.setCutOff(true);
        drop(0);
    }

    @Override
    public void rejoin() {
        peer.setCutOff(false);
    }
}
