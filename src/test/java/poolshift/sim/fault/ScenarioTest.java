package poolshift.sim.fault;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static poolshift.sim.Bench.MIDNIGHT;
import static poolshift.sim.Bench.pump;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import poolshift.model.BadInput;
import poolshift.model.DeviceKind;
import poolshift.model.Pump;

class ScenarioTest {
    private static final List<Pump> FLEET = Arrays.stream(DeviceKind.values())
            .map(kind -> pump(kind.label() + "-1", kind))
            .toList();

    @TempDir
    Path folder;

    private Scenario read(String text) throws IOException {
        return read(Files.writeString(folder.resolve("s.txt"), text));
    }

    private static Scenario read(Path file) {
        return Scenario.read(file, FLEET, ZoneOffset.ofHours(2), 1);
    }

    @Test
    void theShippedScenariosReadAndShowEveryAction() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("device-sim/scenarios"))) {
            assertThat(files.flatMap(file -> read(file).faults().stream()).map(Fault::action))
                    .contains(Action.values());
        }
    }

    @ParameterizedTest
    @CsvSource({
        "start,0",
        "+1h30m,90",
        "9:30,450",
        "02:00+1,1440",
        "01:00,1380",
        "2013-06-21T03:00,60",
        "2013-06-21T03:00Z,180"
    })
    void readsTimes(String when, int minutesAfterStart) throws IOException {
        assertThat(read(when + " reboot").faults().get(0).when().apply(MIDNIGHT))
                .isEqualTo(MIDNIGHT.plus(Duration.ofMinutes(minutesAfterStart)));
    }

    @Test
    void choosesPumps() throws IOException {
        List<Set<String>> chosen =
                read("start dry on shelly*, @2\nstart dry on kind:shelly\nstart dry on 25%").faults().stream()
                        .map(Fault::pumpIds)
                        .toList();
        assertThat(chosen.get(0)).containsOnly("shelly-1", "shelly-gen1-1", "coap-1");
        assertThat(chosen.get(1)).containsOnly("shelly-1");
        assertThat(chosen.get(2)).hasSize(2);
    }

    @Test
    void readsWhatNotepadSaves() throws IOException {
        Path file = Files.write(folder.resolve("s.txt"), "\uFEFF10:00\tLose 5% FOR 2H # x\r\n\r\n".getBytes(UTF_16LE));
        assertThat(read(file).faults().get(0).length()).isEqualTo(Duration.ofHours(2));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            textBlock =
                    """
            25:00 reboot                      | '25:00' is not a time
            10:00                             | expected an action
            10:00 rebot                       | 'rebot' is not an action; there are lose,
            10:00 lose 130%                   | not a share from 0% to 100%
            10:00 delay 5                     | '5' is not a length
            10:00 reboot for 1h               | takes no 'for'
            10:00 dry on nobody               | no pump of the fleet matches 'nobody'
            10:00 dry on                      | expected pumps
            10:00 dry mqtt-1                  | but found 'mqtt-1'
            10:00 dry on mqtt-1 for 1h        | 'for LENGTH' goes before 'on'
            10:00 temperature NaN             | not a bare number
            10:00 temperature 1 on mqtt-1     | is about no pump
            10:00 limit 5kW                   | '5kW' is not a bare number of kW
        10:00 limit 5 until 12:00         | but found 'until'
        10:00 limit 5 on north            | there is no group north
        10:00 limit 5 as a/b              | an event's id may hold only
        10:00 cancel                      | expected an event's id
        quirk old-firmware on kind:shelly | which is for tasmota, zigbee2mqtt
            """)
    void namesEveryBadLine(String line, String cause) {
        assertThatThrownBy(() -> read(line + "\nstart dry\n" + line))
                .isInstanceOf(BadInput.class)
                .hasMessageContainingAll("s.txt:1: ", "s.txt:3: ", cause);
    }

    @Test
    void aMeasurementRepeatsUntilItEndsOrAnotherReplacesIt() throws IOException {
        List<String> published = new ArrayList<>();
        Scenario scenario = read("01:00 generation 9 for 30m\nstart temperature 5\n+20m temperature -1.50 for 20m");
        Director director = new Director(scenario, MIDNIGHT, List.of(), (name, value) -> published.add(value));
        for (int minute = 0; minute < 120; minute++) {
            director.advance(MIDNIGHT.toEpochMilli() + minute * 60_000L, 0);
        }
        assertThat(published).containsExactly("5", "5", "-1.5", "-1.5");
    }
}
