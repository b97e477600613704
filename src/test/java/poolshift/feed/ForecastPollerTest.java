package poolshift.feed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static poolshift.testing.Provider.FORECAST;
import static poolshift.testing.Provider.answer;

import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import poolshift.forecast.ForecastReader;
import poolshift.model.Forecast;
import poolshift.testing.Provider;
import poolshift.testing.Reading;

class ForecastPollerTest {
    private static final Duration EVERY = Duration.ofMinutes(10);
    private static final Duration PATIENCE = Duration.ofMinutes(1);
    private static final ForecastReader READER = new ForecastReader(Reading.in(ZoneOffset.UTC));

    private final List<Feed.Delivery> taken = new CopyOnWriteArrayList<>();
    private final List<String> problems = new CopyOnWriteArrayList<>();
    private final Provider provider = new Provider();
    private final URI url =
            URI.create(provider.url("/SECRETpath/x?api_key=SECRETquery").replace("//", "//me:SECRETword@"));
    private Pace pace = new Pace(EVERY, Duration.ZERO);

    @AfterEach
    void noKeyWasTold() {
        provider.close();
        assertThat(problems).noneMatch(problem -> problem.contains("SECRET"));
    }

    private UrlFeed feed(Duration timeOut) {
        return new UrlFeed("", "the provider", new Caller(url, Map.of("X-Key", "SECRETheader"), timeOut), pace);
    }

    private ForecastPoller poller(Duration timeOut) {
        return new ForecastPoller(feed(timeOut), READER, taken::add, problems::add);
    }

    private Duration poll() throws InterruptedException {
        return poller(PATIENCE).poll();
    }

    @Test
    void fetchesAgainAndAgainWithTheUrlsLoginAndItsHeaders() {
        pace = new Pace(Duration.ofMillis(20), Duration.ZERO);
        try (ForecastPoller running = ForecastPoller.start(feed(PATIENCE), READER, taken::add, problems::add)) {
            await().atMost(PATIENCE).until(() -> taken.size() >= 3);
        }
        assertThat(provider.calls)
                .allSatisfy(call -> assertThat(call).contains("[Basic bWU6U0VDUkVUd29yZA==]", "[SECRETheader]"));
    }

    @Test
    void backsOffUntilItSucceeds() throws InterruptedException {
        ForecastPoller poller = poller(PATIENCE);
        provider.handler = exchange -> answer(exchange, 503, "");
        assertThat(List.of(poller.poll(), poller.poll(), poller.poll()))
                .extracting(Duration::toSeconds)
                .containsExactly(30L, 60L, 120L);
        provider.handler = exchange -> answer(exchange, 200, FORECAST);
        assertThat(poller.poll()).isEqualTo(EVERY);
        provider.handler =
                exchange -> answer(exchange, 200, FORECAST + "2024-06-21T12:00Z," + exchange.getRequestURI());
        assertThat(poller.poll()).hasSeconds(30);
        assertThat(taken).hasSize(1);
        assertThat(problems.get(0)).endsWith("answered HTTP 503; trying again in 30 s");
        assertThat(problems.get(3)).contains("sent no usable forecast: ", "/***/x?api_key=***");
    }

    @Test
    void waitsAsLongAsItIsAskedAndSaysWhy() throws InterruptedException {
        provider.handler = exchange ->
                answer(exchange, 429, "{\"reason\":\"SECRETheader is over its limit\"}", "Retry-After", "7200");
        assertThat(poll()).hasHours(2);
        assertThat(problems).singleElement().asString().contains("HTTP 429 ('*** is over its limit')");
    }

    @Test
    void onlyACallThatCountedWaitsForTheQuota() throws InterruptedException {
        pace = new Pace(Duration.ofHours(3), Duration.ofMinutes(150));
        provider.handler = exchange -> answer(exchange, 200, "nonsense");
        assertThat(poll()).hasMinutes(150);
        provider.close();
        assertThat(poll()).hasSeconds(30);
        assertThat(problems.get(1)).contains("cannot be reached");
    }

    @Test
    void givesUpOnABodyThatStalls() throws InterruptedException {
        provider.handler = exchange -> exchange.sendResponseHeaders(200, 100);
        poller(Duration.ofMillis(300)).poll();
        assertThat(problems).singleElement().asString().contains("no whole answer");
    }

    @Test
    void hangsUpOnABodyThatIsTooLarge() throws InterruptedException {
        provider.handler = exchange -> answer(exchange, 200, "x".repeat(Forecast.MAX_MESSAGE_BYTES + 1));
        poll();
        assertThat(taken).isEmpty();
        assertThat(problems).singleElement().asString().contains("limit of 4 MB");
    }

    @Test
    void putsTheDaysIntoTheUrl() {
        Caller caller = new Caller(URI.create("http://localhost/?a=@day@0000&b=@day+2@"), Map.of(), PATIENCE);
        assertThat(caller.urlOn(LocalDate.of(2024, 2, 28))).hasToString("http://localhost/?a=202402280000&b=20240301");
    }

    @Test
    void aRedirectTakesKeysOnlyToTheirOwnServer() throws InterruptedException {
        try (Provider other = new Provider()) {
            provider.handler = exchange ->
                    answer(exchange, 302, "", "Location", provider.calls.size() == 1 ? "/moved" : other.url("/file"));
            poll();
            assertThat(taken).hasSize(1);
            assertThat(provider.calls.get(1)).contains("/moved", "SECRETheader", "Basic");

            provider.handler = exchange -> answer(
                    exchange,
                    307,
                    "",
                    "Location",
                    other.url(exchange.getRequestURI().toString()));
            poll();
            assertThat(problems).singleElement().asString().contains("with the key, which is not passed on");
            assertThat(other.calls).singleElement().asString().doesNotContain("SECRET", "Basic");
        }
    }

