package poolshift.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import poolshift.store.Samples;
import poolshift.testing.Child;
import poolshift.testing.Cli;
import poolshift.testing.Mosquitto;
import poolshift.testing.Programs;
import poolshift.testing.RunningGateway;

/** One data directory goes through each fault of the disk in turn, and the pump that is put in service stays there. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Tag("interop")
class StorageFaultsIT {
    /** Both must run from the gateway's start on. */
    private static final String FLEET =
            """
            id,power_kw,hours,from,until,min_off_minutes
            held,1,8,10:00,18:00,0
            free,1,8,10:00,18:00,0
            """;

    private static final String FORECAST = "start,kw\n2024-06-21T10:00Z,2\n2024-06-21T11:00Z,2\n";

    @TempDir
    static Path home;

    private static Path data;
    private static Path database;
    private static Path fleet;
    private static Path forecast;
    private static Mosquitto broker;
    private static Child seen;
    private static RunningGateway gateway;
    private static int seenBeforeStart;

    @BeforeAll
    static void prepare() throws IOException {
        Programs.find("prlimit");
        data = home.resolve("data");
        database = data.resolve("poolshift.db");
        fleet = Files.writeString(home.resolve("fleet.csv"), FLEET);
        forecast = Files.writeString(home.resolve("sun.csv"), FORECAST);
        broker = new Mosquitto().start();
        seen = broker.watch("poolshift/#");
        gateway = new RunningGateway(
                home,
                "--fleet",
                fleet,
                "--forecast",
                forecast,
                "--zone",
                "UTC",
                "--sim-clock",
                "2024-06-21T10:00:00Z",
                "--stagger",
                0);
    }

    @AfterAll
    static void stop() throws Exception {
        for (AutoCloseable process : new AutoCloseable[] {seen, gateway, broker}) {
            if (process != null) {
                process.close();
            }
        }
    }

    private static void killAndStart() {
        gateway.close();
        seenBeforeStart = seen.out().length();
        gateway.startUnder(Samples.unprivileged(), "--broker", broker.url());
        until(() -> gateway.get("/api/pumps").statusCode() == 200);
    }

    private static void until(Callable<Boolean> condition) {
        await().atMost(Child.PATIENCE).until(condition);
    }

    private static List<JsonNode> heard(String topic) {
        String lines = seen.out();
        return lines.substring(seenBeforeStart, Math.max(seenBeforeStart, lines.lastIndexOf('\n')))
                .lines()
                .filter(line -> line.startsWith("poolshift/" + topic + " "))
                .map(line -> Cli.parse(line.split(" ", 2)[1]))
                .toList();
    }

    /** Whether each command since the start was an ON. */
    private static List<Boolean> commands(String id) {
        return heard("pump/" + id + "/command").stream()
                .map(command -> command.path("on").asBoolean())
                .toList();
    }

    private static void assertOnlyTheFreePumpIsStarted() {
        until(() -> commands("free").contains(true) && !commands("held").isEmpty());
        assertThat(commands("held")).containsOnly(false);
    }

    private static String mode(String id) {
        return gateway.pump(id).path("mode").asText();
    }

    private static HttpResponse<String> order(String id, String mode) {
        return gateway.put("/api/pumps/" + id + "/mode", mode);
    }

    private static void limitFilesTo(String bytes) {
        Child.run("prlimit", "--pid", gateway.process().pid(), "--fsize=" + bytes + ":");
    }

    private static void assertRefusedWith(String reason) {
        try (Child second = Child.poolshift(
                "run",
                "--fleet",
                fleet,
                "--data",
                data,
                "--broker",
                broker.url(),
                "--http-port",
                Programs.freeTcpPort(),
                "--coap-port",
                Programs.freeUdpPort())) {
            assertThat(second.awaitExit()).isEqualTo(4);
            assertThat(second.err()).contains(reason);
        }
    }

    @Test
    @Order(1)
    void anOrderOnAFullDiskIsCarriedOutAndSaysThatItIsNotStoredAndIsStoredUnasked() {
        killAndStart();
        until(() -> commands("held").contains(true));
        assertThat(Cli.parse(order("free", "auto").body()).path("stored").asText())
                .isEqualTo("true");
        limitFilesTo("1");

        JsonNode answer = Cli.parse(order("held", "service").body());

        assertThat(answer.path("stored").asText()).isEqualTo("false");
        assertThat(answer.path("message").asText()).contains("held off for service", "not yet stored");
        until(() -> heard("control/result").contains(answer) && commands("held").contains(false));
        gateway.awaitAlert("Nothing can be saved");
        limitFilesTo("unlimited");
        gateway.awaitNoAlert("Nothing can be saved");
    }

    @Test
    @Order(2)
    void anOrderIsCarriedOutWhileAnotherProgramLocksTheDatabase() throws SQLException {
        try (Connection other = DriverManager.getConnection("jdbc:sqlite:" + database);
                Statement lock = other.createStatement()) {
            lock.execute("BEGIN IMMEDIATE");
            assertThat(order("free", "off").body()).contains("not yet stored");
            until(() -> commands("free").contains(false));
            gateway.awaitAlert("Nothing can be saved");
        }
        gateway.awaitNoAlert("Nothing can be saved");
        assertThat(order("free", "auto").body()).doesNotContain("not yet stored");
    }

    @Test
    @Order(3)
    void aSecondGatewayOnTheDirectoryIsRefused() {
        assertRefusedWith("Another gateway is using");
    }

    @Test
    @Order(4)
    void anUnreadableDatabaseStopsControlUntilItIsRead() throws IOException {
        gateway.close();
        Path log = data.resolve("poolshift.db-wal");
        byte[] logged = Files.readAllBytes(log);
        Child.run("chmod", "000", database);
        killAndStart();

        until(() -> heard("state/alerts").toString().contains("poolshift.db cannot be read"));
        assertThat(gateway.get("/q/health/ready").body()).contains("DOWN", "control is lost");
        assertThat(gateway.get("/q/health/live").statusCode()).isEqualTo(200);
        assertThat(order("held", "on").statusCode()).isEqualTo(503);
        until(() -> heard("control/result").toString().contains("takes no order"));
        assertThat(commands("held")).isEmpty();
        assertThat(commands("free")).isEmpty();
        assertThat(log).hasBinaryContent(logged);

        Child.run("chmod", "600", database);
        assertOnlyTheFreePumpIsStarted();
        gateway.awaitReady();
        until(() -> !gateway.alerts("cannot be read") && mode("held").equals("service"));
    }

    @Test
    @Order(5)
    void aDeletedDirectoryIsWrittenAgainUnasked() throws IOException {
        // In one move, so that the gateway cannot write into what is being deleted.
        Child.run("rm", "-r", Files.move(data, home.resolve("deleted")));

        until(() -> Files.exists(database) && Files.exists(data.resolve("last-good-fleet.csv")));
        // It is answered after the step that is writing.
        assertThat(order("nobody", "auto").statusCode()).isEqualTo(404);
    }

    @Test
    @Order(6)
    void refusedFilesAtARestartAreOnlyAlertsWhichCloseWhenTheyAreMended() throws IOException {
        gateway.close();
        Files.delete(fleet);
        Files.writeString(forecast, "<html><body>502 Bad Gateway</body></html>");
        try {
            killAndStart();
            assertOnlyTheFreePumpIsStarted();
            until(() -> gateway.alerts("The fleet file was refused") && gateway.alerts("A forecast was refused"));
            assertThat(gateway.alerts("No forecast covers")).isFalse();
        } finally {
            Files.writeString(fleet, FLEET);
            Files.writeString(forecast, FORECAST);
        }
        gateway.awaitNoAlert("was refused");
    }

    @Test
    @Order(7)
    void theEmbeddedBrokerStartsAndHoldsAreReadWhenNothingCanBeWritten() throws IOException {
        gateway.close();
        Path temporary = Files.createDirectory(home.resolve("tmp"));
        Child.run("chmod", "-R", "a-w", data, temporary);
        List<String> wrapper = new ArrayList<>(Samples.unprivileged());
        wrapper.addAll(List.of("env", "JAVA_OPTS=-Djava.io.tmpdir=" + temporary));
        try {
            gateway.startUnder(wrapper, "--mqtt-port", Programs.freeTcpPort()).awaitReady();
            gateway.awaitAlert("Nothing can be saved");
            assertThat(mode("held")).isEqualTo("service");
        } finally {
            Child.run("chmod", "-R", "u+w", data, temporary);
        }
        gateway.awaitNoAlert("Nothing can be saved");
        assertThat(gateway.process().stop()).isZero();
    }

    @Test
    @Order(8)
    void pumpsWhoseRowsAreDamagedWaitInServiceForTheOperator() throws Exception {
        gateway.close();
        Samples.overwrite(data, "pump");
        killAndStart();

        gateway.awaitAlert("set aside as " + data.resolve("damaged-1.db"));
        assertThat(List.of(mode("held"), mode("free"))).containsOnly("service");
        order("free", "auto");
        assertOnlyTheFreePumpIsStarted();
        Files.delete(data.resolve("damaged-1.db"));
        gateway.awaitNoAlert("set aside");
    }

    @Test
    @Order(9)
    void aNewerSchemaIsRefusedUntouched() throws Exception {
        gateway.close();
        Samples.sql(data, "PRAGMA user_version = 99");
        byte[] before = Files.readAllBytes(database);

        assertRefusedWith("written by a newer Poolshift");
        assertThat(database).hasBinaryContent(before);
    }
}
