package poolshift.mqtt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import poolshift.testing.Child;
import poolshift.testing.Mosquitto;
import poolshift.testing.Programs;
import poolshift.testing.RunningGateway;

/** Gateways follow each other on one prefix of a Mosquitto. Every pump is due to run all the time. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Tag("interop")
class TakeoverIT {
    private static final String FLEET =
            """
            id,power_kw,hours,device,address
            serviced,1,24,mqtt,
            paused,1,24,mqtt,
            radio,1,24,coap,
            large,9,24,mqtt,
            large-radio,9,24,coap,
            free,1,24,mqtt,
            plug,1,24,zigbee2mqtt,Pool pump 🏊
            """;
    /** For the shell's printf, since the test's own locale may not carry an emoji into an argument. */
    private static final String SWIMMER = "\\360\\237\\217\\212";

    @TempDir
    static Path home;

    private static final List<RunningGateway> GATEWAYS = new ArrayList<>();
    private static Mosquitto broker;
    private static RunningGateway gateway;

    @BeforeAll
    static void startTheFirst() throws IOException {
        Programs.find("coap-client-notls");
        Files.writeString(home.resolve("fleet.csv"), FLEET);
        broker = new Mosquitto().start();
        gateway = prepare("first").start();
    }

    private static RunningGateway prepare(String name) {
        RunningGateway next = new RunningGateway(
                home.resolve(name),
                "--fleet",
                home.resolve("fleet.csv"),
                "--broker",
                broker.url(),
                "--zone",
                "UTC",
                "--stagger",
                "0",
                "--sim-clock",
                "2024-06-21T10:00:00Z");
        GATEWAYS.add(next);
        return next;
    }

    @AfterAll
    static void stop() {
        GATEWAYS.forEach(RunningGateway::close);
        if (broker != null) {
            broker.close();
        }
    }

    private static void publishOn(String escapedTopic, String payload) {
        String script = "exec \"$0\" -h 127.0.0.1 -p $1 -q 1 -t \"$(printf \"$2\")\" -m \"$3\"";
        Child.run("sh", "-c", script, Programs.find("mosquitto_pub"), broker.port(), escapedTopic, payload);
    }

    private static String fetch(RunningGateway from, String pumpId) {
        try (Child client =
                Child.start(Programs.find("coap-client-notls"), from.coapUrl() + "/pumps/" + pumpId + "/command")) {
            client.awaitExit();
            return client.out() + client.err();
        }
    }

    private static void awaitState(String name, String text) {
        await().atMost(Child.PATIENCE)
                .until(() -> broker.read("poolshift/state/" + name).contains(text));
    }

    private static Child watchAll() {
        return broker.watch("#").awaitText("state/online");
    }

    private static void assertHoldsAreKept(Child seen) {
        seen.awaitText("free/command {\"on\":true")
                .awaitText("serviced/command")
                .awaitText("paused/command");
        assertThat(seen.out()).doesNotContainPattern("(serviced|paused|large)/command .\"on\":true");
        assertThat(fetch(gateway, "radio")).contains("\"on\":false");
        assertThat(fetch(gateway, "large-radio")).contains("\"on\":false");
        // The API shows a snapshot, which trails the commands.
        await().atMost(Child.PATIENCE)
                .untilAsserted(() -> assertThat(gateway.get("/api/pumps/radio").body())
                        .contains("\"starts\":0", "\"mode\":\"service\""));
    }

    @Test
    @Order(1)
    void aPlugAndAnOrderWithAnEmojiWork() {
        gateway.awaitReady();
        try (Child seen = watchAll()) {
            publishOn("poolshift/control/pump/" + SWIMMER, "off");
            seen.awaitText("{\"topic\":\"poolshift/control/pump/").awaitText("there is no pump");

            seen.awaitText("zigbee2mqtt/Pool pump 🏊/set {\"state\":\"ON\"}");
            publishOn("zigbee2mqtt/Pool pump " + SWIMMER, "{\"state\":\"ON\"}");
            awaitState("pump/plug", "\"on\":true,\"online\":true");
        }
        assertThat(gateway.process().err()).containsOnlyOnce("Connected to the broker");
    }

    @Test
    @Order(2)
    void aStandByCommandsNothingAndThenTakesOverTheHoldsAndAnOrderThatNobodyAnswered() {
        RunningGateway second = prepare("second").start();
        second.process().awaitText("Another gateway is live");
        assertThat(fetch(second, "radio")).startsWith("5.03");
        broker.publish("poolshift/control/pump/serviced", "service");
        broker.publish("poolshift/control/pump/radio", "service");
        broker.publish("poolshift/control/limit", "5");
        awaitState("pump/radio", "\"mode\":\"service\"");
        awaitState("fleet", "\"limit_kw\":5");

        gateway.process().kill();
        gateway = second;
        try (Child seen = watchAll()) {
            broker.publish("poolshift/control/pump/paused", "off");

            assertHoldsAreKept(seen);
            seen.awaitText("control/pump/paused\",\"accepted\":true");
            assertThat(seen.out()).doesNotContain("control/pump/serviced\",\"accepted");
        }
    }

    @Test
    @Order(3)
    void aGatewayWithNoDataKeepsTheHoldsOfOneThatDiedAndAnswersAnOrderInItsElection() {
        awaitState("pump/paused", "\"mode\":\"off\"");
        gateway.process().kill();
        awaitState("online", "offline");
        // As a broker keeps it that went down with the gateway. The election then stays open for a while.
        broker.publishRetained("poolshift/state/online", "online");

        try (Child seen = watchAll()) {
            gateway = prepare("third").start();
            seen.awaitText("\"in_charge\":false");
            broker.publish("poolshift/control/pump/plug", "service");

            assertHoldsAreKept(seen);
            seen.awaitText("control/pump/plug\",\"accepted\":true");
        }
    }

    @Test
    @Order(4)
    void itsOwnStaleStateDoesNotBringBackAHoldAfterARestart() {
        awaitState("pump/plug", "\"mode\":\"service\"");
        String stale = broker.read("poolshift/state/pump/plug");
        broker.publish("poolshift/control/pump/plug", "auto");
        awaitState("pump/plug", "\"mode\":\"auto\"");
        gateway.process().kill();
        broker.publishRetained("poolshift/state/pump/plug", stale);

        gateway.start().awaitReady();

        awaitState("pump/plug", "\"mode\":\"auto\"");
        assertThat(gateway.process().err()).doesNotContain("Order from");
    }
}
