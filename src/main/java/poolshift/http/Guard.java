package poolshift.http;

import io.quarkus.vertx.http.runtime.filters.Filters;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import poolshift.model.Forecast;
import poolshift.wire.Inbox;
import poolshift.wire.RateLimit;

/** Stands before every route, Quarkus's own included. All but health and the page's files are closed by default. */
@Singleton
final class Guard {
    /** The key of the sender's {@link Access.Right} in a request's context. */
    static final String RIGHT = "poolshift.right";

    private static final int BEFORE_QUARKUS = 1000;
    private static final int REQUESTS_AT_ONCE = 2000;
    private static final int REQUESTS_A_SECOND = 500;
    private static final int WRONG_TOKENS_AT_ONCE = 100;
    private static final int WRONG_TOKENS_A_SECOND = 5;

    /** Matched against the path as it was sent, so that no other spelling of a closed route passes for these. */
    private static final Pattern HEALTH = Pattern.compile("/q/health(/(live|ready|started))?/?");

    private static final Map<String, String> SAFE_HEADERS = Map.of(
            "Content-Security-Policy",
            "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; object-src 'none'; "
                    + "require-trusted-types-for 'script'",
            "X-Frame-Options",
            "DENY",
            "X-Content-Type-Options",
            "nosniff",
            "Cross-Origin-Resource-Policy",
            "same-origin",
            "Referrer-Policy",
            "same-origin",
            "Cache-Control",
            "no-store");

    private final Access access;
    private final Provider<Inbox> inbox;
    private final PageFiles page = new PageFiles();
    private final RateLimit requests = new RateLimit(REQUESTS_AT_ONCE, REQUESTS_A_SECOND);
    private final RateLimit wrongTokens = new RateLimit(WRONG_TOKENS_AT_ONCE, WRONG_TOKENS_A_SECOND);

    /** Quarkus builds its router before the channels that the inbox needs. */
    Guard(HttpSettings settings, Provider<Inbox> inbox) {
        this.access = new Access(settings);
        this.inbox = inbox;
    }

    void install(@Observes Filters filters) {
        filters.register(this::handle, BEFORE_QUARKUS);
    }

    static String clientOf(HttpServerRequest request) {
        return request.remoteAddress().hostAddress();
    }

    private void handle(RoutingContext context) {
        HttpServerRequest request = context.request();
        context.response().headers().addAll(SAFE_HEADERS);
        Bodies.bound(context);
        // A body is read by what it holds, and each route has one kind of answer.
        request.headers().remove("Content-Type");
        if (request.path().startsWith("/api/")) {
            request.headers().remove("Accept");
        }
        boolean reads = HttpMethod.GET.equals(request.method()) || HttpMethod.HEAD.equals(request.method());
        try {
            long nowMs = TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
            checkRate(clientOf(request), nowMs);
            if (reads && page.serve(request)) {
                return;
            }
            if (!reads || !HEALTH.matcher(request.path()).matches()) {
                context.put(RIGHT, admit(request, reads ? Access.Right.READ : Access.Right.STEER, nowMs));
            }
            Bodies.checkDeclaredSize(request, Forecast.MAX_MESSAGE_BYTES);
        } catch (ProblemDetail problem) {
            inbox.get().refused(Inbox.Transport.HTTP, "a request from " + clientOf(request), problem.detail());
            refuse(context.response(), problem);
            return;
        }
        context.next();
    }

    private void checkRate(String client, long nowMs) {
        if (!requests.allows(client, nowMs)) {
            throw new ProblemDetail(429, "more than " + REQUESTS_A_SECOND + " requests a second");
        }
    }

    private Access.Right admit(HttpServerRequest request, Access.Right needed, long nowMs) {
        boolean hasToken = access.tokenOf(request.headers()) != null;
        // The right token waits too, or the answer would still tell a guesser which it is.
        if (hasToken && wrongTokens.isSpent(clientOf(request), nowMs)) {
            throw new ProblemDetail(429, "too many wrong tokens have come from this address");
        }
        try {
            return access.admit(needed, request.headers());
        } catch (ProblemDetail problem) {
            if (hasToken && problem.status == 401) {
                wrongTokens.allows(clientOf(request), nowMs);
            }
            throw problem;
        }
    }

    private static void refuse(HttpServerResponse response, ProblemDetail problem) {
        response.headers().addAll(problem.headers()).set("Content-Type", ProblemDetail.MEDIA_TYPE);
        response.setStatusCode(problem.status).end(Buffer.buffer(problem.body()));
    }
}
