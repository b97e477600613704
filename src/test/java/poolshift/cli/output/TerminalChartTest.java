package poolshift.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import poolshift.model.Horizon;
import poolshift.model.Profile;

class TerminalChartTest {
    private static Horizon horizon(int slots, int minutes) {
        return new Horizon(Instant.EPOCH, Duration.ofMinutes(minutes), slots, ZoneOffset.UTC);
    }

    @Test
    void shadesWhereLoadAndTargetDiffer() {
        String chart = TerminalChart.of(horizon(3, 60), Profile.ofKw(10, 10, 5), Profile.ofKw(10, 5, 10));
        assertThat(chart.lines())
                .contains("    10 ┤" + "█".repeat(24) + "░".repeat(24) + "▒".repeat(24), "     2 ┤" + "█".repeat(72));
    }

    @ParameterizedTest
    @CsvSource({"24,60,0", "92,15,0.0004", "25,60,0.123", "576,5,9999", "120,15,12345678", "96,15,1e12"})
    void staysWithinEightyColumnsAtAnyScale(int slots, int minutes, double kw) {
        double[] flat = new double[slots];
        Arrays.fill(flat, kw);
        assertThat(TerminalChart.of(horizon(slots, minutes), flat).lines())
                .hasSizeBetween(5, 13)
                .allMatch(line -> line.length() <= 80)
                .last()
                .asString()
                .contains("00:00", "12:00");
    }
}
