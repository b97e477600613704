package poolshift.http;

import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.Map;
import java.util.Objects;
import poolshift.wire.Json;

/** A request that is refused, and its answer as RFC 9457 words it. */
final class ProblemDetail extends RuntimeException {
    static final String MEDIA_TYPE = "application/problem+json";

    private static final long serialVersionUID = 1L;

    final int status;

    ProblemDetail(int status, String detail) {
        super(detail, null, false, false);
        this.status = status;
    }

    static ProblemDetail tooLarge(int maxBytes) {
        String size = maxBytes >= 1 << 20 ? (maxBytes >> 20) + " MB" : (maxBytes >> 10) + " KB";
        return new ProblemDetail(413, "the body is larger than " + size);
    }

    /** Why a stage of a request failed, in one line for the log. */
    static String reasonOf(Throwable failure) {
        Throwable cause = Objects.requireNonNullElse(failure.getCause(), failure);
        return String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
    }

    String detail() {
        return String.valueOf(getMessage());
    }

    Map<String, String> headers() {
        return switch (status) {
            case 401 -> Map.of("WWW-Authenticate", "Bearer realm=\"poolshift\"");
            case 429, 503 -> Map.of("Retry-After", "1");
            default -> Map.of();
        };
    }

    byte[] body() {
        return Json.bytes(Json.newObject()
                .put("type", "about:blank")
                .put("title", HttpResponseStatus.valueOf(status).reasonPhrase())
                .put("status", status)
                .put("detail", detail()));
    }
}
