package poolshift.http;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import java.util.concurrent.CompletableFuture;

/** Takes in a request's body within limits of size and time, and holds no thread while it comes. */
final class Bodies {
    private static final int PATIENCE_S = 60;
    /** Closing at once would reset the connection before the client had read why. */
    private static final int LINGER_MS = 15_000;

    private Bodies() {}

    /** Once a request is answered, what is left of its body is thrown away, and not for long. */
    static void bound(RoutingContext context) {
        HttpServerRequest request = context.request();
        if (!request.headers().contains("Content-Length") && !request.headers().contains("Transfer-Encoding")) {
            return;
        }
        context.addEndHandler(answered -> {
            if (!request.isEnded()) {
                request.resume();
                context.vertx().setTimer(LINGER_MS, late -> cutOff(request));
            }
        });
    }

    private static void cutOff(HttpServerRequest request) {
        if (!request.isEnded()) {
            request.connection().close();
        }
    }

    static void checkDeclaredSize(HttpServerRequest request, int maxBytes) {
        // Netty has already refused a length that is no number.
        String length = request.getHeader("Content-Length");
        if (length != null && Long.parseLong(length.strip()) > maxBytes) {
            throw ProblemDetail.tooLarge(maxBytes);
        }
    }

    /** Call it on the event loop. It fails with a {@link ProblemDetail}. */
    static CompletableFuture<byte[]> read(RoutingContext context, int maxBytes) {
        HttpServerRequest request = context.request();
        try {
            checkDeclaredSize(request, maxBytes);
        } catch (ProblemDetail problem) {
            return CompletableFuture.failedFuture(problem);
        }
        if (request.isEnded()) {
            return CompletableFuture.completedFuture(new byte[0]);
        }
        CompletableFuture<byte[]> body = new CompletableFuture<>();
        Buffer received = Buffer.buffer();
        long timer = context.vertx()
                .setTimer(
                        PATIENCE_S * 1000L,
                        late -> body.completeExceptionally(
                                new ProblemDetail(408, "the body took more than " + PATIENCE_S + " s to arrive")));
        request.handler(chunk -> {
            if (received.length() + chunk.length() > maxBytes) {
                body.completeExceptionally(ProblemDetail.tooLarge(maxBytes));
            } else {
                received.appendBuffer(chunk);
            }
        });
        request.exceptionHandler(
                broken -> body.completeExceptionally(new ProblemDetail(400, "the body was cut short")));
        request.endHandler(end -> body.complete(received.getBytes()));
        if ("100-continue".equalsIgnoreCase(request.getHeader("Expect"))) {
            context.response().writeContinue();
        }
        request.resume();
        return body.whenComplete((bytes, failure) -> {
            context.vertx().cancelTimer(timer);
            // An open connection keeps its last request, which must not keep megabytes through these.
            request.handler(null).endHandler(null).exceptionHandler(null);
        });
    }
}
