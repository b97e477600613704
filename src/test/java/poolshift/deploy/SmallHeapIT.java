package poolshift.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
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
import poolshift.testing.Provider;

/** A gateway with 128 MB of heap, behind a Mosquitto that caps nothing. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class SmallHeapIT {
    private static final int COAP_PORT = Programs.freeUdpPort();
    private static final Running RUNNING = new Running();

    @TempDir
    static Path home;

    private static Mosquitto broker;
    private static Child gateway;

    @BeforeAll
    static void startOnAHugeRetainedForecast() throws IOException {
        broker = RUNNING.add(new Mosquitto("max_queued_messages 100000").start());
        try (RandomAccessFile huge = new RandomAccessFile(home.resolve("huge").toFile(), "rw")) {
            huge.setLength(150 << 20);
        }
        Child.run(publisher("forecast"), "-r", "-f", home.resolve("huge"));
        Path fleet = Files.writeString(
                home.resolve("fleet.csv"), "id,power_kw,hours,device\nquiet,1,0,mqtt\nloud,1,0,mqtt\nradio,1,0,coap\n");
        gateway = RUNNING.add(Unpacked.poolshift(
                home,
                Map.of("JAVA_OPTS", "-Xmx128m"),
                List.of(
                        "run",
                        "--fleet",
                        fleet,
                        "--forecast",
                        Files.writeString(home.resolve("east.csv"), sunFromNow(1, 2)),
                        "--forecast",
                        Files.writeString(home.resolve("west.csv"), sunFromNow(2, 2)),
                        // A forecast that comes in the second half of an interval changes only the next.
                        "--sim-clock",
                        Instant.now().truncatedTo(ChronoUnit.HOURS),
                        "--broker",
                        broker.url(),
                        "--http-port",
                        0,
                        "--coap-port",
                        COAP_PORT)));
        gateway.awaitText("Connected to");
        assertThat(broker.read("poolshift/state/online")).isEqualTo("online");
    }

    @AfterEach
    void itHasKeptItsFirstConnection() {
        assertThat(gateway.err()).containsOnlyOnce("Connected to").doesNotContain("dropped the connection", "Error");
    }

    @AfterAll
    static void stop() throws Exception {
        RUNNING.end();
    }

    private static List<Object> publisher(String topic) {
        return List.of(
                Programs.find("mosquitto_pub"),
                "-h",
                "127.0.0.1",
                "-p",
                broker.port(),
                "-q",
                1,
                "-t",
                "poolshift/" + topic);
    }

    private static Path file(String content) throws IOException {
        return Files.writeString(Files.createTempFile(home, "payload", ""), content);
    }

    /** Rows of a day each, the first of which began an hour ago. */
    private static String sunFromNow(int kw, int days) {
        Instant start = Instant.now().truncatedTo(ChronoUnit.HOURS).minusSeconds(3600);
        return IntStream.range(0, days)
                .mapToObj(day -> start.plus(Duration.ofDays(day)) + "," + kw + "\n")
                .collect(Collectors.joining("", "start,kw\n", ""));
    }

    private static void awaitTargetKw(double kw) {
        await().atMost(Child.PATIENCE)
                .until(
                        () -> Cli.parse(broker.read("poolshift/state/fleet"))
                                .path("target_kw")
                                .asDouble(),
                        now -> now == kw);
    }

    private static String coapPut(String path, String content) throws IOException {
        return coap("put", path, content);
    }

    private static String coap(String method, String path, String content) throws IOException {
        try (Child client = Child.start(
                Programs.find("coap-client-notls"),
                "-m",
                method,
                "-b",
                1024,
                "-f",
                file(content),
                "coap://127.0.0.1:" + COAP_PORT + path)) {
            client.awaitExit();
            return client.out() + client.err();
        }
    }

    private static JsonNode quietPump() {
        return Cli.parse(broker.read("poolshift/state/pump/quiet"));
    }

    @Test
    void theRetainedForecastIsRefusedOnce() {
        assertThat(gateway.awaitText("larger than 4 MB")
                        .err()
                        .lines()
                        .filter(line -> line.contains("Refused") && line.contains("4 MB")))
                .hasSize(1);
    }

    @Test
    void mqttRefusesWhatIsTooLargeOrTooDeep() throws IOException {
        broker.publishFile("poolshift/pump/loud/status", file(" ".repeat(10 << 20)));
        gateway.awaitText("loud/status: the message is larger than 64 KB");
        broker.publishFile("poolshift/pump/loud/status", file("{\"on\":" + "[".repeat(60_000)));
        gateway.awaitText("loud/status: the JSON is nested more than 32 deep");

        for (String deep : List.of("{\"a\":".repeat(800_000), "<a>".repeat(1_300_000))) {
            long before = refusedForDepth();
            broker.publishFile("poolshift/forecast", file(deep));
            await().atMost(Child.PATIENCE).until(() -> refusedForDepth() > before);
        }
    }

    private static long refusedForDepth() {
        return gateway.err()
                .lines()
                .filter(line -> line.matches(".*Refused poolshift/forecast.*\\b32\\b.*"))
                .count();
    }

    @Test
    void coapRefusesWhatIsTooLargeOrTooDeep() throws IOException {
        assertThat(coapPut("/pumps/radio/status", " ".repeat(3000))).contains("4.13");
        assertThat(coapPut("/forecast", " ".repeat(5 << 20))).contains("4.13");
        assertThat(coapPut("/pumps/radio/status", "{\"on\":" + "[".repeat(1500)))
                .contains("4.00", "32 deep");
        assertThat(coapPut("/forecast", "{\"a\":".repeat(20_000))).contains("4.00", "32");
    }

    @Test
    void filesTopicsAndResourcesAddUpAndEachEndsByItself() throws IOException {
        broker.publishFile("poolshift/forecast/barn", file(sunFromNow(10, 2)));
        assertThat(coapPut("/forecast/shed", sunFromNow(20, 200))).isBlank();
        awaitTargetKw(33);
        assertThat(coapPut("/forecast/shed", Provider.FORECAST)).contains("wholly in the past");
        assertThat(coapPut("/forecast/a/b", Provider.FORECAST)).contains("4.00", "source must be");

        Child.run(publisher("forecast/barn"), "-n");
        assertThat(coap("delete", "/forecast/shed", " ")).isBlank();
        awaitTargetKw(3);
    }

    @Test
    void aWatchedForecastThatGrowsTooLargeIsRefusedAndTheLastGoodOneStays() throws IOException {
        Files.move(
                file("start,kw\n" + "2024-06-21T10:00Z,1\n".repeat(2_000_000)),
                home.resolve("east.csv"),
                StandardCopyOption.REPLACE_EXISTING);

        gateway.awaitText("east.csv: is too large");
        awaitTargetKw(3);
    }

    /** Last, since a flood uses up the log's lines for refusals. */
    @Test
    @Order(Integer.MAX_VALUE)
    void whileOnePumpFloodsAnotherIsStartedAndACleanStopLeavesItOnItsLease() {
        try (Child commands = broker.watch("poolshift/pump/quiet/command")) {
            try (Child flood =
                    Child.start(publisher("pump/loud/status"), "-m", "{\"on\":false}", "--repeat", 3_000_000)) {
                gateway.awaitText("loud/status: more than 200 messages a second");
                broker.publish("poolshift/control/pump/quiet", "on");
                JsonNode on = last(commands.awaitText("\"on\":true"));
                broker.publish("poolshift/pump/quiet/status", "{\"on\":true,\"seq\":" + on.path("seq") + "}");
                await().atMost(Child.PATIENCE)
                        .until(() -> quietPump().path("on").asBoolean());

                assertThat(flood.isAlive())
                        .as("the flood outlasts the round trip")
                        .isTrue();
            }

            assertThat(gateway.stop()).isZero();
            assertThat(broker.read("poolshift/state/online")).isEqualTo("offline");
            assertThat(last(commands).path("on").asBoolean()).isTrue();
            assertThat(last(commands).path("lease_s").asInt()).isGreaterThan(7000);
        }
    }

    private static JsonNode last(Child watcher) {
        return Cli.parse(watcher.out().substring(watcher.out().lastIndexOf("/command ") + "/command ".length()));
    }
}
