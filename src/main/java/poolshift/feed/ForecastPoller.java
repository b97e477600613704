package poolshift.feed;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.System.Logger.Level;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Base64;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import poolshift.model.BadInput;
import poolshift.model.Forecast;

/**
 * Fetches a URL at once, and then again and again. Providers put keys in the path, the query and the user
 * part, so nothing of the URL but its host is ever told.
 */
public final class ForecastPoller implements AutoCloseable {

    private static final Duration TIME_OUT = Duration.ofSeconds(30);
    private static final Pattern DAY = Pattern.compile("@day([-+]\\d{1,3})?@");
    private static final int SHORTEST_SECRET_CHARS = 8;

    private final URI url;
    private final Pace pace;
    private final Duration timeOut;
    private final Consumer<byte[]> onBody;
    private final Consumer<String> onProblem;
    private final HttpClient client;
    private final Loop loop = new Loop("forecast-poller");
    private int failures;

    ForecastPoller(
            URI url, @Nullable Duration every, Duration timeOut, Consumer<byte[]> onBody, Consumer<String> onProblem) {
        if (url.getHost() == null || !String.valueOf(url.getScheme()).matches("(?i)https?")) {
            throw new BadInput("the forecast's URL must begin with http:// or https:// and name a host");
        }
        this.url = url;
        this.pace = Pace.of(url, every);
        this.timeOut = timeOut;
        this.onBody = onBody;
        this.onProblem = onProblem;
        this.client = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                // A redirect would take a password along to another host.
                .followRedirects(url.getUserInfo() == null ? HttpClient.Redirect.NORMAL : HttpClient.Redirect.NEVER)
                .build();
    }

    /**
     * Calls back on a thread of its own. Throws {@link BadInput} for a URL that is not HTTP, or an interval that
     * would break the provider's quota.
     *
     * @param url in which {@code @day@}, {@code @day-1@} or {@code @day+2@} stands for that UTC day as yyyyMMdd
     * @param every null for the provider's usual interval
     * @param onBody may throw {@link BadInput}, which counts as a failed call and goes to {@code onProblem}
     * @param onProblem gets one sentence for each failed call
     */
    public static ForecastPoller start(
            URI url, @Nullable Duration every, Consumer<byte[]> onBody, Consumer<String> onProblem) {
        ForecastPoller poller = new ForecastPoller(url, every, TIME_OUT, onBody, onProblem);
        poller.loop.start(poller::poll);
        return poller;
    }

    /** All of a URL that is safe to show. */
    public static String describe(URI url) {
        return url.getHost() + (url.getPort() < 0 ? "" : ":" + url.getPort());
    }

    /** Makes one call, and returns how long to wait before the next. */
    Duration poll() throws InterruptedException {
        try {
            HttpResponse<byte[]> response = fetch();
            if (response.statusCode() != 200) {
                String retryAfter = response.headers().firstValue("Retry-After").orElse("");
                return failed(explain(response.statusCode()), Pace.retryAfter(retryAfter, Instant.now()));
            }
            onBody.accept(response.body());
            failures = 0;
            return pace.every();
        } catch (TimeoutException e) {
            return failed("gave no whole answer within " + spoken(timeOut), Duration.ZERO);
        } catch (ExecutionException e) {
            return failed(explain(e), Duration.ZERO);
        } catch (BadInput e) {
            return failed(
                    "sent no usable forecast: " + withoutSecrets(e.faults().get(0)), Duration.ZERO);
        } catch (RuntimeException e) {
            return failed("could not be read (" + e.getClass().getSimpleName() + ")", Duration.ZERO);
        }
    }

    private HttpResponse<byte[]> fetch() throws InterruptedException, ExecutionException, TimeoutException {
        HttpRequest.Builder request = HttpRequest.newBuilder(on(LocalDate.now(ZoneOffset.UTC), url))
                .header("User-Agent", "poolshift")
                .header("Accept", "application/json, */*;q=0.8");
        if (url.getUserInfo() != null) {
            String login = url.getUserInfo().contains(":") ? url.getUserInfo() : url.getUserInfo() + ":";
            request.header("Authorization", "Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8)));
        }
        // The client's own time-out ends with the headers, and a body can stall too.
        CompletableFuture<HttpResponse<byte[]>> call =
                client.sendAsync(request.build(), head -> new CappedBody(Forecast.MAX_MESSAGE_BYTES));
        try {
            return call.get(timeOut.toMillis(), TimeUnit.MILLISECONDS);
        } finally {
            call.cancel(true);
        }
    }

    static URI on(LocalDate today, URI url) {
        return URI.create(DAY.matcher(url.toString())
                .replaceAll(day -> today.plusDays(day.group(1) == null ? 0 : Integer.parseInt(day.group(1)))
                        .format(DateTimeFormatter.BASIC_ISO_DATE)));
    }

    private Duration failed(String cause, Duration retryAfter) {
        Duration wait = pace.after(++failures, retryAfter);
        try {
            onProblem.accept(describe(url) + " " + cause + "; trying again in " + spoken(wait));
        } catch (RuntimeException e) {
            System.getLogger(ForecastPoller.class.getName()).log(Level.WARNING, "Could not report a failed poll", e);
        }
        return wait;
    }

    private static String explain(int status) {
        return "answered HTTP " + status
                + switch (status) {
                    case 401, 403 -> ", so check the API key";
                    case 301, 302, 307, 308, 400, 404, 422 -> ", so check the URL";
                    case 402, 429 -> ", so its quota is used up";
                    default -> "";
                };
    }

    /** By the kind of exception alone, since its message may hold the URL. */
    private static String explain(ExecutionException failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof CappedBody.TooLarge) {
                return "sent more than the limit of " + (Forecast.MAX_MESSAGE_BYTES >> 20) + " MB";
            }
            if (cause instanceof SSLException) {
                return "failed the TLS handshake, so check its certificate and this machine's clock";
            }
            if (cause instanceof ConnectException) {
                return "cannot be reached";
            }
        }
        return "broke off its answer";
    }

    /** A provider's error text may repeat what it was sent. */
    private String withoutSecrets(String text) {
        String parts = url.getRawUserInfo() + "/" + url.getRawPath() + "/" + url.getRawQuery() + "/" + url.getQuery();
        String safe = text;
        for (String part : parts.split("[/&=:]", -1)) {
            if (part.length() >= SHORTEST_SECRET_CHARS) {
                // By its beginning, since a message cuts long values short.
                safe = safe.replaceAll(Pattern.quote(part.substring(0, SHORTEST_SECRET_CHARS)) + "[^\\s'&/]*", "***");
            }
        }
        return safe;
    }

    private static String spoken(Duration wait) {
        return wait.toSeconds() < 120 ? Math.max(1, wait.toSeconds()) + " s" : wait.toMinutes() + " minutes";
    }

    @Override
    public void close() {
        loop.close();
    }
}
