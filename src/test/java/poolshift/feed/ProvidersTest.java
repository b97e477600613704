package poolshift.feed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URI;
import java.net.http.HttpHeaders;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import poolshift.model.BadInput;

/** What follows from each provider's refusals and quota. Nothing here is called. */
class ProvidersTest {
    private static final Instant NOW = Instant.parse("2024-06-21T11:00:00Z");
    private static final URI SOLCAST = URI.create("https://api.solcast.com.au/rooftop_sites/x/forecasts");

    private static CallFailed refusal(URI url, int status, Map<String, List<String>> headers, String body) {
        return new Refusal(status, HttpHeaders.of(headers, (name, value) -> true), body.getBytes(UTF_8))
                .failure(new Keys(url, List.of()), Pace.answers429WhenBusy(url), NOW);
    }

    private static Duration waitAfter(URI url, CallFailed failure) {
        return Pace.of(url, null, List.of(url)).after(1, failure);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
                    api.open-meteo.com | 400 | {"error":true,"reason":"No such variable"} | ('No such variable'), so check the URL | 300
                    web-api.tp.entsoe.eu | 400 | <Doc><mRID>1</mRID><Reason><code>999</code><text>No data &amp; so on</text></Reason></Doc> | ('No data & so on') | 300
                    web-api.tp.entsoe.eu | 401 | <html><style>p {}</style><body><h1>Unauthorized.</h1> Bad token</body></html> | ('Unauthorized. Bad token') | 300
                    api.solcast.com.au | 429 | '' | 429, so it is busy | 30
                    api.solcast.com.au | 503 | Try later | ('Try later') | 30
                    api.solcast.com.au | 404 | {"response_status":{"error_code":"NotFound","message":"No site"}} | ('No site') | 9000
                    api.solcast.com.au | 429 | {"response_status":{"error_code":"TooManyRequests","message":"Over the daily limit"}} | so its quota is used up | 46800
                    api.forecast.solar | 429 | {"message":{"type":"error","text":"Rate limit reached","ratelimit":{"retry-at":"2024-06-21T13:40:00+02:00"}}} | ('Rate limit reached') | 2400
                    api.forecast.solar | 429 | '' | 429 | 900
                    opendata.elia.be | 429 | {"error":"Too many requests","reset_time":"2024-06-22T00:00:00Z"} | ('Too many requests') | 46800
                    opendata.elia.be | 400 | {"error_code":"ODSQLError","message":"Unknown field","more":[ | ('Unknown field') | 900
                    """)
    void aRefusalGivesItsReasonAndItsWait(String host, int status, String body, String said, long waitS) {
        URI url = URI.create("https://" + host + "/");
        CallFailed failure = refusal(url, status, Map.of(), body);

        assertThat(failure).hasMessageContaining(said);
        assertThat(waitAfter(url, failure)).hasSeconds(waitS);
    }

    @ParameterizedTest
    @CsvSource({
        "Retry-After, 'Fri, 21 Jun 2024 12:00:00 GMT', 1",
        "X-Ratelimit-Retry-At, 2024-06-21T15:00:00+02:00, 2",
        "Retry-After, 999999999999999999, 24"
    })
    void aHeaderNamesTheWait(String name, String value, int hours) {
        assertThat(waitAfter(SOLCAST, refusal(SOLCAST, 503, Map.of(name, List.of(value)), "")))
                .hasHours(hours);
    }

    @ParameterizedTest
    @CsvSource({"1, 180", "2, 360"})
    void allOfAProvidersUrlsKeepWithinItsQuota(int sites, int everyMinutes) {
        List<URI> all = List.of(URI.create("https://api.open-meteo.com/"), SOLCAST, SOLCAST)
                .subList(0, 1 + sites);
        Pace pace = Pace.of(SOLCAST, null, all);

        assertThat(pace.every()).hasMinutes(everyMinutes);
        assertThat(sites * (Duration.ofDays(1).dividedBy(pace.after(1, CallFailed.counted(""))) + 1))
                .isLessThanOrEqualTo(10);
        assertThatThrownBy(() -> Pace.of(SOLCAST, Duration.ofMinutes(149L * sites), all))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining("10 calls a day");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
                    /v1/forecast?hourly=shortwave_radiation | no usable forecast in shortwave_radiation | no usable forecast in shortwave_radiation
                    /api?in_Domain=10YFI-1--------U&from=202406210000 | none for 10YFI-1--------U at 202406210000 | none for 10YFI-1--------U at 202406210000
                    /aB3dE5gH7jK9mN1p/estimate/52 | aB3dE5gH7jK9mN1p has no estimate | *** has no estimate
                    /plainwords/estimate | no route /plainwords/estimate | no route /***/***
                    /?apikey=sun | Key sun is wrong until sunrise | Key *** is wrong until sunrise
                    /?token=forecast-7f3a9c1e | the forecast for FORECAST-7F3A9C1E | the forecast for ***
                    /?securityToken=a%2Fb%2Bc12345678 | a/b+c12345678 or a%2Fb%2Bc12345678 | *** or ***
                    /?key=0123456789abcdef | cut at 01234... or at 0123456789ab | cut at ***... or at ***
                    """)
    void keysAreMaskedAndOrdinaryWordsAreNot(String path, String text, String shown) {
        assertThat(new Keys(URI.create("https://forecast.example" + path), List.of()).masked(text))
                .isEqualTo(shown);
    }

    @ParameterizedTest
    @CsvSource({
        "api.solcast.example/sites/x?api_key=SECRET, api.solcast.example/***:",
        "api.forecast.example/SECRET/estimate/52.1/5.1, api.forecast.example/***:",
        "localhost:8080/SECRET, localhost:8080/***:",
        "me:SECRET@forecast.example, forecast.example/***:",
        "https:/forecast.example/SECRET, forecast.example/***:",
        "'\"https://forecast.example/SECRET\"', forecast.example/***:",
        "htps://forecast.example/SECRET, forecast.example/***:",
        "nas/sun?key=SECRET, ***:"
    })
    void aMistypedUrlIsRefusedWithoutItsKey(String url, String shown) {
        assertThatThrownBy(() -> FeedList.once(List.of(url), null, warning -> {}))
                .hasMessageStartingWith(shown)
                .hasMessageContaining("must begin with http")
                .hasMessageNotContaining("SECRET");
    }

    @ParameterizedTest
    @CsvSource({"sun.csv", "roofs/east.csv", "./conf.dir/sun.csv", "/var/lib/sun.d/x.csv", "'a,b?.csv'", "me@home.csv"})
    void aFilesNameIsNoUrl(String name) {
        assertThat(Location.isUrl(name)).isFalse();
    }
}
