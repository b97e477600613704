package poolshift.cli.analyse;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import poolshift.testing.Cli;
import poolshift.testing.Shared;

/** Days whose least mismatch was found by a linear programme. The three shaped from CAISO's data lie outside. */
class KnownAnswersTest {

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
            edp-misses     | 0     | 2     | 1   | 1   | []    | adequate
            battery-misses | 2     | 2     | 1   | 1   | []    | inadequate
            paper-summer   | 0     | 0     | 12  | 5   | []    | adequate
            paper-winter   | 44    | 44    | 34  | 30  | []    | inadequate
            mixed-cloudy   | 145.2 | 145.2 | 193 | 306 | [1,2] | inadequate
            """)
    void givesEveryKnownAnswer(
            String name, double leastKwh, double edpKwh, int edf, int llf, String broken, String verdict) {
        JsonNode edp = run(name, "plan", "--policy", "edp").json();
        assertThat(edp.get("mismatch_kwh").asDouble()).isEqualTo(edpKwh);
        assertThat(edp.get("lower_bound_kwh").asDouble()).isEqualTo(leastKwh);
        assertThat(edp.get("unfinished")).isEmpty();
        assertThat(run(name, "plan", "--policy", "edf").json().get("unfinished"))
                .hasSize(edf);
        assertThat(run(name, "plan", "--policy", "llf").json().get("unfinished"))
                .hasSize(llf);

        Cli check = run(name, "check");
        assertThat(check.status()).isEqualTo(verdict.equals("adequate") ? 0 : 1);
        assertThat(check.json().get("verdict").asText()).isEqualTo(verdict);
        assertThat(check.json().get("broken_conditions")).hasToString(broken);
        assertThat(check.json().get("mismatch_kwh").asDouble()).isEqualTo(leastKwh);
        if (!name.startsWith("mixed")) {
            assertThat(run(name, "plan").json().get("mismatch_kwh").asDouble()).isEqualTo(leastKwh);
        }
    }

    @Test
    void theoremTwoAndTheCertificateSeeWhatTheBatteryMisses() {
        JsonNode check = run("battery-misses", "check").json();
        assertThat(check.get("majorization")).hasToString("false");
        assertThat(check.get("certificate"))
                .isEqualTo(
                        Cli.parse(
                                """
                {"kind": "surplus", "slots": [1, 3], "offered_kwh": 7, "limit_kwh": 6, "sentence":
                "From 01:00 to 02:00 and 03:00 to 04:00 you offer 7 kWh, and these pumps can take at most 6 kWh then."}
                """));
    }

    @Test
    void edpPlusStartsPumpsLessOftenThanEdp() {
        assertThat(mean(starts(run("paper-summer", "plan", "--policy", "edp")))).isEqualTo(1.44);
        assertThat(mean(starts(run("paper-summer", "plan")))).isLessThanOrEqualTo(1.25);
    }

    @Test
    void edpPlusKeepsTheLimitsUnderBrokenCloudWithinOnePercent() {
        assertThat(starts(run("mixed-cloudy", "plan", "--policy", "edp")).stream()
                        .max(Long::compare))
                .contains(16L);

        Cli plan = run("mixed-cloudy", "plan");
        assertThat(starts(plan)).hasSize(1000).allMatch(starts -> starts <= 3);
        assertThat(plan.json().get("pumps").findValuesAsText("on"))
                .noneMatch(row -> row.matches("(.*0)?1{1,3}(0.*)?|.*101.*"));
        assertThat(plan.json().get("unfinished")).isEmpty();
        assertThat(plan.json().get("mismatch_kwh").asDouble()).isBetween(145.2, 145.2 + 0.01 * 8282);
    }

    private static List<Long> starts(Cli plan) {
        return plan.json().get("pumps").findValuesAsText("on").stream()
                .map(row ->
                        Stream.of(row.split("0+")).filter(run -> !run.isEmpty()).count())
                .toList();
    }

    private static double mean(List<Long> counts) {
        return counts.stream().mapToLong(count -> count).average().orElseThrow();
    }

    private static Cli run(String name, Object... command) {
        Path folder =
                name.endsWith("misses") ? Path.of("src/test/resources/cases", name) : Shared.file("cases/" + name);
        Stream<Object> files =
                Stream.of("--fleet", folder.resolve("fleet.csv"), "--forecast", folder.resolve("forecast.csv"));
        Stream<Object> rest = Stream.of("--slot", name.startsWith("mixed") ? "15m" : "60m", "--zone", "UTC", "--json");
        return Cli.run(
                Stream.concat(Stream.of(command), Stream.concat(files, rest)).toArray());
    }
}
