package poolshift.cli.analyse;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;
import poolshift.testing.Cli;

/** {@code plan}, {@code check} and {@code flex} as a user meets them. */
class PlanningCommandsTest {
    @TempDir
    Path folder;

    private Path fleet;
    private Path forecast;

    @BeforeEach
    void twoPumpsThatCanFollowTheForecast() throws IOException {
        fleet = folder.resolve("fleet.csv");
        forecast = folder.resolve("forecast.csv");
        pumps("a,1,2,3,00:00,04:00,<b>Ann & Bo</b>", "b,2,1,1,01:00,03:00,");
        supply(0, 1, 3);
    }

    @Test
    void planPrintsASummaryAndWritesItsFiles() throws Exception {
        Path csv = folder.resolve("runs.csv");
        Path svg = folder.resolve("plan.svg");

        Cli plan = run("plan", "--csv", csv, "--svg", svg);

        assertThat(plan.status()).isZero();
        assertThat(plan.out())
                .contains("Plan by edp+ for 2 pumps on 2024-06-01", "█", "0 kWh (0% of the load), the least possible");
        assertThat(Files.readAllLines(csv))
                .containsExactly(
                        "id,start,end,hours,power_kw",
                        "a,2024-06-01T01:00:00Z,2024-06-01T03:00:00Z,2,1",
                        "b,2024-06-01T02:00:00Z,2024-06-01T03:00:00Z,1,2");
        Document figure =
                DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(svg.toFile());
        assertThat(figure.getElementsByTagName("b").getLength()).isZero();
        assertThat(figure.getDocumentElement().getTextContent()).contains("<b>Ann & Bo</b>: 2 h", "b: 1 h");
    }

    @Test
    void planGivesTheContractsJson() {
        JsonNode plan = run("plan", "--json").json();
        assertThat(plan.get("policy").asText()).isEqualTo("edp+");
        assertThat(plan.get("start").asText()).isEqualTo("2024-06-01T00:00:00Z");
        assertThat(plan.get("slot_minutes").asInt()).isEqualTo(60);
        assertThat(plan.get("load_kw")).hasSize(24).isEqualTo(plan.get("target_kw"));
        assertThat(plan.get("solve_ms").asDouble()).isPositive();
        assertThat(plan.get("pumps").get(0)).hasToString("{\"id\":\"a\",\"on\":\"011000000000000000000000\"}");
    }

    @Test
    void noInputIsWrittenOverAndAMissingFolderIsNamed() throws IOException {
        String before = Files.readString(fleet);
        assertThat(run("plan", "--csv", fleet).status()).isEqualTo(2);
        assertThat(fleet).hasContent(before);
        assertThat(run("plan", "--svg", folder.resolve("none/plan.svg")).err()).contains("its folder does not exist");
        assertThat(run("plan", "--policy", "best").err()).contains("'best' is not one of edp+, edp, edf and llf");
    }

    @Test
    void pumpsGetTheirHoursWhateverTheForecast() throws IOException {
        supply(0);
        assertThat(run("plan").out()).contains("Load       4 kWh", "every pump gets its hours");
        assertThat(run("plan", "--policy", "edf").out()).contains("2 pumps unfinished", "a gets 0 of 2 h");
        assertThat(run("check").out()).contains("you offer 0 kWh, and these pumps must take at least 4 kWh");

        supply(1000, 1000, 3000, 1000);
        Cli tooLarge = run("plan");
        assertThat(tooLarge.out()).contains("Load       5 kWh");
        assertThat(tooLarge.err()).contains("--fit");
    }

    @Test
    void anEmptyFleetGetsAnAnswer() throws IOException {
        pumps();
        assertThat(run("plan", "--svg", folder.resolve("plan.svg")).out()).contains("0 pumps", "Mismatch   4 kWh");
        assertThat(run("check").out()).contains("can take at most 0 kWh");
        supply(0);
        assertThat(run("check").status()).isZero();
    }

    @Test
    void aPumpThatCannotFitIsRefusedByName() throws IOException {
        pumps("slow,1,5,5,00:00,04:00,");
        Cli plan = run("plan");
        assertThat(plan.status()).isEqualTo(2);
        assertThat(plan.err()).contains("slow", "5 h", "4 h");
    }

    @Test
    void theNearestProfileIsSavedAsAnAdequateForecast() throws IOException {
        supply(0.5, 1, 3);
        Path nearest = folder.resolve("nearest.csv");

        Cli check = run("check", "--json", "--nearest", nearest);

        assertThat(check.status()).isEqualTo(1);
        assertThat(check.json().at("/certificate/kind").asText()).isEqualTo("granularity");
        assertThat(check.json().at("/certificate/slots")).hasToString("[0]");
        forecast = nearest;
        assertThat(run("check").status()).isZero();
    }

    @Test
    void checkShowsWhatTheMotorLimitsCost() throws IOException {
        Files.writeString(fleet, "id,power_kw,hours,max_starts\na,1,2,1\n");
        supply(1, 0, 1);
        Cli check = run("check");
        assertThat(check.status()).isZero();
        assertThat(check.out()).contains("Adequate.", "they cost 2 kWh");
    }

