package poolshift.cli.option;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import poolshift.cli.output.Output;
import poolshift.model.BadInput;
import poolshift.model.Profile;
import poolshift.testing.Cli;
import poolshift.testing.Provider;

class DayInputTest {
    private static final String ONE_PUMP = "id,power_kw,hours\na,1,8\n";

    @TempDir
    Path folder;

    private final StringWriter err = new StringWriter();

    @Command
    static final class Host {
        @Mixin
        DayInput input;

        @Mixin
        CalendarOptions calendar;

        @Mixin
        Output output;
    }

    private DayInput.Loaded load(String fleet, String forecast, String... more) throws IOException {
        List<String> args = new ArrayList<>(List.of(more));
        args.add("--fleet=" + Files.writeString(folder.resolve("fleet.csv"), fleet));
        args.add("--forecast=" + Files.writeString(folder.resolve("forecast.csv"), forecast));
        args.addAll(List.of("--zone=UTC", "--slot=60m"));
        Host host = new Host();
        new CommandLine(host).setErr(new PrintWriter(err)).parseArgs(args.toArray(String[]::new));
        return host.input.load(host.calendar, host.output);
    }

    private static String flat(int kw) {
        return "start,kw\n2024-06-21 00:00," + kw + "\n2024-06-21 12:00," + kw + "\n";
    }

    @Test
    void aFileAndAUrlAddUpAndWhatOneLeavesOutIsNamed() throws IOException {
        try (Provider provider = new Provider()) {
            Path headers = Files.writeString(folder.resolve("headers"), "X-Key: 12345");
            Profile target = load(
                            ONE_PUMP, flat(3), "--forecast=" + provider.url("/"), "--forecast-header-file=" + headers)
                    .target();

            assertThat(Arrays.copyOfRange(target.toKw(), 9, 13)).containsExactly(3, 4, 5, 3);
            assertThat(provider.calls).singleElement().asString().contains("[12345]");
            assertThat(err.toString()).containsPattern("127.0.0.1:\\d+ does not cover 22 of the 24 h");
        }
    }

    @Test
    void theFaultsOfBothFilesAreToldAtOnce() {
        assertThatThrownBy(() -> load("id,power_kw,hours\na,x,8\n", "start,kw\nsoon,1\n"))
                .isInstanceOf(BadInput.class)
                .hasMessageContainingAll("fleet.csv:2: ", "forecast.csv:2: ");
    }

    @Test
    void anEmptyFleetIsValid() throws IOException {
        assertThat(load("id,power_kw,hours\n", flat(1), "--fit").day().tasks()).isEmpty();
        assertThat(err.toString()).contains("has no pumps");
    }

    @Test
    void aForecastOfZerosIsValid() throws IOException {
        assertThat(load(ONE_PUMP, flat(0), "--fit").target()).isEqualTo(Profile.ofKw(new double[24]));
        assertThat(err.toString()).contains("nothing to follow");
    }

    @Test
    void aForecastInAnotherScaleSuggestsFit() throws IOException {
        assertThat(load(ONE_PUMP, flat(1000), "--fit").target().totalWattSlots())
                .isEqualTo(8000);
        assertThat(err.toString()).doesNotContain("--fit");
        assertThat(load(ONE_PUMP, flat(1000)).target().totalWattSlots()).isEqualTo(24_000_000);
        assertThat(err.toString()).contains("24000 kWh", "8 kWh", "--fit");
    }

    @Test
    void theDayIsTheFirstWithMoreThanADarkEveningAndItsGapsAreTold() throws IOException {
        assertThat(load(ONE_PUMP, "start,kw\n2024-06-20 21:00,0\n2024-06-21 06:00,1\n")
                        .day()
                        .date())
                .hasToString("2024-06-21");
        assertThat(err.toString()).contains("does not cover 9 of the 24 h of 2024-06-21");
    }

    @Test
    void theExampleFleetIsValidInput() throws IOException {
        String fleet = Cli.run("fleet", "--pumps", 16, "--devices", "all").out();
        assertThat(load(fleet, flat(5)).pumps().stream()
                        .map(pump -> pump.device().kind())
                        .distinct())
                .hasSize(8);
        assertThat(err.toString().lines()).allMatch(line -> line.matches("note: Read .*|.*wholly in the past.*"));
        assertThat(Cli.run("fleet", "--devices", "zwave").status()).isEqualTo(2);
    }
}
