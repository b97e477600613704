package poolshift.testing;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/** {@code poolshift run} as a process, on free loopback ports that stay the same when it is started again. */
public final class RunningGateway implements AutoCloseable {
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private final int httpPort = Programs.freeTcpPort();
    private final int coapPort = Programs.freeUdpPort();
    private final List<Object> options;
    private Child process;

    /** Prepares it, with its data in a folder under {@code home}. */
    public RunningGateway(Path home, Object... options) {
        this.options = List.of(
                "--data",
                home.resolve("data"),
                "--http-port",
                httpPort,
                "--coap-port",
                coapPort,
                Arrays.asList(options));
    }

    /** Returns once it listens, with or without a broker. */
    public RunningGateway start(Object... moreOptions) {
        return startUnder(List.of(), moreOptions);
    }

    /** The same through a program such as {@code env} or {@code setpriv}. */
    public RunningGateway startUnder(List<String> wrapper, Object... moreOptions) {
        process =
                Child.start(wrapper, Path.of("poolshift").toAbsolutePath(), "run", options, Arrays.asList(moreOptions));
        process.awaitText("Poolshift has");
        return this;
    }

    public RunningGateway awaitReady() {
        await().atMost(Child.PATIENCE).until(() -> get("/q/health/ready").statusCode() == 200);
        return this;
    }

    public Child process() {
        return process;
    }

    public String url(String path) {
        return "http://127.0.0.1:" + httpPort + path;
    }

    public int coapPort() {
        return coapPort;
    }

    public String coapUrl() {
        return "coap://127.0.0.1:" + coapPort;
    }

    public HttpResponse<String> get(String path) {
        return send(HttpRequest.newBuilder(URI.create(url(path))));
    }

    public HttpResponse<String> put(String path, String body) {
        return send(HttpRequest.newBuilder(URI.create(url(path))).PUT(HttpRequest.BodyPublishers.ofString(body)));
    }

    public OffsetDateTime time() {
        return OffsetDateTime.parse(
                Cli.parse(get("/api/fleet").body()).path("time").asText());
    }

    /** For a fast clock, on which a day takes up to five minutes. */
    public void awaitTime(String time) {
        await().atMost(Duration.ofMinutes(5)).until(() -> !time().isBefore(OffsetDateTime.parse(time)));
    }

    /** Kills it, and starts it again. A bench clock goes on from where it stood, and this says how long it stood. */
    public Duration killAndResume() {
        long killedNs = System.nanoTime();
        OffsetDateTime stood = time();
        close();
        start("--sim-clock", stood).awaitReady();
        return Duration.ofNanos(System.nanoTime() - killedNs);
    }

    public JsonNode awaitPump(String id, String field, String start) {
        return awaitPump(id, pump -> pump.path(field).asText().startsWith(start));
    }

    public JsonNode pump(String id) {
        return Cli.parse(get("/api/pumps/" + id).body());
    }

    public JsonNode awaitPump(String id, Predicate<JsonNode> condition) {
        return await().atMost(Child.PATIENCE).until(() -> pump(id), condition);
    }

    /** Whether an open alert holds the text. */
    public boolean alerts(String text) {
        return get("/api/alerts").body().contains(text);
    }

    public void awaitAlert(String text) {
        await().atMost(Child.PATIENCE).until(() -> get("/api/alerts").body(), open -> open.contains(text));
    }

    public void awaitNoAlert(String text) {
        await().atMost(Child.PATIENCE).until(() -> get("/api/alerts").body(), open -> !open.contains(text));
    }

    public static HttpResponse<String> send(HttpRequest.Builder request) {
        try {
            return HTTP.send(request.timeout(Duration.ofSeconds(30)).build(), HttpResponse.BodyHandlers.ofString());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    /** The value of the Prometheus series that begins like this. */
    public double metric(String series) {
        return get("/q/metrics")
                .body()
                .lines()
                .filter(line -> line.startsWith(series))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
                .findFirst()
                .orElseThrow();
    }

    @Override
    public void close() {
        if (process != null) {
            process.close();
        }
    }
}
