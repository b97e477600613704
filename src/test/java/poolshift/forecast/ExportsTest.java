package poolshift.forecast;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import picocli.CommandLine;
import poolshift.cli.option.ForecastOptions;
import poolshift.model.Forecast;
import poolshift.testing.Cli;
import poolshift.testing.Shared;

/** Real exports, with readings that were worked out apart from this reader. */
class ExportsTest {
    private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|\\S+");

    static final class Options {
        @CommandLine.Mixin
        ForecastOptions forecast = new ForecastOptions();

        @CommandLine.Option(names = "--zone")
        ZoneId zone = ZoneOffset.UTC;

        @CommandLine.Option(names = "--date")
        LocalDate date;

        static ForecastReader reader(String line) {
            String[] words = WORD.matcher(line)
                    .results()
                    .map(word -> word.group(word.group(1) == null ? 0 : 1))
                    .toArray(String[]::new);
            Options options = CommandLine.populateCommand(new Options(), words);
            return options.forecast.readerOn(options.date, options.zone, false);
        }
    }

    @TestFactory
    Stream<DynamicTest> eachGivesItsKnownReadingHoweverItIsSaved() throws IOException {
        return CSVParser.parse(Files.readString(Shared.file("cases/exports.csv")), CSVFormat.DEFAULT).stream()
                .skip(1)
                .filter(row -> !row.get(2).isEmpty())
                .map(row -> DynamicTest.dynamicTest(row.get(0), () -> {
                    byte[] content = Files.readAllBytes(Shared.file("data/exports/" + row.get(0)));
                    for (byte[] saved : savings(row.get(0), content)) {
                        Forecast forecast =
                                Options.reader(row.get(1)).read(saved, "f").forecast();
                        assertThat(forecast.start())
                                .isEqualTo(OffsetDateTime.parse(row.get(2)).toInstant());
                        assertThat(forecast.periods())
                                .hasSize(Integer.parseInt(row.get(4)))
                                .allMatch(period ->
                                        period.endMs() - period.startMs() == 60_000 * Long.parseLong(row.get(3)));
                        assertThat(forecast.peakKw()).isCloseTo(Double.parseDouble(row.get(5)), withinPercentage(0.2));
                        assertThat(forecast.energyKwh())
                                .isCloseTo(Double.parseDouble(row.get(6)), withinPercentage(0.2));
                    }
                }));
    }

    /** As it came, as Windows saves it, and as a German spreadsheet does. */
    private static List<byte[]> savings(String name, byte[] content) throws IOException {
        if (name.endsWith(".zip")) {
            return List.of(content);
        }
        String text = new String(content, UTF_8).replace("\uFEFF", "");
        byte[] windows = ("\uFEFF" + text.replaceAll("\r?\n", "\r\n")).getBytes(StandardCharsets.UTF_16LE);
        if (name.endsWith(".json")) {
            return List.of(content, windows);
        }
        List<CSVRecord> rows = CSVParser.parse(text, CSVFormat.RFC4180).getRecords();
        int width = rows.stream().mapToInt(CSVRecord::size).max().orElseThrow();
        String german = rows.stream()
                .map(row -> row.stream()
                                .map(cell -> cell.replaceAll("^(-?\\d+)\\.(\\d+)$", "$1,$20"))
                                .collect(Collectors.joining(";"))
                        + ";".repeat(width - row.size()))
                .collect(Collectors.joining("\r\n"));
        return List.of(content, windows, german.getBytes(Charset.forName("windows-1252")));
    }

    @Test
    void aTemperatureIsNoShapeToFollow() {
        Path file = Shared.file("data/exports/open-meteo-temperature-only.csv");
        Cli plan = Cli.run("plan", "--fleet", "config/fleet.csv", "--forecast", file, "--fit", "--date", "2026-03-28");
        assertThat(plan.status()).isEqualTo(2);
        assertThat(plan.err()).contains("only 'temperature_2m (°C)'", "hourly=shortwave_radiation");
    }
}
