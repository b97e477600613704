package poolshift.cli.analyse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import poolshift.testing.Cli;
import poolshift.testing.Shared;

class ForecastCommandTest {
    @TempDir
    Path folder;

    @TestFactory
    Stream<DynamicTest> everySourceGivesItsKnownReading() throws IOException {
        String cases = Files.readString(Shared.file("cases/formats.csv"));
        return CSVParser.parse(cases, CSVFormat.DEFAULT).stream()
                .skip(1)
                .map(row -> DynamicTest.dynamicTest(
                        row.get(0),
                        () -> readsRightly(
                                row.get(0),
                                row.get(1),
                                row.get(2),
                                row.get(3),
                                Integer.parseInt(row.get(4)),
                                Double.parseDouble(row.get(5)),
                                Double.parseDouble(row.get(6)))));
    }

    /** These figures are plain sums over the files' cells. */
    @ParameterizedTest
    @CsvSource(
            textBlock =
                    """
            caiso-20170312_DailyRenewablesWatch.txt,America/Los_Angeles,2017-03-12,,23,66654000.0,7499000.0
            caiso-20171105_DailyRenewablesWatch.txt,America/Los_Angeles,2017-11-05,,25,50944000.0,5833000.0
            caiso-todays-outlook-renewables-20221130.csv,America/Los_Angeles,2022-11-30,,24,77750666.7,10276250.0
            caiso-todays-outlook-supply-20221201.csv,America/Los_Angeles,2022-12-01,--column Renewables,24,158258250.0,10727500.0
            entsoe-a69-FI-intraday.xml,Europe/Helsinki,2024-02-09,,24,1010250.0,127750.0
            open-meteo-minutely15-instant-2025-02-24.json,Europe/Paris,2025-02-24,--peak-kw 100,24,235.9,29.7
            """)
    void readsRightly(String file, String zone, String date, String option, int hours, double dayKwh, double slot10Kw) {
        List<Object> args = new ArrayList<>(List.of(
                "forecast",
                Shared.file("data/formats/" + file),
                "--json",
                "--slot",
                "60m",
                "--zone",
                zone,
                "--date",
                date));
        if (option != null && !option.isEmpty()) {
            args.addAll(List.of(option.replace("\"", "").split(" ", 2)));
        }
        Cli result = Cli.run(args.toArray());
        assertThat(result.status()).as(result.err()).isZero();
        List<Double> kw = new ArrayList<>();
        result.json().get("kw").forEach(value -> kw.add(value.asDouble()));
        assertThat(kw).hasSize(hours);
        assertThat(kw.stream().mapToDouble(Double::doubleValue).sum()).isCloseTo(dayKwh, withinPercentage(1));
        assertThat(kw.get(10)).isCloseTo(slot10Kw, withinPercentage(1));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            textBlock =
                    """
            caiso-todays-outlook-supply-20221201.csv        | --column: 'Renewables', 'Natural gas'
            elia-ods032-antwerp-2025-09-06.csv              | --column: 'Day Ahead 11AM forecast', 'Day-ahead 6PM forecast'
            open-meteo-minutely15-instant-2025-02-24.json   | give --peak-kw
            """)
    void aChoiceThatIsLeftIsPutToTheUser(String file, String question) {
        Cli result = Cli.run("forecast", Shared.file("data/formats/" + file));
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains(question);
    }

    @Test
    void showsWhatItUnderstood() throws IOException {
        Path file = Files.writeString(
                folder.resolve("f.csv"), "date,hour,wind_mw,solar_mw\n2024-06-21,10,9,1\n2024-06-21,13,9,2\n");
        String out = Cli.run("forecast", file, "--zone", "Europe/Rome").out();
        assertThat(out)
                .contains(
                        "Format  csv",
                        "Column  solar_mw",
                        "Unit    MW",
                        "Zone    Europe/Rome",
                        "Span    2024-06-21 10:00 to 2024-06-21 14:00",
                        "Gaps    2024-06-21 11:00 to 2024-06-21 13:00",
                        "3000.00",
                        "█",
                        "12:00");
        assertThat(out.lines()).allMatch(line -> line.length() <= 80);
    }

    @Test
    void itsJsonIsItselfAForecast() throws IOException {
        Cli first = Cli.run("forecast", "config/forecast.csv", "--json", "--zone", "Asia/Kolkata");
        Path saved = Files.writeString(folder.resolve("saved.json"), first.out());
        assertThat(Cli.run("forecast", saved, "--json", "--zone", "Asia/Kolkata")
                        .json()
                        .get("kw"))
                .hasSize(96)
                .isEqualTo(first.json().get("kw"));
    }

    @Test
    void aMisspeltColumnGetsASuggestion() {
        Cli result = Cli.run("forecast", Shared.file("data/caiso-hourly.csv"), "--column", "solar_pv_wm");
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains("did you mean 'solar_pv_mw'?");
    }

    @Test
    void tomorrowIsTheZonesOwnAndABadDayIsToldPlainly() throws IOException {
        Path file = Files.writeString(folder.resolve("f.csv"), "time,kw\n10:00,1\n11:00,2\n");
        ZoneId zone = ZoneId.of("Pacific/Kiritimati");
        LocalDate before = LocalDate.now(zone).plusDays(1);
        Cli tomorrow = Cli.run("forecast", file, "--date", "tomorrow", "--zone", zone, "--json");
        assertThat(LocalDate.parse(tomorrow.json().get("day_kwh").fieldNames().next()))
                .isBetween(before, LocalDate.now(zone).plusDays(1));
        assertThat(Cli.run("forecast", file, "--date", "21.6.").err())
                .contains("is not a day such as")
                .doesNotContain("java.");
    }

    @Test
    void planSaysWhatItTookAndThatItIsPast() {
        assertThat(Cli.run("plan", "--fleet", "config/fleet.csv", "--forecast", "config/forecast.csv", "--fit")
                        .err())
                .contains("note: Read 'kw' in kW; 'start' marks each period's start", "in the past");
    }
}
