package poolshift.cli.analyse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import poolshift.testing.Cli;
import poolshift.testing.Shared;

class ReplayCommandTest {
    @TempDir
    Path directory;

    private Path fleet;
    private Path history;

    /** One pump of 2 kW for an hour. The sun is forecast for 09:00, and comes at 15:00 with 3 kW. */
    @BeforeEach
    void writeADay() throws IOException {
        fleet = Files.writeString(directory.resolve("fleet.csv"), "id,power_kw,hours\na,2,1\n");
        StringBuilder rows = new StringBuilder("start,day_ahead_kw,intraday_kw,actual_kw\n");
        for (int hour = 0; hour < 24; hour++) {
            String actual = hour == 15 ? "3" : hour == 2 ? "" : hour < 5 ? "-0.4" : "0";
            rows.append(
                    "2024-06-21T%02d:00:00Z,%d,%d,%s%n".formatted(hour, hour == 9 ? 2 : 0, hour == 15 ? 2 : 0, actual));
        }
        history = Files.writeString(directory.resolve("history.csv"), rows);
    }

    private Cli replay(String options) {
        List<Object> words = new ArrayList<>(List.of("replay", "--fleet", fleet, "--history", history, "--slot", "1h"));
        words.addAll(List.of(options.split(" ")));
        return Cli.run(words.toArray());
    }

    @Test
    void aDayThatCanBeWorkedOutByHand() {
        Cli run = replay("--zone UTC --json --price-up 10 --price-down 1 --price-peak-up 100 --price-peak-down 1000");
        assertThat(run.err()).contains("for lack of a measurement: 1 interval");
        JsonNode dayAhead = run.json().at("/strategies/day_ahead");
        assertThat(dayAhead.get("rms_kw").asDouble()).isCloseTo(Math.sqrt((4 + 9) / 23.0), within(1e-6));
        assertThat(dayAhead.get("mismatch_kwh").asDouble()).isEqualTo(5);
        assertThat(dayAhead.get("reserve_up_kwh").asDouble()).isEqualTo(2);
        assertThat(dayAhead.get("peak_down_kw").asDouble()).isEqualTo(3);
        assertThat(dayAhead.get("starts").asInt()).isEqualTo(1);
        assertThat(dayAhead.get("cost").asDouble()).isEqualTo(20 + 3 + 200 + 3000);
        assertThat(run.json().at("/strategies/live")).isEqualTo(dayAhead);
        assertThat(run.json().at("/strategies/hindsight/mismatch_kwh").asDouble())
                .isEqualTo(1);
    }

    @Test
    void theTableTakesAnotherForecastColumn() {
        assertThat(replay("--zone UTC --column intraday").out())
                .containsPattern("Mismatch, kWh +5 +1 +1 +1")
                .contains("Negative values count as 0 kW");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--from 2024-06-22 --to 2024-06-21 | is after --to",
                "--from 2025-01-01 | runs from 2024-06-21 to 2024-06-21",
                "--policy llf | replay takes edp+ or edp",
                "--price-up NaN | --price-up must be a number",
                "--actual-column meter | there is no column 'meter'",
            })
    void badUsageIsExplained(String options, String cause) {
        Cli run = replay("--zone UTC " + options);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(cause);
    }

    @Test
    void liveCloses70PercentOfTheGapInCaliforniaIn2022() {
        fleet = Shared.file("cases/paper-summer/fleet.csv");
        history = Shared.file("data/caiso-forecast-and-actual.csv");
        JsonNode result = replay("--zone America/Los_Angeles --fit --from 2022-01-01 --to 2022-12-31 --json")
                .json();
        double dayAhead = result.at("/strategies/day_ahead/rms_kw").asDouble();
        double live = result.at("/strategies/live/rms_kw").asDouble();
        double hindsight = result.at("/strategies/hindsight/rms_kw").asDouble();
        assertThat(result.get("days").asInt()).isEqualTo(365);
        assertThat((dayAhead - live) / (dayAhead - hindsight)).isBetween(0.70, 1.0);
        assertThat(result.findValuesAsText("short_pump_days")).containsExactly("0", "0", "0", "0");
    }
}
