package poolshift.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static poolshift.deploy.ShippedBroker.messages;
import static poolshift.deploy.ShippedBroker.secretOf;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import poolshift.testing.Child;
import poolshift.testing.Cli;
import poolshift.testing.Provider;

/** Two sites and a central broker, all on the shipped settings. North's gateway logs in by certificate. */
@Tag("interop")
class BridgeIT {
    private static final Running RUNNING = new Running();

    @TempDir
    static Path home;

    private static ShippedBroker central;
    private static ShippedBroker north;
    private static ShippedBroker south;
    private static Child wrongName;
    private static Child wrongPassword;

    @BeforeAll
    static void start() throws IOException {
        Authority authority = Authority.create(home, "north", "south", "gateway");
        List<String> users = List.of("gateway", "dashboard", "forecaster", "north");
        central = RUNNING.add(new ShippedBroker(home, authority, "central.acl", users, ""));
        north = RUNNING.add(new ShippedBroker(home, authority, "poolshift.acl", users, central.bridgeFrom("north")));
        south = RUNNING.add(new ShippedBroker(home, authority, "poolshift.acl", users, central.bridgeFrom("south")));

        gateway(
                "north",
                "localhost:" + north.certificatePort,
                "",
                "--mqtt-cert",
                "gateway.crt",
                "--mqtt-key",
                "gateway.key");
        gateway("south", "localhost:" + south.localPort, secretOf("gateway"), "--mqtt-user", "gateway");
        wrongName = gateway("name", "127.0.0.1:" + south.localPort, secretOf("gateway"), "--mqtt-user", "gateway");
        wrongPassword =
                gateway("password", "localhost:" + south.localPort, secretOf("wrong"), "--mqtt-user", "gateway");
    }

    /** With one pump, named after it. */
    private static Child gateway(String name, String broker, String password, String... login) throws IOException {
        Path fleet = Files.writeString(home.resolve(name + ".csv"), "id,power_kw,hours\n" + name + "-pool,1,8\n");
        return RUNNING.add(Unpacked.poolshift(
                home,
                Map.of("POOLSHIFT_MQTT_PASSWORD", password),
                List.of("run", "--fleet", fleet, "--data", name, "--http-port", 0, "--coap-port", 0),
                List.of("--broker", "ssl://" + broker, "--mqtt-ca", "ca.crt", List.of(login))));
    }

    @AfterAll
    static void stop() throws Exception {
        RUNNING.end();
    }

    @Test
    void theCentreSeesEachSiteUnderItsOwnNameAndSendsItForecasts() {
        try (Child centre = central.watch("dashboard", "#");
                Child southern = south.watch("gateway", "poolshift/#")) {
            for (String site : List.of("north", "south")) {
                centre.awaitText("sites/" + site + "/bridge 1")
                        .awaitText("sites/" + site + "/state/online online")
                        .awaitText("sites/" + site + "/state/pump/" + site + "-pool");
            }
            assertThat(central.publish(
                            "forecaster",
                            "sites/north/forecast",
                            "-m",
                            "start,kw\n2024-06-21T10:00Z,1\n2024-06-21T11:00Z,2"))
                    .isTrue();
            assertThat(Cli.parse(central.read("forecaster", "sites/north/state/forecast"))
                            .path("accepted")
                            .asBoolean())
                    .isTrue();

            assertThat(central.publish("forecaster", "sites/north/forecast/west", "-m", Provider.FORECAST))
                    .isTrue();
            centre.awaitText("poolshift/forecast/west covers");

            // A command is published before this state, so it would have crossed by the time that the state has.
            assertThat(south.publish("gateway", "poolshift/pump/south-pool/command", "-m", "{}"))
                    .isTrue();
            assertThat(south.publish("gateway", "poolshift/state/mark", "-m", "last"))
                    .isTrue();
            centre.awaitText("sites/south/state/mark");
            southern.awaitText("poolshift/state/mark");
            assertThat(messages(centre))
                    .allMatch(line -> line.matches("sites/(north|south)/(state/|bridge |forecast[ /]).*"));
            assertThat(messages(southern))
                    .noneMatch(line -> line.contains("north") || line.startsWith("poolshift/forecast"));
            assertThat(central.publish("north", "sites/south/state/online", "-m", "offline"))
                    .isFalse();
        }
    }

    @Test
    void aGatewayRefusesABrokerUnderAnotherName() {
        assertThat(wrongName.awaitText("failed the TLS check").err())
                .contains("127.0.0.1 found")
                .doesNotContain("Connected to");
    }

    @Test
    void aGatewayWithAWrongPasswordSaysSoWithoutShowingIt() {
        assertThat(wrongPassword.awaitText("refused the credentials").err()).doesNotContain("Connected to", "sesame");
    }
}
