package poolshift.http;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeoutException;
import java.util.regex.Pattern;
import org.jboss.logging.Logger;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;
import poolshift.model.BadInput;
import poolshift.model.Failure;
import poolshift.wire.Json;

/** Answers whatever a route throws with a {@link ProblemDetail}. */
public final class ProblemMapper {
    private static final Logger LOG = Logger.getLogger(ProblemMapper.class);
    private static final Pattern TAKES_PUT = Pattern.compile("/api/(limit|pumps/[^/]+/mode)/?");
    private static final Pattern EVENT = Pattern.compile("/api/events/[^/]+/?");
    private static final Pattern FORECAST = Pattern.compile("/api/forecast(/[^/]+)?/?");

    @ServerExceptionMapper({Exception.class, WebApplicationException.class})
    public Response answer(Exception failure, RoutingContext context) {
        String path = context.request().path();
        ProblemDetail problem = problemOf(failure, path);
        Response.ResponseBuilder response =
                Response.status(problem.status).type(ProblemDetail.MEDIA_TYPE).entity(problem.body());
        problem.headers().forEach(response::header);
        return (problem.status == 405 ? response.header("Allow", methodsOf(path)) : response).build();
    }

    private static ProblemDetail problemOf(Throwable failure, String path) {
        if (failure instanceof ProblemDetail problem) {
            return problem;
        }
        if (failure instanceof CompletionException && failure.getCause() != null) {
            return problemOf(failure.getCause(), path);
        }
        if (failure instanceof BadInput bad) {
            return new ProblemDetail(400, String.join("\n", bad.faults()));
        }
        if (failure instanceof Failure) {
            return new ProblemDetail(503, String.valueOf(failure.getMessage()));
        }
        if (failure instanceof TimeoutException) {
            return new ProblemDetail(
                    503, "the control loop did not answer in time; the order may still be carried out");
        }
        if (failure instanceof WebApplicationException refusal) {
            int status = refusal.getResponse().getStatus();
            return switch (status) {
                case 404 ->
                    new ProblemDetail(status, "there is no route " + Json.quoted(path) + "; /q/openapi lists them");
                case 405 -> new ProblemDetail(status, "this route takes only " + methodsOf(path));
                default -> new ProblemDetail(status, "the request could not be understood");
            };
        }
        LOG.error("An HTTP request failed", failure);
        return new ProblemDetail(500, "the gateway failed to answer; its log says why");
    }

    private static String methodsOf(String path) {
        if (EVENT.matcher(path).matches()) {
            return "GET, HEAD, PUT, DELETE";
        }
        if (FORECAST.matcher(path).matches()) {
            return "PUT, DELETE";
        }
        return TAKES_PUT.matcher(path).matches() ? "PUT" : "GET, HEAD";
    }
}
