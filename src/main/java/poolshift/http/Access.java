package poolshift.http;

import io.vertx.core.MultiMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import poolshift.security.Secret;

/** Who may read, and who may steer, going by a request's headers. */
final class Access {
    private static final Pattern BEARER = Pattern.compile("(?i)Bearer +(.+)");
    /** Names that no one else's DNS can point at this machine. */
    private static final Pattern LOOPBACK_HOST =
            Pattern.compile("(?i)(([a-z0-9.-]+\\.)?localhost\\.?|127(\\.\\d{1,3}){3}|\\[[0:]+:1])(:\\d{1,5})?");

    enum Right {
        READ,
        STEER
    }

    private final @Nullable Secret readToken;
    private final @Nullable Secret steerToken;
    private final boolean onLoopback;

    Access(HttpSettings settings) {
        readToken = settings.readToken();
        steerToken = settings.steerToken();
        onLoopback = settings.address().getAddress().isLoopbackAddress();
    }

    /**
     * The most that the sender may do.
     *
     * @throws ProblemDetail if that is less than it needs
     */
    Right admit(Right needed, MultiMap headers) {
        boolean followsLink = needed == Right.READ && "navigate".equals(headers.get("Sec-Fetch-Mode"));
        if (isFromAnotherSite(headers) && !followsLink) {
            throw new ProblemDetail(403, "a page from another site may not use this gateway");
        }
        String token = tokenOf(headers);
        Right held = token == null ? withoutToken(headers.get("Host")) : holding(token);
        if (needed == Right.READ || held == Right.STEER) {
            return held;
        }
        if (steerToken == null) {
            throw new ProblemDetail(403, "nobody may steer this gateway over HTTP: it has no steering token");
        }
        throw token == null
                ? new ProblemDetail(401, "this needs the steering token, as Authorization: Bearer <token>")
                : new ProblemDetail(403, "this needs the steering token, and that one only reads");
    }

    /** Null if there is none, or if the gateway asks for none. */
    @Nullable
    String tokenOf(MultiMap headers) {
        String authorization = headers.get("Authorization");
        if (authorization == null || (readToken == null && steerToken == null)) {
            return null;
        }
        Matcher bearer = BEARER.matcher(authorization.strip());
        return bearer.matches() ? bearer.group(1) : null;
    }

    private Right holding(String token) {
        if (steerToken != null && steerToken.matches(token)) {
            return Right.STEER;
        }
        if (readToken != null && readToken.matches(token)) {
            return Right.READ;
        }
        throw new ProblemDetail(401, "that token is wrong");
    }

    private Right withoutToken(@Nullable String host) {
        // A site that points its own name at 127.0.0.1 is its own origin, so only the name gives it away.
        boolean local =
                onLoopback && (host == null || LOOPBACK_HOST.matcher(host).matches());
        if (readToken == null && steerToken == null) {
            if (onLoopback && !local) {
                throw new ProblemDetail(403, "without a token, this gateway answers only as localhost or 127.0.0.1");
            }
            return Right.STEER;
        }
        if (readToken == null && local) {
            return Right.READ;
        }
        throw new ProblemDetail(401, "this needs a token, as Authorization: Bearer <token>");
    }

    /** Browsers send Sec-Fetch-Site only to loopback and over TLS; elsewhere, Origin tells. */
    private static boolean isFromAnotherSite(MultiMap headers) {
        String site = headers.get("Sec-Fetch-Site");
        if (site != null) {
            return !site.equals("same-origin") && !site.equals("none");
        }
        String origin = headers.get("Origin");
        return origin != null && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(headers.get("Host"));
    }
}
