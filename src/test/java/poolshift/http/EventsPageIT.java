package poolshift.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static poolshift.http.Browser.ENTER;
import static poolshift.http.Browser.ESCAPE;
import static poolshift.http.Browser.RIGHT;
import static poolshift.http.Browser.TAB;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import poolshift.testing.Child;
import poolshift.testing.Programs;
import poolshift.testing.RunningGateway;

/** An operator dispatches a fleet with groups, in a Chromium whose zone and date are not the gateway's. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Tag("interop")
class EventsPageIT {
    private static final String READ = "only-for-looking-0123";
    private static final String STEER = "also-for-steering-4567";

    /** Each follows the forecast from 10:00 to 18:00, and has an hour to spare. */
    private static final String FLEET =
            """
            id,power_kw,hours,from,until,min_on_minutes,min_off_minutes,max_starts,group
            one,1,8,10:00,19:00,0,0,24,north/feeder 7
            two,1,8,10:00,19:00,0,0,24,north/feeder-8
            three,1,8,10:00,19:00,0,0,24,northeast
            """;

    private static final String FORECAST =
            "start,kw\n2024-06-21T02:00,0\n2024-06-21T10:00,3\n2024-06-21T18:00,0\n2024-06-22T02:00,0\n";

    @TempDir
    static Path home;

    private static Browser browser;
    private static RunningGateway gateway;
    private static Child pumps;
    private static Client api;

    @BeforeAll
    static void start() throws IOException {
        browser = new Browser(home);
        browser.devTools("Emulation.setTimezoneOverride", Map.of("timezoneId", "America/Los_Angeles"));
        int mqttPort = Programs.freeTcpPort();
        List<Object> shared =
                List.of("--fleet", Files.writeString(home.resolve("fleet.csv"), FLEET), "--zone", "Asia/Kolkata");
        gateway = new RunningGateway(home, shared, "--mqtt-port", mqttPort, "--stagger", 0)
                .start(
                        "--sim-clock",
                        "2024-06-21T10:00:00+05:30",
                        "--http-read-token-file",
                        Files.writeString(home.resolve("read"), READ),
                        "--http-steer-token-file",
                        Files.writeString(home.resolve("steer"), STEER));
        pumps = Child.poolshift("sim", shared, "--broker", "tcp://127.0.0.1:" + mqttPort);
        api = new Client(gateway.awaitReady().url("/api")).holding(STEER);
        assertThat(api.put("/forecast", FORECAST).status()).isEqualTo(200);
        browser.open(gateway.url("/"));
        browser.type("#token", STEER + ENTER);
        browser.awaitText("#tile-running", "All in touch");
        assertThat(browser.errors()).allMatch(error -> error.contains("401"));
    }

    @AfterAll
    static void stop() throws Exception {
        for (AutoCloseable started : new AutoCloseable[] {pumps, gateway, browser}) {
            if (started != null) {
                started.close();
            }
        }
    }

    /** The keys for a date depend on the browser's language, so a value is set as a picker would set it. */
    private static void fill(String name, String value) {
        browser.evaluate(
                """
                (field => { field.value = '%s'; field.dispatchEvent(new Event('input', { bubbles: true })); })(
                  document.querySelector('dialog[open] [name=%s]'))"""
                        .formatted(value, name));
    }

    private static String field(String name) {
        return browser.evaluate("document.querySelector('dialog[open] [name=" + name + "]').value")
                .asText();
    }

    private static boolean isShown(String selector) {
        return browser.evaluate("document.querySelector('" + selector + "').checkVisibility()")
                .asBoolean();
    }

    private static void awaitTexts(String selector, String... texts) {
        await().atMost(Child.PATIENCE)
                .untilAsserted(() -> assertThat(browser.texts(selector)).containsExactlyInAnyOrder(texts));
    }

    private static JsonNode event(String id) {
        return api.get("/events/" + id).json();
    }

    /** The height of the limit's line at an hour of the power chart, in pixels from the top; -1 without one. */
    private static int limitLineAt(double hour) {
        return browser.evaluate(
                        """
                        (canvas => {
                          const x = Math.round(52 + (canvas.width - 70) * %s / 24);
                          const { data } = canvas.getContext('2d').getImageData(x, 0, 1, canvas.height);
                          return [...Array(canvas.height).keys()].findLastIndex(
                            y => y > 45 && data.slice(4 * y, 4 * y + 4).join() === '112,64,189,255');
                        })(document.querySelector('#power-chart canvas'))"""
                                .formatted(hour))
                .asInt();
    }

    /** Whom the schedule names as the pointer moves down it. */
    private static List<String> scheduleRows() {
        JsonNode names = browser.evaluate(
                """
                (canvas => [...new Set([30, 56, 82].map(y => {
                  canvas.dispatchEvent(new PointerEvent('pointermove', { clientY: canvas.getBoundingClientRect().top + y }));
                  return document.getElementById('schedule-pointed').textContent.split(':')[0];
                }))].join(' ').trim())(document.getElementById('schedule'))""");
        return List.of(names.asText().split(" "));
    }

    @Test
    @Order(1)
    void anEventIsPreviewedAndThenConfirmedWithTheLeastLimit() {
        browser.click("#event-open");
        assertThat(field("start")).isEqualTo("2024-06-21T11:00");
        browser.choose("#event-dialog [name=group]", "north");
        fill("start", "2024-06-21T15:00");
        assertThat(field("event")).isEqualTo("event-0621-1500");

        browser.type("#event-dialog [name=kw]", "0" + ENTER);

        browser.awaitText("#event-preview", "2 pools go short");
        assertThat(browser.texts("#event-preview-text").get(0))
                .matches("Sheds [56][.\\d]* kWh; 2 pools go short, by [\\d.]+ kWh; 2 kW would leave none short\\.");
        assertThat(api.get("/events").json().path("total").asInt()).isZero();

        fill("minutes", "170");
        browser.awaitText("#event-preview", "The form has changed");
        assertThat(browser.texts("#event-confirm")).containsExactly("Preview");
        assertThat(isShown("#event-least")).isFalse();

        browser.click("#event-confirm");
        browser.click("#event-least");
        browser.awaitText("#event-preview", "no pool goes short");
        browser.press(ENTER);

        browser.awaitText("#coming", "north at most 2 kW. 15:00–17:50.");
        assertThat(event("event-0621-1500").toString())
                .contains("\"start\":\"2024-06-21T15:00:00+05:30\",\"end\":\"2024-06-21T17:50:00+05:30\"")
                .contains("\"limit_kw\":2.0,\"target_kw\":null,\"emergency\":false,\"return_minutes\":5.0");
        assertThat(browser.errors()).isEmpty();
    }

    @Test
    @Order(2)
    void theFormWarnsOfAReplacementAndShowsARefusalsCause() {
        browser.click("#event-open");
        fill("start", "2024-06-21T15:00");
        assertThat(field("event")).isEqualTo("event-0621-1500-2");
        assertThat(isShown("#event-warning")).isFalse();
        fill("event", "event-0621-1500");
        browser.awaitText("#event-warning", "This replaces the scheduled event event-0621-1500");

        browser.choose("#event-dialog [name=ends]", "at");
        fill("end", "2024-06-21T14:00");
        browser.type("#event-dialog [name=kw]", "1" + ENTER);
        browser.awaitText("#event-preview", "It would be refused: end must come after start");
        browser.click("#event-unseen");

        browser.awaitText("#event-dialog .error", "Refused: end must come after start");
        assertThat(event("event-0621-1500").path("group").asText()).isEqualTo("north");
        browser.press(ESCAPE);
        assertThat(browser.errors()).allMatch(error -> error.contains("400"));
    }

    @Test
    @Order(3)
    void aLimitOnTheWholeFleetIsDrawnAtItsTimeAndLevel() {
        browser.devTools(
                "Emulation.setEmulatedMedia",
                Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", "light"))));
        api.put("/events/low", "{\"start\":\"2024-06-21T20:00\",\"minutes\":60,\"limit_kw\":1}");
        api.put("/events/high", "{\"start\":\"2024-06-21T22:00\",\"minutes\":60,\"limit_kw\":2}");
        browser.awaitText("#coming", "high");

        assertThat(limitLineAt(22.5)).isPositive().isLessThan(limitLineAt(20.5));
        assertThat(limitLineAt(21.5)).isNegative();
        assertThat(limitLineAt(16)).as("a group's limit").isNegative();
        browser.type("#power-chart .plot", RIGHT.repeat(24));
        browser.awaitText("#power-chart .key-event", "event-0621-1500");
    }

    @Test
    @Order(4)
    void neitherASlowNorAFailedPreviewStandsInTheWayOfAnEmergency() {
        browser.evaluate(
                """
                void (window.fetch = (real => (url, options) => url.includes('preview')
                  ? new Promise((_, fail) => (window.failPreview = fail)) : real(url, options))(fetch))""");
        browser.click("#event-open");
        browser.choose("#event-dialog [name=group]", "north/feeder 7");
        browser.choose("#event-dialog [name=starts]", "now");
        fill("minutes", "20");
        fill("event", "trip");
        fill("return_minutes", "0");
        browser.click("#event-dialog [name=emergency]");
        browser.type("#event-dialog [name=kw]", "0" + ENTER);
        browser.awaitText("#event-preview", "Planning");
        browser.evaluate("failPreview(new Error())");
        browser.awaitText("#event-preview", "There is no preview.");
        browser.press(ENTER);
        browser.awaitText("#event-preview", "Planning");

        browser.click("#event-unseen");

        browser.awaitText("#verdict-title", "Holding north/feeder 7 to 0 kW");
        assertThat(event("trip").path("emergency").asBoolean()).isTrue();
    }

    @Test
    @Order(5)
    void aChosenGroupShowsItsLoadItsLimitAndItsPumps() {
        browser.choose("#group", "north");
        awaitTexts("#pumps .name small", "north/feeder 7", "north/feeder-8");
        browser.awaitText("#tile-running", "of 2");
        browser.awaitText("#tile-limit", "But north/feeder 7 has one");

        browser.choose("#group", "north/feeder 7");
        awaitTexts("#pumps .name b", "one");
        awaitTexts("#tile-limit .figure", "0kW");
        awaitTexts("#tile-load .figure", "0kW");
        assertThat(scheduleRows()).containsExactly("one");

        browser.choose("#group", "northeast");
        awaitTexts("#coming button", "low", "high");
        browser.choose("#group", "");
        awaitTexts("#pumps .name b", "one", "two", "three");
    }

    @Test
    @Order(6)
    void aPumpOptsOutUntilATimeOrUntilAuto() {
        browser.click("[data-pump=two] button");
        browser.awaitText("#pump-group", "north/feeder-8");
        browser.click("#pump-dialog [value=opt-out]");
        fill("until", "2024-06-22T09:30");
        browser.click("#pump-dialog .primary");
        browser.awaitText("[data-pump=two] button", "Opted out");
        assertThat(api.get("/pumps/two").json().path("mode_until").asText()).isEqualTo("2024-06-22T09:30:00+05:30");

        browser.click("[data-pump=two] button");
        browser.awaitText("#pump-mode", "Opted out until Sat 22 Jun 09:30");
        browser.choose("#pump-dialog [name=ends]", "never");
        browser.click("#pump-dialog .primary");
        browser.awaitText("#toast", "two has opted out until it is set to auto");
    }

    @Test
    @Order(7)
    void thePlainLimitIsLiftedAloneAndAPoolSaysHowShortItGoes() {
        api.put("/events/rating", "{\"limit_kw\":50}");
        browser.awaitText("#tile-limit", "Until cancelled");
        browser.click("#limit-open");
        assertThat(isShown("#limit-lift")).isFalse();
        browser.press("0" + TAB + "600" + ENTER);

        browser.awaitText("[data-pump=three] .why .pill", " h short");
        browser.click("[data-pump=three] button");
        browser.awaitText("#pump-hours", " h short");
        browser.press(ESCAPE);

        browser.click("#limit-open");
        browser.click("#limit-lift");
        awaitTexts("#tile-limit .figure", "50kW");
    }

    @Test
    @Order(8)
    void anEventIsCancelledFromItsReportWhichThenSaysWhatItDid() {
        browser.click("nav [href='#events']");
        browser.click("#event-state [value=active]");
        awaitTexts("#event-rows button", "rating", "trip");
        browser.click("#event-rows tr:last-child button");
        browser.awaitText("#report-outcome", "so far");
        browser.click("#report-cancel");
        browser.awaitText("#toast", "event trip is cancelled");

        browser.click("#event-state [value=cancelled]");
        awaitTexts("#event-rows button", "limit", "trip");
        browser.click("#event-rows tr:last-child button");
        browser.awaitText("#report-chart .key-limit", "0");
        browser.type("#report-chart .plot", RIGHT);
        browser.awaitText("#report-chart .key-planned", "1");
        browser.awaitText("#report-figures", "by the plan without this event");
        assertThat(isShown("#report-cancel")).isFalse();
        browser.press(ESCAPE);

        browser.click("#export-events");
        await().atMost(Child.PATIENCE).untilAsserted(() -> assertThat(home.resolve("poolshift-events.csv"))
                .content()
                .contains("trip,2024-06-21T10:")
                .doesNotContain("rating"));
        assertThat(browser.errors()).isEmpty();
    }

    @Test
    @Order(9)
    void eventsBeyondTheOverviewsArePagedDrawnAndKnownToTheForm() {
        for (int i = 0; i < 60; i++) {
            api.put("/events/standing-" + i, "{\"limit_kw\":9,\"group\":\"northeast\"}");
        }
        browser.click("#event-state [value=all]");
        browser.awaitText("#event-pager", "1–20 of 66");

        browser.click("nav [href='#today']");
        browser.awaitText("#more-events", "And 61 more");
        awaitTexts("#coming button", "event-0621-1500", "low", "high");
        assertThat(limitLineAt(22.5)).isPositive();
        browser.click("#event-open");
        fill("event", "high");
        browser.awaitText("#event-warning", "This replaces the scheduled event high");
        browser.press(ESCAPE);
    }

    @Test
    @Order(10)
    void aReaderOnAPhoneReadsAReportAndCanOrderNothing() {
        browser.devTools(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", 360, "height", 740, "deviceScaleFactor", 2, "mobile", false));
        String fits = "[document.documentElement, ...document.querySelectorAll('dialog[open]')]"
                + ".every(e => e.scrollWidth <= e.clientWidth)";
        browser.click("#account");
        browser.type("#token", READ + ENTER);

        browser.click("#coming button");
        browser.awaitText("#report-chart", "Baseline");
        assertThat(isShown("#report-cancel")).isFalse();
        browser.awaitTrue(fits);
        browser.press(ESCAPE);

        browser.click("nav [href='#events']");
        browser.click("#event-new");
        browser.awaitText("#event-dialog .error", "You can only look.");
        browser.press("0" + ENTER);
        browser.click("#event-unseen");
        browser.awaitText("#event-dialog .error", "You can only look.");
        assertThat(browser.texts("#event-dialog [aria-disabled=true]")).hasSize(2);
        assertThat(browser.texts("#event-preview-text")).containsExactly("");
        browser.awaitTrue(fits);
        assertThat(browser.errors()).allMatch(error -> error.contains("401"));
    }

    /** The target is 100 kW. The event is an active limit of 20 kW on the whole fleet, unless its column differs. */
    @ParameterizedTest
    @Order(11)
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            textBlock =
                    """
                    load_kw: 19, planned_kw: 20, limit_kw: 20   | ""                   | "" | good: Holding the fleet to 20 kW
                    load_kw: 0, planned_kw: 20, limit_kw: 20    | ""                   | "" | good: Holding the fleet to 20 kW
                    load_kw: 19, limit_kw: 20, pumps_at_risk: 1 | ""                   | "" | warn: Holding the fleet to 20 kW, with 1 pool at risk
                    load_kw: 23, planned_kw: 20, limit_kw: 20   | ""                   | "" | bad: 3 kW above the limit of the fleet
                    load_kw: 60, planned_kw: 60                 | group: 'north'       | 19 | good: Holding north to 20 kW
                    load_kw: 60, planned_kw: 60                 | group: 'north'       | 25 | bad: 5 kW above the limit of north
                    load_kw: 150, planned_kw: 60                | group: 'north'       | 19 | warn: 50 kW above the target
                    load_kw: 100, limit_kw: 500                 | end: null            | "" | good: Following generation
                    load_kw: 50, limit_kw: 500                  | end: null            | "" | warn: 50 kW below the target
                    load_kw: 19, planned_kw: 20, limit_kw: 20   | end: null            | "" | good: Holding the fleet to 20 kW
                    load_kw: 120, planned_kw: 120               | state: 'scheduled'   | "" | good: 20 kW above the target, as planned
                    load_kw: 40      | state: 'done', end: '2024-06-21T12:08:00Z'      | "" | good: Coming back after peak
                    load_kw: 40      | state: 'done', end: '2024-06-21T12:04:00Z'      | "" | warn: 60 kW below the target
                    load_kw: 40      | state: 'scheduled', start: '2024-06-21T12:15Z'  | "" | good: Making room for peak
                    load_kw: 40      | state: 'scheduled', start: '2024-06-21T13:00Z'  | "" | warn: 60 kW below the target
                    load_kw: 100     | limit_kw: null, target_kw: 100                  | "" | good: Following an event's target of 100 kW
                    """)
    void theVerdictKnowsASuccessfulShed(String fleet, String event, String northKw, String expected) {
        String script =
                """
                import('/page/verdict.js').then(({ verdict }) => verdict({
                  largest_pump_kw: 2, alerts: [],
                  intervals: [{ start: '2024-06-21T12:00:00Z', end: '2024-06-21T12:15:00Z', target_kw: 100, load_kw: null }],
                  fleet: { time: '2024-06-21T12:10:00Z', target_kw: 100, planned_kw: 100, limit_kw: null,
                    pumps: 90, pumps_on: 60, pumps_online: 90, pumps_at_risk: 0, %s },
                }, {
                  events: [{ id: 'peak', state: 'active', group: null, limit_kw: 20, target_kw: null, return_minutes: 5,
                    start: '2024-06-21T11:00:00Z', end: '2024-06-21T14:00:00Z', %s }],
                  groups: [%s].map(load_kw => ({ group: 'north', load_kw, limit_kw: 20, pumps_on: 9 })),
                })).then(said => `${said.tone}: ${said.title}`)""";

        assertThat(browser.evaluate(script.formatted(fleet, event, northKw)).asText())
                .isEqualTo(expected);
    }

    /** The limit that was tried is 20 kW. */
    @ParameterizedTest
    @Order(12)
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
                    410.2 | 12 | 34.91 | Sheds 410 kWh; 12 pools go short, by 9 kWh; 35 kW would leave none short.
                    410.2 | 1  | 20.1  | Sheds 410 kWh; 1 pool goes short, by 9 kWh; 20.1 kW would leave none short.
                    410.2 | 0  | 0     | Sheds 410 kWh; no pool goes short; even 0 kW would leave none short.
                    -3.5  | 0  | null  | Adds 3.5 kWh; no pool goes short.
                    """)
    void aPreviewsLeastLimitIsNeverRoundedDown(String shedKwh, int pools, String leastKw, String expected) {
        String script =
                """
                import('/page/events/words.js').then(({ previewOf }) =>
                  previewOf({ shed_kwh: %s, pumps_short: %d, short_kwh: 9, least_limit_kw: %s }, 20))""";

        assertThat(browser.evaluate(script.formatted(shedKwh, pools, leastKw)).asText())
                .isEqualTo(expected);
    }
}
