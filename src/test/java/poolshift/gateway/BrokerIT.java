package poolshift.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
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
import poolshift.testing.Programs;
import poolshift.testing.RunningGateway;

/** One gateway's life beside Mosquitto, with Mosquitto's and libcoap's own clients as its pumps and operators. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class BrokerIT {
    /** The first two must run from the gateway's start on, and the third is outside its window. */
    private static final String FLEET =
            """
            id,power_kw,hours,from,until,device
            wired,1,8,10:00,18:00,mqtt
            radio,1,8,10:00,18:00,coap
            night,1,2,20:00,23:00,mqtt
            """;

    @TempDir
    static Path home;

    private static Mosquitto broker;
    private static RunningGateway gateway;

    @BeforeAll
    static void startWithTheBrokerDown() throws IOException {
        broker = new Mosquitto();
        Programs.find("coap-client-notls");
        gateway = new RunningGateway(home, options()).start();
    }

    private static Object[] options() throws IOException {
        Path fleet = home.resolve("fleet.csv");
        if (!Files.exists(fleet)) {
            Files.writeString(fleet, FLEET);
        }
        return new Object[] {
            "--fleet",
            fleet,
            "--broker",
            broker.url(),
            "--zone",
            "UTC",
            "--stagger",
            "0",
            "--sim-clock",
            "2024-06-21T10:00:00Z"
        };
    }

    @AfterAll
    static void stop() {
        if (gateway != null) {
            gateway.close();
            broker.close();
        }
    }

    private static JsonNode awaitState(String name, Predicate<JsonNode> condition) {
        return await().atMost(Child.PATIENCE).until(() -> Cli.parse(broker.read("poolshift/state/" + name)), condition);
    }

    private static String coap(String method, String path, Object... more) {
        try (Child client = Child.start(
                Programs.find("coap-client-notls"), "-m", method, List.of(more), gateway.coapUrl() + path)) {
            client.awaitExit();
            return client.out() + client.err();
        }
    }

    @Test
    @Order(1)
    void isAliveButNotReadyUntilTheBrokerComesAndThenRetriesItsCommand() {
        assertThat(gateway.get("/q/health/live").statusCode()).isEqualTo(200);
        assertThat(gateway.get("/q/health/ready").statusCode()).isEqualTo(503);
        await().atMost(Child.PATIENCE)
                .until(() -> gateway.get("/api/alerts").body().contains("\"broker\""));
        await().atMost(Child.PATIENCE)
                .until(() -> coap("get", "/pumps/radio/command").contains("\"on\":true"));
        // Or the pump that observes later would look like one that this ON has reset.
        coap("put", "/pumps/radio/status", "-e", "{\"on\":true}");

        broker.start();
        try (Child commands = broker.watch("poolshift/pump/wired/command")) {
            List<String> twice = await().atMost(Child.PATIENCE)
                    .until(() -> commands.out().lines().toList(), lines -> lines.size() >= 2);
            JsonNode first = Cli.parse(twice.get(0).split(" ", 2)[1]);
            assertThat(first.path("on").asBoolean()).isTrue();
            assertThat(first.path("lease_s").asInt()).isBetween(8 * 3600 - 60, 8 * 3600 + 60);
            assertThat(Cli.parse(twice.get(1).split(" ", 2)[1]).path("seq")).isEqualTo(first.path("seq"));

            broker.publish("poolshift/pump/wired/status", "{\"on\":true,\"seq\":" + first.path("seq") + "}");
        }

        assertThat(gateway.get("/q/health").statusCode()).isEqualTo(200);
        assertThat(broker.read("poolshift/state/online")).isEqualTo("online");
        awaitState(
                "fleet",
                fleet -> fleet.path("pumps_on").asInt() == 2
                        && fleet.path("load_kw").asDouble() == 2);
        assertThat(broker.read("poolshift/state/fleet/pumps")).isEqualTo("3");
    }

    @Test
    @Order(2)
    void libcoapActsAsAPump() {
        try (Child pump = Child.start(
                "stdbuf",
                "-o0",
                Programs.find("coap-client-notls"),
                "-w",
                "-s",
                100,
                gateway.coapUrl() + "/pumps/radio/command")) {
            JsonNode command =
                    Cli.parse(pump.awaitText("}\n").out().lines().findFirst().orElseThrow());
            assertThat(command.path("on").asBoolean()).isTrue();
            assertThat(command.path("lease_s").asInt()).isLessThan(8 * 3600 + 30);

            coap("put", "/pumps/radio/status", "-e", "{\"on\":true,\"seq\":" + command.path("seq") + "}");
            awaitState(
                    "pump/radio",
                    state ->
                            state.path("on").asBoolean() && state.path("online").asBoolean());

            broker.publish("poolshift/control/pump/radio", "service");
            pump.awaitText("\"on\":false");
        }
        assertThat(coap("get", "/fleet")).contains("\"pumps\":3");
        assertThat(coap("get", "/.well-known/core")).contains("</pumps/radio/command>", "</forecast>");
    }

    @Test
    @Order(3)
    void libcoapSendsAForecastInBlocks() throws IOException {
        String kw = "7.125" + ",7.125".repeat(2999);
        Path forecast = Files.writeString(
                home.resolve("long.json"),
                "{\"start\":\"2024-06-21T00:00:00Z\",\"step_minutes\":15,\"kw\":[" + kw + "]}");

        assertThat(coap("put", "/forecast", "-b", 1024, "-f", forecast)).isEmpty();

        awaitState("fleet", fleet -> fleet.path("target_kw").asDouble() == 7.125);
    }

    @Test
    @Order(4)
    void badMessagesAreCountedAndRefusedAndTheLastGoodForecastStays() throws IOException {
        assertThat(coap("put", "/pumps/nobody/status", "-e", "{\"on\":true}")).startsWith("4.04");
        assertThat(coap("put", "/pumps/radio/status", "-e", "{\"on\":3}")).startsWith("4.00 on must be true or false");
        Path large = Files.writeString(home.resolve("large"), "x".repeat(100_000));
        assertThat(coap("put", "/pumps/radio/status", "-b", 1024, "-f", large)).startsWith("4.13");
        broker.publish("poolshift/pump/wired/status", "{");
        broker.publish("poolshift/temperature", "unavailable");
        broker.publish("poolshift/forecast", "<html><body>502 Bad Gateway</body></html>");

        assertThat(awaitState("forecast", state -> !state.path("accepted").asBoolean())
                        .path("error")
                        .asText())
                .isNotEmpty();
        awaitState("alerts", alerts -> alerts.toString().contains("A forecast was refused"));
        await().atMost(Child.PATIENCE)
                .until(() -> gateway.metric("poolshift_refused_messages_total{via=\"mqtt\"") == 3);
        assertThat(gateway.metric("poolshift_refused_messages_total{via=\"coap\""))
                .isGreaterThanOrEqualTo(3);
        assertThat(broker.read("poolshift/state/fleet/target_kw")).isEqualTo("7.125");
    }

    @Test
    @Order(5)
    void theFleetFileIsReloadedAndABadEditChangesNothing() throws IOException {
        Files.writeString(home.resolve("fleet.csv"), FLEET + "broken,1,30,,,\n");
        awaitState("alerts", alerts -> alerts.toString().contains("fleet.csv:5"));
        assertThat(broker.read("poolshift/state/fleet/pumps")).isEqualTo("3");

        try (Child leaver = broker.watch("poolshift/state/pump/night").awaitText("window")) {
            Files.writeString(home.resolve("fleet.csv"), FLEET.replace("night", "dusk"));
            leaver.awaitText("night (null)");
        }
        awaitState("alerts", alerts -> !alerts.toString().contains("fleet-file"));
        assertThat(awaitState("pump/wired", state -> true).path("on").asBoolean())
                .isTrue();
    }

    @Test
    @Order(6)
    void everyStateIsPublishedAgainAfterTheBrokerRestarts() {
        broker.stop();
        await().atMost(Child.PATIENCE)
                .until(() -> gateway.get("/q/health/ready").statusCode() == 503);
        broker.start();

        assertThat(broker.read("poolshift/state/online")).isEqualTo("online");
        for (String name : List.of("fleet", "plan", "flex", "alerts", "forecast", "pump/dusk")) {
            assertThat(Cli.parse(broker.read("poolshift/state/" + name)).isContainerNode())
                    .isTrue();
        }
    }

    @Test
    @Order(7)
    void aSecondGatewayOnThePrefixDoesNotCommand() throws IOException {
        try (RunningGateway second = new RunningGateway(home.resolve("second"), options()).start()) {
            second.process().awaitText("Another gateway is live under the prefix poolshift");
            assertThat(second.get("/q/health/ready").statusCode()).isEqualTo(503);

            try (Child seen = broker.watch("poolshift/#").awaitText("state/online")) {
                broker.publish("poolshift/control/pump/dusk", "on");
                seen.awaitText("pump/dusk/command {\"on\":true").awaitText("Held on by an operator");
                assertThat(seen.out().lines().filter(line -> line.contains("control/result")))
                        .hasSize(1);
            }
            assertThat(second.metric("poolshift_confirmation_delay_seconds_count"))
                    .isZero();
            assertThat(second.process().stop()).isZero();
        }
        assertThat(broker.read("poolshift/state/online")).isEqualTo("online");
    }

    @Test
    @Order(8)
    void aHoldSurvivesAKillAndARetainedOrderIsIgnored() {
        broker.publishRetained("poolshift/control/limit", "{\"kw\":-1}");
        gateway.process().kill();
        await().atMost(Child.PATIENCE)
                .until(() -> broker.read("poolshift/state/online").equals("offline"));
        broker.publishRetained("poolshift/control/pump/radio", "auto");

        gateway.start().awaitReady();
        broker.publish("poolshift/control/limit", "{\"kw\":50,\"minutes\":30}");

        awaitState(
                "fleet",
                fleet -> fleet.path("limit_kw").asDouble() == 50
                        && fleet.path("target_kw").asDouble() == 7.125);
        assertThat(coap("get", "/pumps/radio/command")).contains("\"on\":false", "\"fallback\":null");
    }

    @Test
    @Order(9)
    void aCleanStopSaysOffline() {
        assertThat(gateway.process().stop()).isZero();

        assertThat(broker.read("poolshift/state/online")).isEqualTo("offline");
        assertThat(gateway.process().err()).doesNotContain("\tat ");
    }
}
