package poolshift.feed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import poolshift.model.BadInput;
import poolshift.model.Forecast;

class ForecastPollerTest {
    private static final Duration EVERY = Duration.ofMinutes(10);
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private final List<String> bodies = new CopyOnWriteArrayList<>();
    private final List<String> problems = new CopyOnWriteArrayList<>();
    private HttpServer server;
    private URI url;
    private volatile HttpHandler handler;

    @BeforeEach
    void serve() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> handler.handle(exchange));
        server.start();
        url = URI.create("http://me:SECRETword@127.0.0.1:" + server.getAddress().getPort()
                + "/SECRETpath/x?api_key=SECRETquery");
    }

    @AfterEach
    void noKeyWasTold() {
        server.stop(0);
        assertThat(problems).noneMatch(problem -> problem.contains("SECRET"));
    }

    private ForecastPoller poller(Duration timeOut) {
        return new ForecastPoller(url, EVERY, timeOut, this::take, problems::add);
    }

    private void take(byte[] body) {
        String text = new String(body, UTF_8);
        if (text.startsWith("error")) {
            throw new BadInput(text);
        }
        bodies.add(text);
    }

    private static void answer(HttpExchange exchange, int status, String body) throws IOException {
        try (exchange) {
            exchange.sendResponseHeaders(status, 0);
            exchange.getResponseBody().write(body.getBytes(UTF_8));
        }
    }

    @Test
    void fetchesAgainAndAgainWithTheUrlsLogin() {
        handler = exchange -> answer(exchange, 200, exchange.getRequestHeaders().getFirst("Authorization"));
        try (ForecastPoller running = ForecastPoller.start(url, Duration.ofMillis(20), this::take, problems::add)) {
            await().atMost(PATIENCE).until(() -> bodies.size() >= 3);
        }
        assertThat(bodies).containsOnly("Basic bWU6U0VDUkVUd29yZA==");
    }

    @Test
    void backsOffUntilItSucceeds() throws InterruptedException {
        ForecastPoller poller = poller(PATIENCE);
        handler = exchange -> answer(exchange, 503, "");
        assertThat(List.of(poller.poll(), poller.poll(), poller.poll()))
                .extracting(Duration::toSeconds)
                .containsExactly(30L, 60L, 120L);
        handler = exchange -> answer(exchange, 200, "fine");
        assertThat(poller.poll()).isEqualTo(EVERY);
        handler = exchange -> answer(exchange, 200, "error in " + exchange.getRequestURI());
        assertThat(poller.poll()).hasSeconds(30);
        assertThat(bodies).containsExactly("fine");
        assertThat(problems.get(0)).endsWith("answered HTTP 503; trying again in 30 s");
        assertThat(problems.get(3)).contains("sent no usable forecast: error in /***/x?api_key=***");
    }

    @Test
    void waitsAsLongAsItIsAsked() throws InterruptedException {
        handler = exchange -> {
            exchange.getResponseHeaders().set("Retry-After", "7200");
            answer(exchange, 429, "");
        };
        assertThat(poller(PATIENCE).poll()).hasHours(2);
        assertThat(Pace.retryAfter("Fri, 21 Jun 2024 12:00:00 GMT", Instant.parse("2024-06-21T11:00:00Z")))
                .hasHours(1);
    }

    @Test
    void givesUpOnABodyThatStalls() throws InterruptedException {
        handler = exchange -> exchange.sendResponseHeaders(200, 100);
        poller(Duration.ofMillis(300)).poll();
        assertThat(problems).singleElement().asString().contains("no whole answer");
    }

    @Test
    void hangsUpOnABodyThatIsTooLarge() throws InterruptedException {
        handler = exchange -> answer(exchange, 200, "x".repeat(Forecast.MAX_MESSAGE_BYTES + 1));
        poller(PATIENCE).poll();
        assertThat(bodies).isEmpty();
        assertThat(problems).singleElement().asString().contains("limit of 4 MB");
    }

    @Test
    void evenRetriesKeepWithinAQuota() {
        URI solcast = URI.create("https://api.solcast.com.au/rooftop_sites/x/forecasts");
        Pace pace = Pace.of(solcast, null);
        assertThat(Duration.ofDays(1).dividedBy(pace.every()) + 1).isLessThanOrEqualTo(10);
        assertThat(Duration.ofDays(1).dividedBy(pace.after(1, Duration.ofSeconds(1))) + 1)
                .isLessThanOrEqualTo(10);
        assertThatThrownBy(() -> Pace.of(solcast, EVERY))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining("10 calls a day");
    }

    @Test
    void putsTheDaysIntoTheUrl() {
        assertThat(ForecastPoller.on(LocalDate.of(2024, 2, 28), URI.create("http://localhost/?a=@day@0000&b=@day+2@")))
                .hasToString("http://localhost/?a=202402280000&b=20240301");
    }
}
