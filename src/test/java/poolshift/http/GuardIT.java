package poolshift.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static poolshift.http.ApiIT.assertProblem;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.net.http.HttpClient;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import poolshift.model.Forecast;
import poolshift.security.Tls;
import poolshift.testing.Child;
import poolshift.testing.Programs;

/** A gateway with both tokens, TLS and a heap of 128 MB. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class GuardIT {
    private static final String READ = "only-for-looking-0123";
    private static final String STEER = "also-for-steering-4567";
    private static final int PORT = Programs.freeTcpPort();

    @TempDir
    static Path home;

    private static Child gateway;
    private static SSLContext trust;
    private static Client stranger;
    private static Client operator;

    @BeforeAll
    static void start() throws IOException {
        Path certificate = home.resolve("http.crt");
        Path key = home.resolve("http.key");
        Child.run(
                Programs.find("openssl"),
                List.of("req -x509 -nodes -days 2 -newkey ec -pkeyopt ec_paramgen_curve:P-256".split(" ", -1)),
                List.of("-subj", "/CN=gateway", "-addext", "subjectAltName=IP:127.0.0.1"),
                List.of("-keyout", key, "-out", certificate));
        gateway = Child.startWith(
                        Map.of(
                                "JAVA_OPTS", "-Xmx128m",
                                "POOLSHIFT_HTTP_READ_TOKEN", READ,
                                "POOLSHIFT_HTTP_STEER_TOKEN", STEER),
                        Path.of("poolshift").toAbsolutePath(),
                        List.of("run", "--data", home.resolve("data"), "--coap-port", 0, "--http-port", PORT),
                        List.of("--http-cert", certificate, "--http-key", key),
                        Arrays.asList(OddFleet.options(home, 0)))
                .awaitText("Poolshift has");
        trust = Tls.context(certificate, null, null);
        stranger = new Client(HttpClient.newBuilder().sslContext(trust).build(), "https://127.0.0.1:" + PORT);
        operator = stranger.holding(STEER);
        await().atMost(Child.PATIENCE)
                .until(() -> stranger.get("/q/health/ready").status() == 200);
    }

    @AfterAll
    static void stop() {
        if (gateway != null) {
            gateway.close();
        }
    }

    @Test
    void plainHttpIsNotServed() {
        assertThatThrownBy(() -> new Client("http://127.0.0.1:" + PORT).get("/"))
                .isInstanceOf(UncheckedIOException.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/", "/page/main.js", "/q/health", "/q/health/live"})
    void healthAndThePagesFilesAreOpen(String path) {
        assertThat(stranger.get(path).status()).isEqualTo(200);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/api/fleet",
                "/api/days/2024-06-20/pumps.csv",
                "/q/metrics",
                "/q/openapi",
                "/q/health/../metrics",
                "/page/../api/fleet"
            })
    void allElseNeedsAToken(String path) {
        Client.Answer refusal = stranger.get(path);

        assertProblem(refusal, 401, "needs a token");
        assertThat(refusal.header("WWW-Authenticate")).startsWith("Bearer");
        assertProblem(stranger.holding("wrong").get(path), 401, "wrong");
        assertThat(stranger.holding(READ).get(path).status()).isEqualTo(200);
    }

    @Test
    void onlyTheSteeringTokenSteers() {
        assertProblem(stranger.put("/api/limit", "5"), 401, "token");
        assertProblem(stranger.holding(READ).put("/api/limit", "5"), 403, "only reads");
        assertThat(operator.get("/api/fleet").json().path("limit_kw").isNull()).isTrue();

        assertThat(operator.put("/api/limit", "5").status()).isEqualTo(200);
    }

    @Test
    void bodiesPastTheirLimitsAreRefused() {
        byte[] large = new byte[Forecast.MAX_MESSAGE_BYTES + 1];

        assertProblem(operator.send("PUT", "/api/forecast", BodyPublishers.ofByteArray(large)), 413, "4 MB");
        assertProblem(
                operator.send(
                        "PUT", "/api/forecast", BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(large))),
                413,
                "4 MB");
        assertProblem(operator.put("/api/limit", " ".repeat(70_000)), 413, "64 KB");
        assertProblem(operator.put("/api/limit", "{\"kw\":" + "[".repeat(1000)), 400, "nested");
    }

    @Test
    void uploadsThatStallHoldOnlyTheirOwnPlacesAndGiveThemBack() throws IOException {
        List<Socket> stalled = new ArrayList<>();
        String head = "PUT /api/forecast HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer " + STEER
                + "\r\nExpect: 100-continue\r\nContent-Length: 1000\r\n\r\n";
        for (int i = 0; i < 4; i++) {
            Socket socket = trust.getSocketFactory().createSocket("127.0.0.1", PORT);
            stalled.add(socket);
            socket.setSoTimeout((int) Child.PATIENCE.toMillis());
            socket.getOutputStream().write(head.getBytes(UTF_8));
            assertThat(socket.getInputStream().readNBytes(12)).asString(UTF_8).isEqualTo("HTTP/1.1 100");
        }

        assertProblem(operator.put("/api/forecast", OddFleet.forecast(1)), 429, "already on their way");
        assertThat(operator.put("/api/pumps/plain/mode", "auto").status()).isEqualTo(200);

        for (Socket socket : stalled) {
            socket.close();
        }
        await().atMost(Child.PATIENCE)
                .until(() -> operator.put("/api/forecast", OddFleet.forecast(1)).status() == 200);
    }

    @Test
    void manyLargeUploadsAtOnceFitTheHeap() {
        String large = "{\"kw\":[" + "1,".repeat(Forecast.MAX_MESSAGE_BYTES / 2 - 10) + "1]}";

        List<CompletableFuture<Integer>> statuses = IntStream.range(0, 12)
                .mapToObj(i -> CompletableFuture.supplyAsync(
                        () -> operator.put("/api/forecast", large).status(), work -> new Thread(work).start()))
                .toList();

        assertThat(statuses.stream().map(CompletableFuture::join)).contains(400).isSubsetOf(400, 429);
        assertThat(stranger.get("/q/health/live").status()).isEqualTo(200);
    }

    /** Last, since it leaves this address waiting. */
    @Test
    @Order(Integer.MAX_VALUE)
    void wrongTokensAreSlowedAndCountedAndNoTokenIsLogged() {
        Client mistaken = stranger.holding(STEER + "x");

        assertThat(IntStream.range(0, 2000)
                        .anyMatch(i -> mistaken.get("/api/fleet").status() == 429))
                .isTrue();

        await().atMost(Child.PATIENCE)
                .untilAsserted(() -> assertThat(operator.get("/q/metrics").text())
                        .containsPattern("refused_messages_total\\{via=\"http\",?} \\d{3}"));
        assertThat(gateway.err() + gateway.out()).contains("Refused").doesNotContain(READ, STEER);
    }
}
