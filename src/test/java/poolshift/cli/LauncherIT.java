package poolshift.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import poolshift.testing.Child;
import poolshift.testing.Cli;
import poolshift.testing.Programs;

class LauncherIT {
    private static final Path LAUNCHER = Path.of("poolshift").toAbsolutePath();

    @TempDir
    Path elsewhere;

    @Test
    void worksThroughALinkFromAnyDirectory() throws IOException {
        Files.createSymbolicLink(elsewhere.resolve("link"), elsewhere.relativize(LAUNCHER));

        assertThat(Child.run("sh", "-c", "cd \"$0\" && ./link --version", elsewhere))
                .startsWith("poolshift ");
    }

    @Test
    void aMissingJavaGetsOneSentence() {
        try (Child launcher = Child.startWith(Map.of("JAVA_HOME", elsewhere.toString()), LAUNCHER, "--version")) {
            assertThat(launcher.awaitExit()).isEqualTo(4);
            assertThat(launcher.err()).hasLineCount(1).startsWith("Poolshift needs Java 17 or later");
        }
    }

    @Test
    void aVariableStandsForAnOption() {
        try (Child run = Child.startWith(Map.of("POOLSHIFT_FLEET", "absent.csv"), LAUNCHER, "run")) {
            assertThat(run.awaitExit()).isEqualTo(2);
            assertThat(run.err()).contains("absent.csv");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"check", "run"})
    void runningOutOfHeapGetsOneLineAndStatus4(String command) throws IOException {
        Path fleet = Files.write(
                elsewhere.resolve("fleet.csv"),
                IntStream.range(0, 200_000)
                        .mapToObj(i -> i == 0 ? "id,power_kw,hours" : "p" + i + ",1,8")
                        .toList());
        try (Child child = Child.startWith(
                Map.of("JAVA_OPTS", "-Xmx20m"), LAUNCHER, command, "--fleet", fleet, "--forecast", "absent.csv")) {
            assertThat(child.awaitExit()).isEqualTo(4);
            assertThat(child.out() + child.err()).hasLineCount(1).startsWith("Poolshift ran out of memory");
        }
    }

    @Test
    void theDemoRunsADayWithNothingButJavaAndLeavesNothingBehind() throws IOException {
        String ports = "--http-port %d --mqtt-port %d --coap-port %d"
                .formatted(Programs.freeTcpPort(), Programs.freeTcpPort(), Programs.freeUdpPort());
        String demo = "cd \"$0\" && exec \"$1\" demo --exit --json --pumps 30 --slot 60m --speed 4800 " + ports;

        JsonNode report = Cli.parse(Child.run("sh", "-c", demo, elsewhere, LAUNCHER));

        assertThat(report.path("completed").asInt()).isEqualTo(30);
        // What is shed is missing in the evening, and too much at another time.
        assertThat(report.path("mismatch_kwh").asDouble(1e9)
                        - 2 * report.at("/event/shed_kwh").asDouble())
                .isLessThan(0.15 * report.path("energy_kwh").asDouble());
        assertThat(report.at("/event/state").asText()).isEqualTo("done");
        assertThat(report.at("/event/shed_kwh").asDouble())
                .isGreaterThan(report.at("/event/load_kwh").asDouble());
        assertThat(report.at("/event/pumps_short").asInt(-1)).isZero();
        assertThat(elsewhere).isEmptyDirectory();
    }
}