    @Test
    void mixedPowersCanStayUndecided() throws IOException {
        // Every slot can be met alone, but not all: each needs an odd power, and the odd pumps have 3 hours in all.
        pumps(IntStream.range(0, 103)
                .mapToObj(i -> "p%d,%s,1,1,00:00,05:00,".formatted(i, i < 3 ? "1.001" : i < 53 ? "1" : "0.002"))
                .toArray(String[]::new));
        supply(10.021, 10.021, 11.021, 11.021, 11.019);
        Cli check = run("check", "--json");
        assertThat(check.status()).isEqualTo(3);
        assertThat(check.json().get("verdict").asText()).isEqualTo("undecided");
        assertThat(check.json().get("certificate").isNull()).isTrue();
    }

    @Test
    void flexGivesTheBatteryAsATableAndAsJson() {
        Object[] flex = {"flex", "--fleet", fleet, "--date", "2024-06-01", "--slot", "60m", "--zone", "UTC", "--json"};
        JsonNode battery = Cli.run(flex).json();
        assertThat(battery.get("max_kw")).hasSize(24).asString().startsWith("[1,3,3,1,0,");
        assertThat(battery.get("min_kwh")).hasSize(25).asString().startsWith("[0,0,0,3,4,4,");
        assertThat(battery.get("max_kwh")).hasSize(25).asString().startsWith("[0,1,4,5,5,");
        assertThat(Cli.run(Arrays.copyOf(flex, flex.length - 1)).out()).containsPattern("03:00 +1 +3 +5");
    }

    private Path events(String... rows) throws IOException {
        Files.writeString(
                fleet, "id,power_kw,hours,from,until,group\na,1,2,00:00,04:00,south\nb,2,1,01:00,03:00,north/f1");
        return Files.writeString(
                folder.resolve("events.csv"), "id,start,end,group,limit_kw,target_kw\n" + String.join("\n", rows));
    }

    @Test
    void planNamesTheLimitThatLeavesAPoolShort() throws IOException {
        Path events = events("rating,,,south,5,", "peak,1:00,2:30,north,1,");
        Path svg = folder.resolve("plan.svg");

        Cli plan = run("plan", "--events", events, "--svg", svg);
        JsonNode json = run("plan", "--events", events, "--json").json();

        assertThat(plan.status()).isZero();
        assertThat(plan.err())
                .contains("events.csv: 2 events on 2024-06-01: rating (south at most 5 kW, all day), peak (");
        assertThat(plan.out())
                .contains(
                        " limit     ━━━━━━ peak\n",
                        "peak (north at most 1 kW, 01:00 to 02:30): peak 0 kW; leaves 1 pool short by 2 kWh",
                        "all day): peak 1 kW\n",
                        "b gets 0 of 1 h, because of peak");
        assertThat(svg).content().contains("01:00 to 02:30): 1 pool short");
        assertThat(json.get("short_kwh").asDouble()).isEqualTo(2);
        assertThat(json.at("/unfinished/0/event").asText()).isEqualTo("peak");
        assertThat(run("plan", "--json").json().get("short_kwh")).hasToString("0");
        assertThat(run("plan", "--events", events, "--csv", events).status()).isEqualTo(2);
    }

    @Test
    void checkKeepsLimitsAndFollowsATarget() throws IOException {
        String shed = "peak,2:00,3:00,north,0,";
        assertThat(run("check", "--events", events()).status()).isZero();
        assertThat(run("check", "--events", events(shed)).status()).isEqualTo(1);
        assertThat(run("check", "--events", events(shed, "up,1:00,2:00,,,3", "down,2:00,3:00,,,1"))
                        .status())
                .isZero();
    }

    @Test
    void theShippedEventsSuitTheShippedFleet() {
        Cli plan = Cli.run(
                "plan",
                "--fleet",
                "config/fleet.csv",
                "--forecast",
                "config/forecast.csv",
                "--events",
                "config/events.csv",
                "--zone",
                "UTC");
        assertThat(plan.err()).contains("3 events").doesNotContain("warning: config/");
        assertThat(plan.out()).contains("16:00 to 19:00): peak 0 kW", "every pump gets its hours");
    }

    private void pumps(String... rows) throws IOException {
        Files.writeString(fleet, "id,power_kw,hours,max_hours,from,until,name\n" + String.join("\n", rows));
    }

    private void supply(double... kw) throws IOException {
        Files.writeString(
                forecast,
                IntStream.range(0, 24)
                        .mapToObj(hour -> "2024-06-01T%02d:00:00Z,%s".formatted(hour, hour < kw.length ? kw[hour] : 0))
                        .collect(Collectors.joining("\n", "start,kw\n", "\n")));
    }

    private Cli run(Object... command) {
        Stream<Object> day = Stream.of("--fleet", fleet, "--forecast", forecast, "--slot", "60m", "--zone", "UTC");
        return Cli.run(Stream.concat(Stream.of(command), day).toArray());
    }
}
