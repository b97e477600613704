package poolshift.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import poolshift.testing.Child;
import poolshift.testing.Cli;
import poolshift.testing.Mosquitto;
import poolshift.testing.RunningGateway;

/**
 * The rows of docs/failures.md that concern pumps, sensors and messages. Mosquitto, the gateway and the simulator play
 * one day in which each pump meets another fault. The simulator's record and the gateway's log are then read.
 */
@Tag("interop")
class BadDayIT {
    private static final List<String> PUMPS =
            List.of("lossy", "jumbled", "away", "cut", "stubborn", "broken", "restless", "pressed", "dry", "tripped");

    private static final String SCENARIO =
            """
            start lose 25% for 2h on lossy
            start double 50% on jumbled
            start reorder 2m on jumbled
            start disobey for 10m on stubborn
            start disobey on broken
            start temperature 6
            start generation 10 for 1h
            10:30 disobey for 4h on restless
            10:30 partition for 3h on away
            10:30 power-cut for 30m on cut
            10:30 switch-off on pressed
            10:30 no-power for 1h on tripped
            11:00 dry on dry
            12:05 temperature -20 for 1m
            12:07 temperature 6
            17:00 temperature 3
            17:30 temperature 1 for 10m
            """;

    @TempDir
    static Path home;

    private static JsonNode report;
    private static String log;
    private static String openAtTheEnd;
    private static List<JsonNode> dryPumpsCommands;

    @BeforeAll
    static void playTheDay() throws IOException {
        Path fleet = Files.writeString(
                home.resolve("fleet.csv"),
                PUMPS.stream()
                        .map(id -> id + ",1,3,10:00,17:00\n")
                        .collect(Collectors.joining("", "id,power_kw,hours,from,until\n", "")));
        Path forecast = Files.writeString(
                home.resolve("sun.json"),
                "{\"start\":\"2024-06-21T10:00:00Z\",\"step_minutes\":60,\"kw\":[10,10,10,0,0,0,0,0,0,0]}");
        Path scenario = Files.writeString(home.resolve("bad-day.txt"), SCENARIO);
        try (Mosquitto broker = new Mosquitto().start()) {
            List<Object> bench = List.of(
                    List.of("--fleet", fleet, "--broker", broker.url(), "--zone", "UTC"),
                    List.of("--speed", 300, "--sim-clock", "2024-06-21T10:00:00Z"));
            try (RunningGateway gateway = new RunningGateway(home, bench, "--forecast", forecast);
                    Child commands = broker.watch("poolshift/pump/dry/command");
                    Child sim = Child.poolshift(
                            "sim", bench, "--scenario", scenario, "--until", "2024-06-21T19:30Z", "--json")) {
                sim.awaitText("Simulating");
                gateway.start().process().awaitText("away is offline");
                gateway.put("/api/pumps/restless/mode", "off");
                gateway.awaitAlert("running dry");
                assertThat(sim.awaitExit()).isZero();
                report = Cli.parse(sim.out());
                log = gateway.process().err();
                openAtTheEnd = gateway.get("/api/alerts").body();
                dryPumpsCommands = commands.out()
                        .lines()
                        .map(line -> Cli.parse(line.split(" ", 2)[1]))
                        .toList();
            }
        }
    }

    private static JsonNode pump(String id) {
        return report.path("pumps").path(PUMPS.indexOf(id));
    }

    private static JsonNode run(String id, int index) {
        return pump(id).path("runs").path(index);
    }

    private static LocalTime time(JsonNode run, String end) {
        return OffsetDateTime.parse(run.path(end).asText()).toLocalTime();
    }

    @ParameterizedTest
    @ValueSource(strings = {"lossy", "jumbled", "away", "cut", "stubborn", "pressed", "tripped"})
    void aPumpCatchesUpOnceItsFaultIsOver(String id) {
        // A fast clock turns a tenth of a second on the wire into half a minute.
        assertThat(pump(id).path("hours_done").asDouble()).as("%s", pump(id)).isBetween(2.85, 3.75);
    }

    @Test
    void doubledAndReorderedCommandsCycleNoMotor() {
        assertThat(pump("jumbled").path("runs"))
                .as("the day's run and the frost's")
                .hasSize(2);
    }

    @Test
    void aPumpOutOfReachRunsToTheEndOfItsLease() {
        assertThat(run("away", 0).path("stopped_by").asText()).isEqualTo("lease");
        assertThat(log).contains("offline of away");
    }

    @Test
    void aMotorRestsAfterAPowerCut() {
        assertThat(time(run("cut", 0), "until")).isBefore(LocalTime.of(10, 35));
        assertThat(time(run("cut", 1), "from")).isAfter(LocalTime.of(11, 0));
    }

    @Test
    void aPumpThatDoesNotStartOrStopIsNamed() {
        assertThat(log).contains("broken does not switch on", "restless answers, but does not switch off");
        assertThat(run("restless", 0).path("stopped_by").asText()).isEqualTo("lease");
    }

    @Test
    void aPersonsStopStandsForTwoHours() {
        assertThat(run("pressed", 0).path("stopped_by").asText()).isEqualTo("local");
        assertThat(time(run("pressed", 1), "from")).isAfter(LocalTime.of(12, 28));
    }

    @Test
    void aDryPumpIsStoppedForGoodWithNoFallbackRun() {
        assertThat(pump("dry").path("runs")).hasSize(1);
        assertThat(pump("dry").path("hours_dry").asDouble()).isBetween(0.01, 0.5);
        assertThat(openAtTheEnd).contains("dry was stopped as running dry");
        assertThat(dryPumpsCommands.get(0).path("fallback").isObject()).isTrue();
        assertThat(dryPumpsCommands
                        .get(dryPumpsCommands.size() - 1)
                        .path("fallback")
                        .isNull())
                .isTrue();
    }

    @Test
    void anOpenBreakerIsNamedUntilItCloses() {
        assertThat(log).contains("tripped reports 0 W with its relay closed");
        assertThat(openAtTheEnd).doesNotContain("relay closed");
    }

    @Test
    void aJumpOfTheThermometerStartsNoFrostAndItsSilenceEndsNone() {
        assertThat(log).contains("The temperature jumped from 6 to -20");
        assertThat(time(run("jumbled", 1), "from")).isAfter(LocalTime.of(17, 25));
        assertThat(run("jumbled", 1).path("stopped_by").isTextual()).isFalse();
        assertThat(openAtTheEnd).contains("Pumps run against frost until a warmer one does");
    }

    @Test
    void aSilentGenerationMeterIsNamed() {
        assertThat(log).contains("No generation has been measured");
    }
}