    @Test
    void aRedirectToItselfEnds() throws InterruptedException {
        provider.handler = exchange -> answer(exchange, 302, "", "Location", "/again");
        poll();
        assertThat(problems).singleElement().asString().contains("redirects more than 5 times");
    }

    /** Each is 4 kW for a quarter of an hour: 1 kWh. */
    private static String records(int from, int until) {
        return IntStream.range(from, until)
                .mapToObj(i -> "{\"start\":\"%s\",\"kw\":4}"
                        .formatted(Instant.parse("2024-06-21T00:00:00Z").plusSeconds(900L * i)))
                .collect(Collectors.joining(", ", "[", "]"));
    }

    private static int parameter(URI call, String name, int otherwise) {
        String value = ("&" + call.getQuery()).replaceFirst(".*&" + name + "=(\\d+).*", "$1");
        return value.startsWith("&") ? otherwise : Integer.parseInt(value);
    }

    private void serveByOffset(int total, int failingOffset) {
        provider.handler = exchange -> {
            int offset = parameter(exchange.getRequestURI(), "offset", 0);
            int until = Math.min(total, offset + parameter(exchange.getRequestURI(), "limit", 10));
            if (offset == failingOffset) {
                answer(exchange, 429, "{\"error\":\"Too many requests\"}", "Retry-After", "7200");
            } else {
                answer(exchange, 200, "{\"total_count\":" + total + ",\"results\":" + records(offset, until) + "}");
            }
        };
    }

    private double takenKwh() {
        assertThat(problems).isEmpty();
        return taken.get(0).reading().forecast().energyKwh();
    }

    @Test
    void followsOffsetsUpToTheTotalCount() throws InterruptedException {
        serveByOffset(2688, -1);
        poll();
        assertThat(takenKwh()).isEqualTo(2688);
        assertThat(taken.get(0).warnings()).isEmpty();
        assertThat(provider.calls)
                .hasSize(28)
                .last()
                .asString()
                .contains("/x?api_key=SECRETquery&limit=100&offset=2610");
    }

    @ParameterizedTest
    @CsvSource({
        "2688,    110, 110, 120, 'only 110 of 2688 records were taken, since the provider answered HTTP 429'",
        "2000000, -1,  10,  10,  ask for fewer days"
    })
    void warnsOfPagesThatItCouldNotHave(int total, int failingOffset, double kwh, int waitMinutes, String warning)
            throws InterruptedException {
        serveByOffset(total, failingOffset);
        assertThat(poll()).hasMinutes(waitMinutes);
        assertThat(takenKwh()).isEqualTo(kwh);
        assertThat(taken.get(0).warnings()).singleElement().asString().contains(warning);
    }

    @Test
    void aProviderThatIgnoresTheOffsetIsAskedOnceMore() throws InterruptedException {
        provider.handler =
                exchange -> answer(exchange, 200, "{\"total_count\":2688,\"results\":" + records(0, 10) + "}");
        poll();
        assertThat(takenKwh()).isEqualTo(10);
        assertThat(provider.calls).hasSize(2);
        assertThat(taken.get(0).warnings()).singleElement().asString().contains("10 of 2688", "no new records");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\"next\":\"?page=%d\",",
                "\"_links\":{\"next\":{\"href\":\"/y?page=%d\"}},",
                "\"links\":[{\"rel\":\"next\",\"href\":\"y?page=%d\"},{\"rel\":\"first\",\"href\":\"y\"}],",
                ""
            })
    void followsLinksToTheNextPage(String link) throws InterruptedException {
        provider.handler = exchange -> {
            int page = parameter(exchange.getRequestURI(), "page", 0);
            if (page < 2 && link.isEmpty()) {
                exchange.getResponseHeaders().set("Link", "<y>; rel=first, <y?page=" + (page + 1) + ">; rel=\"next\"");
            }
            answer(
                    exchange,
                    200,
                    "{" + (page < 2 ? link.formatted(page + 1) : "\"next\":null,") + "\"data\":"
                            + records(2 * page, 2 * page + 2) + "}");
        };
        poll();
        assertThat(takenKwh()).isEqualTo(6);
        assertThat(taken.get(0).warnings()).isEmpty();
    }

    @Test
    void pagesWithoutEndAreCutOff() throws InterruptedException {
        provider.handler = exchange -> {
            int page = provider.calls.size();
            answer(exchange, 200, "{\"next\":\"/more\",\"data\":" + records(page, page + 1) + "}");
        };
        poll();
        assertThat(takenKwh()).isEqualTo(Pages.MAX_PAGES);
        assertThat(taken.get(0).warnings()).singleElement().asString().contains("more pages than one poll takes");
    }

    @Test
    void aNextPageOnAnotherServerIsNotFetched() throws InterruptedException {
        try (Provider other = new Provider()) {
            provider.handler = exchange ->
                    answer(exchange, 200, "{\"next\":\"" + other.url("/") + "\",\"data\":" + records(0, 2) + "}");
            poll();
            assertThat(other.calls).isEmpty();
            assertThat(taken.get(0).warnings()).singleElement().asString().contains("on another host");
        }
    }
}
