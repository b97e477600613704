package poolshift.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static poolshift.http.Browser.ENTER;
import static poolshift.http.Browser.RIGHT;
import static poolshift.http.Browser.TAB;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import poolshift.testing.Child;
import poolshift.testing.Programs;
import poolshift.testing.RunningGateway;

/** An operator's visit, in Chromium, to a gateway with simulated pumps. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class PageIT {
    private static final String READ = "only-for-looking-0123";
    private static final String STEER = "also-for-steering-4567";

    @TempDir
    static Path home;

    private static Browser browser;
    private static RunningGateway gateway;
    private static Child pumps;
    private static Client api;

    @BeforeAll
    static void start() throws IOException {
        browser = new Browser(home);
        int mqttPort = Programs.freeTcpPort();
        gateway = new RunningGateway(
                        home,
                        "--http-read-token-file",
                        Files.writeString(home.resolve("read"), READ),
                        "--http-steer-token-file",
                        Files.writeString(home.resolve("steer"), STEER))
                .start(OddFleet.options(home, mqttPort));
        pumps = Child.poolshift("sim", "--fleet", home.resolve("fleet.csv"), "--broker", "tcp://127.0.0.1:" + mqttPort);
        api = new Client(gateway.awaitReady().url("/api")).holding(STEER);
        browser.open(gateway.url("/"));
    }

    @AfterAll
    static void stop() throws Exception {
        for (AutoCloseable started : new AutoCloseable[] {pumps, gateway, browser}) {
            if (started != null) {
                started.close();
            }
        }
    }

    @Test
    @Order(1)
    void aWrongTokenShowsNothingAndTheReadTokenOnlyLooks() {
        browser.type("#token", "wrong" + ENTER);
        browser.awaitText("#sign-in-error", "That token is wrong.");
        assertThat(browser.texts("#pumps tr")).isEmpty();

        browser.press(READ + ENTER);
        browser.click("#limit-open");
        browser.awaitText("#limit-dialog .error", "You can only look.");
        browser.press(Browser.ESCAPE);

        browser.click("#account");
        browser.type("#token", STEER + ENTER);
        browser.awaitText("#tile-running", "All in touch");
        assertThat(browser.evaluate("location.href + document.cookie + document.body.innerHTML")
                        .asText())
                .doesNotContain(STEER);
        assertThat(browser.errors()).allMatch(error -> error.contains("401"));
    }

    @Test
    @Order(2)
    void namesStayTextAndTimesAreTheGateways() {
        browser.awaitText(".clock", "Fri 21 Jun");

        assertThat(browser.texts("#clock-time").get(0)).startsWith("00:");
        assertThat(browser.texts("#pumps .name b")).containsExactlyInAnyOrderElementsOf(OddFleet.NAMES);
        assertThat(browser.texts("script")).hasSize(1);
    }

    @Test
    @Order(2)
    void aFleetWithoutGroupsIsOfferedNone() {
        browser.click("#event-open");
        browser.awaitText("#event-title", "New event");

        assertThat(browser.evaluate(
                                "[...document.querySelectorAll('#group, [name=group]')].map(e => e.checkVisibility())")
                        .toString())
                .isEqualTo("[false,false]");
        browser.press(Browser.ESCAPE);
    }

    @Test
    @Order(3)
    void aPumpIsFoundAndOverriddenByKeyboardWhileThePageUpdates() {
        browser.press("/=su");
        browser.awaitTrue("document.querySelectorAll('#pumps tr').length === 1");
        api.put("/limit", "77");
        browser.awaitText("#tile-limit", "77");
        browser.press("m" + TAB);
        api.put("/limit", "none");
        browser.awaitText("#tile-limit", "None");

        browser.press(ENTER);
        browser.awaitText("#pump-name", "=SUM(A1)");
        browser.press(RIGHT + TAB + "45" + ENTER);

        browser.awaitText("#toast", "formula is held on until 00:4");
        browser.awaitText("#pumps .state", "On");
        assertThat(browser.evaluate("document.getElementById('search').value").asText())
                .isEqualTo("=sum");
        assertThat(browser.evaluate("document.activeElement.innerText").asText())
                .isEqualTo("Held on");
    }

    @Test
    @Order(4)
    void aLimitThatStarvesThePoolsNamesThem() {
        browser.click("#limit-open");
        browser.press("0" + TAB + "1400" + ENTER);

        browser.awaitText("#alerts button", "a/b#");
        browser.awaitText("#tile-risk", "Will miss their hours");
        assertThat(api.get("/fleet").json().path("limit_until").asText()).startsWith("2024-06-21T23:2");

        browser.click("#limit-open");
        browser.click("#limit-lift");
        browser.awaitText("#tile-risk", "4 pools on course");
    }

    @Test
    @Order(5)
    void aBadForecastGetsItsReasonAndAGoodOneReachesTheChart() throws IOException {
        browser.click("#forecast-open");
        upload("bad.csv", "start,kw\n2024-06-21T10:00,1\n2024-06-21T11:00,lots\n");
        browser.awaitText("#forecast-dialog .error", "lots");
        assertThat(browser.errors()).allMatch(error -> error.contains("400"));

        upload("good.csv", OddFleet.forecast(3));
        browser.awaitTrue("!document.querySelector('dialog[open]')");
        browser.type("#power-chart .plot", RIGHT + RIGHT);
        browser.awaitText("#power-chart .key-target", "3");
        browser.awaitText("#power-chart .legend", "00:30–00:45");
    }

    private static void upload(String name, String content) throws IOException {
        browser.type(
                "[type=file]", Files.writeString(home.resolve(name), content).toString());
        browser.click("#forecast-dialog .primary");
    }

    @Test
    @Order(6)
    void anEarlierDayIsExportedAndTheOrdersAreListed() {
        browser.click("nav [href='#history']");
        browser.awaitText("#day-title", "Thursday 20 June 2024");
        browser.click("#export-pumps");
        await().atMost(Child.PATIENCE).untilAsserted(() -> assertThat(home.resolve("poolshift-2024-06-20-pumps.csv"))
                .content()
                .contains(",'=SUM(A1),"));

        browser.click("nav [href='#audit']");
        browser.awaitText("#orders", "the fleet is limited to 0 kW");
    }

    @Test
    @Order(7)
    void everyViewFitsAPhoneAndFollowsItsTheme() {
        browser.devTools(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", 360, "height", 740, "deviceScaleFactor", 2, "mobile", false));
        browser.devTools(
                "Emulation.setEmulatedMedia",
                Map.of("features", new Object[] {Map.of("name", "prefers-color-scheme", "value", "dark")}));

        for (String view : new String[] {"history", "audit", "today"}) {
            browser.click("nav [href='#" + view + "']");
            browser.awaitText("#" + view + "-view", "");
            browser.awaitTrue("document.documentElement.scrollWidth <= 360");
        }
        browser.awaitTrue("getComputedStyle(document.documentElement).colorScheme === 'dark'");
        browser.click("#theme");
        browser.awaitTrue("getComputedStyle(document.documentElement).colorScheme === 'light'");
        assertThat(browser.errors()).isEmpty();
    }

    /** The target is 100 kW at its peak and now, and was 50 kW in the interval before. */
    @ParameterizedTest
    @Order(8)
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            textBlock =
                    """
                    load_kw: 95                                       | good: Following generation
                    load_kw: 95, pumps_at_risk: 2                     | warn: Following generation, with 2 pools at risk
                    load_kw: 50                                       | warn: 50 kW below the target
                    load_kw: 50, time: '2024-06-21T12:01:00Z'         | good: Following generation
                    load_kw: 10, time: '2024-06-21T12:01:00Z'         | warn: 90 kW below the target
                    load_kw: 130, frost: true                         | warn: 30 kW above the target
                    load_kw: 100, pumps_online: 0                     | bad: No pump is answering
                    """)
    void theVerdictFollowsTheFigures(String fleet, String expected) {
        String script =
                """
                import('/page/verdict.js').then(({ verdict }) => verdict({
                  largest_pump_kw: 2, alerts: [],
                  intervals: [
                    { start: '2024-06-21T11:45:00Z', end: '2024-06-21T12:00:00Z', target_kw: 50, load_kw: 50 },
                    { start: '2024-06-21T12:00:00Z', end: '2024-06-21T12:15:00Z', target_kw: 100, load_kw: null }],
                  fleet: { time: '2024-06-21T12:10:00Z', target_kw: 100, planned_kw: 100, limit_kw: null,
                    pumps: 90, pumps_on: 60, pumps_online: 90, pumps_at_risk: 0, %s },
                })).then(said => `${said.tone}: ${said.title}`)""";

        assertThat(browser.evaluate(script.formatted(fleet)).asText()).isEqualTo(expected);
    }

    @Test
    @Order(9)
    void itSaysWhenItIsStaleAndRecoversByItself() {
        String freeze = Programs.find("kill");
        Child.run(freeze, "-STOP", gateway.process().pid());
        browser.awaitText("#stale", "The gateway does not answer. What you see is from 00:");
        browser.awaitText("#verdict-title", "No news since");

        Child.run(freeze, "-CONT", gateway.process().pid());
        browser.awaitText("#freshness", "Live");
        assertThat(browser.texts("#verdict-title").get(0)).doesNotContain("No news");
    }
}
