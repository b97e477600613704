package poolshift.feed;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Pattern;
import javax.net.ssl.SSLException;
import poolshift.model.Forecast;

/** Calls one provider. It follows redirects itself, since the JDK's client would take every header along. */
final class Caller {
    static final Duration TIME_OUT = Duration.ofSeconds(30);

    private static final Duration CONNECT_TIME_OUT = Duration.ofSeconds(20);
    private static final int MAX_REDIRECTS = 5;
    private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);
    private static final Pattern DAY = Pattern.compile("@day([-+]\\d{1,3})?@");

    /** It is made on the first call, since it loads TLS and starts a thread. */
    private static final class Shared {
        static final HttpClient CLIENT = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .connectTimeout(CONNECT_TIME_OUT)
                .build();
    }

    private final URI url;
    private final Map<String, String> headers;
    private final Keys keys;
    private final Duration timeOut;

    /** @param url in which {@code @day@}, {@code @day-1@} or {@code @day+2@} stands for that UTC day as yyyyMMdd */
    Caller(URI url, Map<String, String> given, Duration timeOut) {
        this.url = url;
        this.timeOut = timeOut;
        headers = new HashMap<>(given);
        if (url.getUserInfo() != null) {
            String login = url.getUserInfo().contains(":") ? url.getUserInfo() : url.getUserInfo() + ":";
            headers.put("Authorization", "Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8)));
        }
        keys = new Keys(url, headers.values());
    }

    URI urlOn(LocalDate today) {
        return URI.create(DAY.matcher(url.toString())
                .replaceAll(day -> today.plusDays(day.group(1) == null ? 0 : Integer.parseInt(day.group(1)))
                        .format(DateTimeFormatter.BASIC_ISO_DATE)));
    }

    String masked(String text) {
        return keys.masked(text);
    }

    /** Whether it is the server that the keys are for, or that server's https. */
    boolean isOwn(URI other) {
        boolean same = url.getScheme().equalsIgnoreCase(other.getScheme()) && portOf(url) == portOf(other);
        boolean upgrade = !isHttps(url) && portOf(url) == 80 && isHttps(other) && portOf(other) == 443;
        return url.getHost().equalsIgnoreCase(other.getHost()) && (same || upgrade);
    }

    private static boolean isHttps(URI url) {
        return "https".equalsIgnoreCase(url.getScheme());
    }

    private static int portOf(URI url) {
        return url.getPort() >= 0 ? url.getPort() : isHttps(url) ? 443 : 80;
    }

    /** Gives only an answer of 200. */
    HttpResponse<byte[]> get(URI first) throws CallFailed, InterruptedException {
        long deadlineNs = System.nanoTime() + timeOut.toNanos();
        URI target = first;
        boolean own = true;
        for (int redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
            // Once another host has had a say, it must not steer a call that carries the keys.
            own &= isOwn(target);
            HttpResponse<byte[]> response = send(target, own ? headers : Map.of(), deadlineNs);
            if (response.statusCode() == 200) {
                return response;
            }
            Optional<String> location = response.headers().firstValue("Location");
            if (!REDIRECTS.contains(response.statusCode()) || location.isEmpty()) {
                throw new Refusal(response.statusCode(), response.headers(), response.body())
                        .failure(keys, Pace.answers429WhenBusy(url), Instant.now());
            }
            target = redirected(target, location.get());
        }
        throw CallFailed.counted("redirects more than " + MAX_REDIRECTS + " times, so check the URL");
    }

    private URI redirected(URI from, String location) throws CallFailed {
        URI to = resolved(from, location)
                .orElseThrow(() -> CallFailed.counted("redirects to what is no web address, so check the URL"));
        if (isHttps(from) && !isHttps(to)) {
            throw CallFailed.counted("redirects from https to http, which is not followed");
        }
        if (!isOwn(to) && keys.areIn(to)) {
            throw CallFailed.counted("redirects to " + masked(Location.hostAndPort(to))
                    + " with the key, which is not passed on; if you trust that host, give its URL");
        }
        return to;
    }

    /** Empty if the link is no HTTP URL. */
    static Optional<URI> resolved(URI base, String link) {
        try {
            // The JDK drops the last segment of the path before a link that is only a query.
            URI target = base.resolve(link.startsWith("?") ? base.getRawPath() + link : link);
            return Optional.of(target)
                    .filter(url -> url.getHost() != null && url.getScheme().matches("(?i)https?"));
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    private HttpResponse<byte[]> send(URI target, Map<String, String> extra, long deadlineNs)
            throws CallFailed, InterruptedException {
        HttpRequest.Builder request = HttpRequest.newBuilder(target)
                .header("User-Agent", "poolshift")
                .header("Accept", "application/json, */*;q=0.8");
        extra.forEach(request::setHeader);
        // The client's own time-out ends with the headers, and a body can stall too.
        CompletableFuture<HttpResponse<byte[]>> call =
                Shared.CLIENT.sendAsync(request.build(), head -> new CappedBody(Forecast.MAX_MESSAGE_BYTES));
        try {
            return call.get(deadlineNs - System.nanoTime(), TimeUnit.NANOSECONDS);
        } catch (TimeoutException e) {
            throw CallFailed.counted("gave no whole answer within " + Pace.spoken(timeOut));
        } catch (ExecutionException e) {
            throw explain(e);
        } finally {
            call.cancel(true);
        }
    }

    /** By the kind of exception alone, since its message may hold the URL. */
    private static CallFailed explain(ExecutionException failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof OutOfMemoryError outOfHeap) {
                throw outOfHeap;
            }
            if (cause instanceof CappedBody.TooLarge) {
                return CallFailed.counted("sent more than the limit of " + (Forecast.MAX_MESSAGE_BYTES >> 20) + " MB");
            }
            if (cause instanceof SSLException) {
                return CallFailed.free("failed the TLS handshake, so check its certificate and this machine's clock");
            }
            if (cause instanceof ConnectException || cause instanceof HttpConnectTimeoutException) {
                return CallFailed.free("cannot be reached");
            }
        }
        return CallFailed.counted("broke off its answer");
    }
}
