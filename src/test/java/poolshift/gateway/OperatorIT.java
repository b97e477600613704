package poolshift.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import poolshift.testing.Child;
import poolshift.testing.Cli;
import poolshift.testing.Mosquitto;
import poolshift.testing.RunningGateway;

/** An operator with only mosquitto_sub and mosquitto_pub, and then Prometheus, at a gateway with simulated pumps. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class OperatorIT {
    /** All but the last must run from the gateway's start on. */
    private static final String FLEET =
            """
            id,name,power_kw,hours,from,until,min_off_minutes,group
            one,<script>,1,8,10:00,18:00,0,north
            two,=SUM(A1),1,8,10:00,18:00,0,north
            three,a/b#,1,8,10:00,18:00,0,north
            night,Night,1,2,20:00,23:00,0,north
            """;

    private static final String CLOCK = "2024-06-21T10:00:00Z";

    @TempDir
    static Path home;

    private static Mosquitto broker;
    private static RunningGateway gateway;
    private static Child pumps;
    private static Child seen;

    @BeforeAll
    static void start() throws IOException {
        broker = new Mosquitto().start();
        Path fleet = Files.writeString(home.resolve("fleet.csv"), FLEET);
        List<Object> shared =
                List.of("--fleet", fleet, "--broker", broker.url(), "--zone", "UTC", "--sim-clock", CLOCK);
        pumps = Child.poolshift("sim", shared).awaitText("All pumps are connected");
        gateway = new RunningGateway(home, shared, "--stagger", 0).start();
        seen = broker.watch("#").awaitText("poolshift/state/online online");
    }

    @AfterAll
    static void stop() throws Exception {
        for (AutoCloseable process : new AutoCloseable[] {seen, pumps, gateway, broker}) {
            if (process != null) {
                process.close();
            }
        }
    }

    /** The payloads that the operator has seen on a topic, oldest first. */
    private static List<String> heard(String topic) {
        String lines = seen.out();
        return lines.substring(0, lines.lastIndexOf('\n') + 1)
                .lines()
                .filter(line -> line.startsWith(topic + " "))
                .map(line -> line.substring(topic.length() + 1))
                .toList();
    }

    private static JsonNode awaitState(String name, Predicate<JsonNode> condition) {
        return await().atMost(Child.PATIENCE)
                .until(
                        () -> heard("poolshift/state/" + name).stream()
                                .reduce((older, newer) -> newer)
                                .map(Cli::parse),
                        newest -> newest.filter(condition).isPresent())
                .orElseThrow();
    }

    private static JsonNode awaitPumpsOn(int count) {
        return awaitState("fleet", fleet -> fleet.path("pumps_on").asInt() == count);
    }

    private static JsonNode order(String control, String payload) {
        int answered = heard("poolshift/control/result").size();
        broker.publish("poolshift/control/" + control, payload);
        JsonNode result = Cli.parse(await().atMost(Child.PATIENCE)
                .until(() -> heard("poolshift/control/result"), results -> results.size() > answered)
                .get(answered));
        assertThat(result.path("topic").asText()).isEqualTo("poolshift/control/" + control);
        return result;
    }

    private static void accept(String control, String payload) {
        assertThat(order(control, payload).path("accepted").asBoolean()).isTrue();
    }

    private static void refuse(String control, String payload, String reason) {
        JsonNode result = order(control, payload);
        assertThat(result.path("accepted").asText()).isEqualTo("false");
        assertThat(result.path("error").asText()).contains(reason);
    }

    @Test
    @Order(1)
    void aLateSubscriberSeesTheWholeFleetWithItsNamesAsText() {
        broker.publish("poolshift/forecast", "{\"start\":\"" + CLOCK + "\",\"step_minutes\":60,\"kw\":[3,3]}");
        awaitPumpsOn(3);
        awaitState("fleet", fleet -> fleet.path("target_kw").asDouble() == 3);
        awaitState("pump/night", pump -> pump.path("explanation").asText().contains("until 20:00"));

        for (String name : List.of("fleet", "plan", "flex", "alerts", "forecast")) {
            assertThat(Cli.parse(broker.read("poolshift/state/" + name)).isContainerNode())
                    .isTrue();
        }
        assertThat(Double.parseDouble(broker.read("poolshift/state/fleet/target_kw")))
                .isEqualTo(3);
        Map.of("one", "<script>", "two", "=SUM(A1)", "three", "a/b#").forEach((id, name) -> {
            assertThat(Cli.parse(broker.read("poolshift/state/pump/" + id))
                            .path("name")
                            .asText())
                    .isEqualTo(name);
            assertThat(Cli.parse(broker.read(announcement(id)))
                            .at("/device/name")
                            .asText())
                    .isEqualTo(name);
        });
        assertThat(seen.out().lines().map(line -> line.split(" ", 2)[0])).allMatch(topic -> topic.matches("[\\w/]+"));
    }

    private static String announcement(String pumpId) {
        return "homeassistant/device/poolshift__pump__" + pumpId + "/config";
    }

    @Test
    @Order(2)
    void anOverrideStartsAPumpOutsideItsWindowUntilItIsSetToAuto() {
        accept("pump/night", "{\"mode\":\"on\",\"minutes\":60}");

        JsonNode pump = awaitState("pump/night", state -> state.path("on").asBoolean());
        assertThat(pump.path("reason").asText()).isEqualTo("override");
        assertThat(pump.path("next_change").asText()).startsWith("2024-06-21T11:0");
        awaitPumpsOn(4);

        accept("pump/night", "auto");
        awaitState("pump/night", state -> state.path("mode").asText().equals("auto"));
        accept("pump/night", "service");
        awaitPumpsOn(3);
    }

    @Test
    @Order(3)
    void aLimitStopsPumpsAndSaysWhichPoolsGoShort() {
        accept("limit", "{\"kw\":1.5,\"minutes\":240}");

        JsonNode fleet = awaitPumpsOn(1);
        assertThat(fleet.path("limit_kw").asDouble()).isEqualTo(1.5);
        assertThat(fleet.path("load_kw").asDouble()).isLessThan(1.5);
        awaitState("alerts", alerts -> alerts.toString().contains("will go short under the fleet's limit"));
    }

    @Test
    @Order(4)
    void badOrdersAreRefusedWithTheirReasonAndChangeNothing() {
        refuse("pump/nobody", "on", "there is no pump nobody");
        refuse("pump/<script>", "on", "there is no pump <script>");
        refuse("pump/one", "faster", "auto, on, off, service or opt-out");
        refuse("pump/one", "{\"mode\":\"off\",\"minutes\":-5}", "minutes must be above 0");
        refuse("limit", "{\"kw\":-1}", "the limit must be from 0");

        // Whatever is published after this measurement is also after the refusals.
        broker.publish("poolshift/temperature", "21");
        JsonNode fleet =
                awaitState("fleet", state -> state.path("temperature_c").asInt() == 21);
        assertThat(fleet.path("limit_kw").asDouble()).isEqualTo(1.5);
        assertThat(fleet.path("pumps").asInt()).isEqualTo(4);
        assertThat(heard("poolshift/state/pump/one")).isNotEmpty().allMatch(pump -> pump.contains("\"mode\":\"auto\""));
    }

    @Test
    @Order(5)
    void liftingTheLimitBringsThePumpsBack() {
        accept("limit", "none");

        assertThat(awaitPumpsOn(3).path("limit_kw").isNull()).isTrue();
    }

    @Test
    @Order(6)
    void homeAssistantIsToldAgainWhenItStarts() {
        int told = heard(announcement("one")).size();
        broker.publish("homeassistant/status", "online");

        await().atMost(Child.PATIENCE).until(() -> heard(announcement("one")).size() > told);
    }

    @Test
    @Order(7)
    void theMetricsAreThoseThatTheRulesAndPanelsAskFor() throws IOException {
        // Unasked, Quarkus answers in OpenMetrics, which promtool does not read.
        String metrics = RunningGateway.send(HttpRequest.newBuilder(URI.create(gateway.url("/q/metrics")))
                        .header("Accept", "text/plain"))
                .body();

        assertThat(gateway.metric("poolshift_pumps{state=\"on\"")).isEqualTo(3);
        assertThat(gateway.metric("poolshift_pumps_by_reason{reason=\"service\""))
                .isEqualTo(1);
        assertThat(gateway.metric("poolshift_refused_messages_total{via=\"mqtt\""))
                .isEqualTo(5);
        assertThat(gateway.metric("poolshift_confirmation_delay_seconds_count")).isPositive();
        assertThat(metrics)
                .doesNotContain(
                        Stream.of("one", "night").map("\"%s\""::formatted).toList());
        Monitoring.assertQueriesFindSeriesIn(metrics);
        Monitoring.assertLintFree(metrics, home);
    }

    @Test
    @Order(8)
    void aRestartWithdrawsWhatIsNoLongerTrue() throws IOException {
        assertThat(gateway.process().stop()).isZero();
        gateway.close();
        Files.writeString(home.resolve("fleet.csv"), FLEET.replaceAll("three.*\n", ""));
        broker.publishRetained("poolshift/state/forecast", "");

        gateway.start("--home-assistant", "fleet");

        seen.awaitText("poolshift/state/pump/three (null)")
                .awaitText(announcement("three") + " (null)")
                .awaitText(announcement("one") + " (null)");
        assertThat(Cli.parse(broker.read("poolshift/state/forecast"))
                        .path("accepted")
                        .asBoolean())
                .isTrue();
        assertThat(broker.read("homeassistant/device/poolshift__fleet/config")).contains("Lift limit");
    }
}
