package poolshift.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.util.List;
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
import poolshift.testing.Mosquitto;
import poolshift.testing.RunningGateway;

/** One evening's events, through a real gateway, a real Mosquitto and simulated pumps. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Tag("interop")
class EventsIT {
    /** Each must run from the gateway's start on. */
    private static final String FLEET =
            """
            id,power_kw,hours,from,until,min_on_minutes,min_off_minutes,group
            one,1,8,10:00,18:00,0,0,north/feeder 7
            two,1,8,10:00,18:00,0,0,north/feeder-8
            three,1,8,10:00,18:00,0,0,south
            """;

    private static final String CLOCK = "2024-06-21T10:00:00Z";
    private static final String PEAK =
            "{\"start\":\"2024-06-21T16:00\",\"minutes\":60,\"group\":\"north\",\"limit_kw\":1}";

    @TempDir
    static Path home;

    private static Mosquitto broker;
    private static RunningGateway gateway;
    private static Child pumps;
    private static Child results;
    private static Client api;

    @BeforeAll
    static void start() throws IOException {
        broker = new Mosquitto().start();
        Path fleet = Files.writeString(home.resolve("fleet.csv"), FLEET);
        List<Object> shared = List.of("--fleet", fleet, "--broker", broker.url(), "--zone", "UTC");
        broker.publishRetained("poolshift/control/event/stale", "{\"limit_kw\":0}");
        results = broker.watch("poolshift/control/#").awaitText("stale");
        pumps = Child.poolshift("sim", shared, "--sim-clock", CLOCK).awaitText("All pumps are connected");
        gateway = new RunningGateway(home, shared, "--stagger", 0)
                .start("--sim-clock", CLOCK)
                .awaitReady();
        api = new Client(gateway.url(""));
        awaitState("fleet", "\"pumps_on\":3");
    }

    @AfterAll
    static void stop() throws Exception {
        for (AutoCloseable process : new AutoCloseable[] {results, pumps, gateway, broker}) {
            if (process != null) {
                process.close();
            }
        }
    }

    private static void awaitState(String name, String text) {
        await().atMost(Child.PATIENCE)
                .until(() -> broker.read("poolshift/state/" + name), state -> state.contains(text));
    }

    private static JsonNode event(String id) {
        return api.get("/api/events/" + id).json();
    }

    private static List<String> ids(String path) {
        return api.get(path).json().findValuesAsText("id");
    }

    @Test
    @Order(1)
    void aPreviewSaysWhatAnEventWouldDoAndLeavesNoTrace() {
        JsonNode preview = api.put("/api/events/peak?preview=true", PEAK).json();

        assertThat(preview.path("shed_kwh").asDouble()).as(preview.toString()).isCloseTo(1, within(0.05));
        assertThat(preview.path("short_kwh").asDouble()).isCloseTo(1, within(0.05));
        assertThat(preview.path("pumps_short").asInt()).isPositive();
        assertThat(preview.path("least_limit_kw").asDouble()).isCloseTo(2, within(0.05));
        ApiIT.assertProblem(
                api.put("/api/events/peak?preview=true", PEAK.replace("north", "nort")), 400, "the nearest is north");
        assertThat(ids("/api/events")).isEmpty();
        assertThat(api.get("/api/audit").json().path("total").asInt()).isZero();
    }

    @Test
    @Order(2)
    void anEventFromEitherDoorIsReadBackThroughBoth() {
        assertThat(api.put("/api/events/peak", PEAK).status()).isEqualTo(200);
        assertThat(event("peak").toString())
                .contains(
                        "\"end\":\"2024-06-21T17:00:00Z\"",
                        "\"state\":\"scheduled\"",
                        "/api/events/peak from 127.0.0.1");
        awaitState("events", "\"id\":\"peak\"");

        broker.publish("poolshift/control/event/now", "{\"group\":\"north/feeder 7\",\"limit_kw\":0}");

        results.awaitText("control/event/now\",\"accepted\":true");
        awaitState(
                "group/north/feeder 7",
                "\"load_kw\":0.0,\"planned_kw\":0.0,\"limit_kw\":0.0,\"pumps\":1,\"pumps_on\":0");
        assertThat(ids("/api/events")).containsExactly("now", "peak");
        assertThat(ids("/api/events?state=active")).containsExactly("now");
        assertThat(ids("/api/pumps?group=north&state=on")).containsExactly("two");
        assertThat(event("now").at("/intervals/0/baseline_kw").asDouble()).isPositive();
        assertThat(api.get("/api/groups").json().findValuesAsText("group"))
                .containsExactly("north", "north/feeder 7", "north/feeder-8", "south");
        assertThat(gateway.metric("poolshift_events{state=\"active\"")).isEqualTo(1);
        assertThat(gateway.metric("poolshift_group_limit_kw{group=\"north/feeder 7\""))
                .isZero();
        assertThat(results.out()).doesNotContain("preview", "stale\"");
    }

    @ParameterizedTest
    @Order(3)
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
                    {"limit_kw":1,"group":"sooth"}              | the nearest is south
                    {"limit_kw":1,"minute":5}                   | is neither id
                    {"limit_kw":-1}                             | from 0 to a billion
                    {"target_kw":1,"group":"north"}             | for the whole fleet only
                    {"limit_kw":1,"end":"2024-06-20T10:00:00Z"} | the event is over
                    """)
    void aBadEventIsRefusedAndLeavesTheOneWithItsIdAsItWas(String body, String cause) {
        JsonNode before = event("peak");

        ApiIT.assertProblem(api.put("/api/events/peak", body), 400, cause);

        assertThat(event("peak").properties())
                .filteredOn(field -> !field.getKey().matches("intervals|pumps_.*"))
                .isSubsetOf(before.properties());
    }

    @Test
    @Order(4)
    void eventsAndAnOptOutOutliveAKillAndAGroupThatIsGoneIsCleared() throws IOException {
        api.put("/api/events/dropped", PEAK);
        api.send("DELETE", "/api/events/dropped", BodyPublishers.noBody());
        api.put("/api/pumps/two/mode", "{\"mode\":\"opt-out\",\"until\":\"2024-06-22T09:00\"}");
        OffsetDateTime stood = gateway.time();
        gateway.close();
        Files.writeString(home.resolve("fleet.csv"), FLEET.replace("south", "west"));

        try (Child groups = broker.watch("poolshift/state/group/#").awaitText("group/south {")) {
            gateway.start("--sim-clock", stood).awaitReady();
            groups.awaitText("group/south (null)");
        }

        assertThat(gateway.process().err()).doesNotContain("Order from");
        assertThat(api.get("/api/events").json().findValuesAsText("state"))
                .containsExactly("cancelled", "active", "scheduled");
        assertThat(gateway.pump("two").toString()).contains("\"mode\":\"opt-out\",\"mode_until\":\"2024-06-22T0");
        assertThat(gateway.awaitPump("one", "reason", "limit").path("on").asBoolean())
                .isFalse();
        api.put("/api/events/newer", PEAK);
        assertThat(ids("/api/events")).containsExactly("newer", "dropped", "now", "peak");
    }

    @Test
    @Order(5)
    void aGatewayWithNoDataTakesOverTheEventsAndTheOptOut() {
        awaitState("events", "newer");
        awaitState("pump/two", "opt-out");
        OffsetDateTime stood = gateway.time();
        gateway.close();

        gateway = new RunningGateway(
                home.resolve("spare"),
                "--fleet",
                home.resolve("fleet.csv"),
                "--broker",
                broker.url(),
                "--zone",
                "UTC",
                "--stagger",
                0);
        api = new Client(gateway.start("--sim-clock", stood).awaitReady().url(""));

        await().atMost(Child.PATIENCE)
                .untilAsserted(() -> assertThat(ids("/api/events")).containsExactlyInAnyOrder("now", "peak", "newer"));
        gateway.awaitPump("two", "mode", "opt-out");
        assertThat(gateway.awaitPump("one", "reason", "limit").path("starts").asInt())
                .isZero();
    }

    @Test
    @Order(6)
    void aCancelledEventFreesItsPumpAndStaysInTheHistory() {
        assertThat(api.send("DELETE", "/api/events/peak", BodyPublishers.noBody())
                        .status())
                .isEqualTo(200);
        assertThat(event("peak").path("state").asText()).isEqualTo("cancelled");
        assertThat(api.send("DELETE", "/api/events/peak", BodyPublishers.noBody())
                        .status())
                .isEqualTo(404);

        api.put("/api/events/now", "{\"group\":\"north/feeder 7\",\"limit_kw\":0,\"return_minutes\":0}");
        broker.publish("poolshift/control/event/now", "cancel");

        awaitState("group/north/feeder 7", "\"limit_kw\":null,\"pumps\":1,\"pumps_on\":1");
        assertThat(Client.parse(broker.read("poolshift/state/events")).findValuesAsText("id"))
                .containsExactly("newer");
        assertThat(api.get("/api/events.csv").text().lines())
                .anyMatch(row -> row.startsWith("peak,2024-06-21T16:00:00Z,")
                        && row.contains(",north,1.0,,false,5.0,cancelled,"))
                .anyMatch(row -> row.startsWith("now,") && row.contains("cancelled"));
    }
}
