package poolshift.cli.analyse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import poolshift.testing.Cli;
import poolshift.testing.Shared;

class StudyCommandTest {
    @TempDir
    Path folder;

    /** The expected figures are from a separate implementation with other random fleets. */
    @ParameterizedTest
    @CsvSource({"solar_pv_mw, 308, 0.115, 0.26, 0.10, 0.125", "renewables_mw, 357, 0.14, 0.29, 0, 0"})
    void agreesWithAnIndependentRunOn2013(
            String column, int adequate, double edfShare, double edfShort, double llfShare, double llfShort) {
        Path caiso = Shared.file("data/caiso-hourly.csv");
        JsonNode study = Cli.run(
                        "study", "--generation", caiso, "--column", column, "--year", 2013, "--zone", "UTC", "--json")
                .json();

        int adequateDays = study.get("adequate_days").asInt();
        assertThat(study.get("days").asInt()).isEqualTo(365);
        assertThat(adequateDays).isCloseTo(adequate, within(8));
        assertThat(study.at("/policies/edp/exact_days").asInt()).isEqualTo(adequateDays);
        assertThat(study.at("/policies/edf/exact_days").asInt()).isZero();
        assertThat(study.at("/policies/edf/unfinished_share").asDouble()).isCloseTo(edfShare, within(0.01));
        assertThat(study.at("/policies/edf/mean_shortfall").asDouble()).isCloseTo(edfShort, within(0.01));
        assertThat(study.at("/policies/llf/unfinished_share").asDouble()).isCloseTo(llfShare, within(0.01));
        assertThat(study.at("/policies/llf/mean_shortfall").asDouble()).isCloseTo(llfShort, within(0.01));
    }

    @Test
    void showsProgressATableAndAFigureThatTheSeedDecides() throws Exception {
        Path svg = folder.resolve("study.svg");
        Path days = threeDaysAndADarkOne();

        Cli study = Cli.run("study", "--generation", days, "--zone", "UTC", "--svg", svg);

        assertThat(study.err()).contains("362 days of 2023", "studied 3 of 3 days");
        assertThat(study.out()).contains("Of 3 days").containsPattern("edp\\+ +3 +none");
        assertThat(DocumentBuilderFactory.newInstance()
                        .newDocumentBuilder()
                        .parse(svg.toFile())
                        .getDocumentElement()
                        .getTextContent())
                .contains("edp+: exact on 3 of 3 adequate days");
        assertThat(Cli.run("study", "--generation", days, "--zone", "UTC").out())
                .isEqualTo(study.out());
        assertThat(Cli.run("study", "--generation", days, "--zone", "UTC", "--seed", 2)
                        .out()
                        .lines()
                        .skip(1)
                        .toList())
                .isNotEqualTo(study.out().lines().skip(1).toList());
    }

    @Test
    void aYearThatTheFileLacksIsRefusedWithTheYearsItHas() throws IOException {
        Cli study = Cli.run("study", "--generation", threeDaysAndADarkOne(), "--zone", "UTC", "--year", 2020);
        assertThat(study.status()).isEqualTo(2);
        assertThat(study.err()).contains("no whole day with generation in 2020", "2023-06-01");
    }

    private Path threeDaysAndADarkOne() throws IOException {
        StringBuilder csv = new StringBuilder("date,hour,solar_mw\n");
        for (int hour = 0; hour < 96; hour++) {
            long mw = hour < 72 ? Math.max(0, Math.round(100 * Math.sin(Math.PI * (hour % 24 - 5) / 15))) : 0;
            csv.append("2023-06-0" + (1 + hour / 24) + "," + hour % 24 + "," + mw + "\n");
        }
        return Files.writeString(folder.resolve("days.csv"), csv);
    }
}
