package poolshift.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import poolshift.model.BadInput;
import poolshift.model.Device;
import poolshift.model.DeviceKind;
import poolshift.model.Group;
import poolshift.model.Pump;
import poolshift.model.Window;
import poolshift.security.CoapKeys;
import poolshift.table.Faults;
import poolshift.table.Text;

class FleetFileTest {
    private static final Duration SLOT = Duration.ofMinutes(30);
    private static final String HEADER = "id,power_kw,hours,from,until\n";
    private static final String DEVICES = "id,power_kw,hours,device,address,channel\n";
    private static final Pump GARDEN = Pump.of("garden-7", 1100, Duration.ofMinutes(450), Window.ofHours(7, 20));

    private final List<String> warnings = new ArrayList<>();

    private List<Pump> read(byte[] content) {
        return FleetFile.read(Text.of(content, "fleet.csv", 4), SLOT, warnings::add);
    }

    private List<Pump> read(String content) {
        return read(content.getBytes(UTF_8));
    }

    private List<String> faults(String content) {
        BadInput refusal = catchThrowableOfType(BadInput.class, () -> read(content));
        assertThat(refusal).as("a refusal").isNotNull();
        return refusal.faults();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                HEADER + "garden-7,1.1,7.5,07:00,20:00",
                HEADER + "garden-7,1100 W,7:30,7 AM,8 p.m.\n",
                HEADER + "garden-7,\"1,100 W\",7h30,7:00:00 AM,20:00:00\n",
                HEADER + "garden-7,1.1kW,450 min,7,20.00\n",
                HEADER + " garden-7 , \"1,1\" ,7.5h,0700,20h,,\n",
                "id;power_kw;hours;from;until\r\ngarden-7;1,100;7,5;7:00;20:00\r\n;;;;\r\n",
                "sep=;\nid;Power (W);hours;from;until\ngarden-7;1.100;7,5;7:00;20:00\n",
                "Until\t Power kW \tID\tHOURS\tFrom\r\r20:00\t1.1\tgarden-7\t7.5\t07:00\r",
                "Pumps, by id,,,,\n\n# a comment\n" + HEADER + "\n# another\ngarden-7,1.1,7.5,07:00,20:00\n" + HEADER,
                "\uFEFF" + HEADER + "garden-7\u00A0,1.1,7.5,07:00,8:00\u202FPM\n\u001A"
            })
    void readsTheSameHoweverItIsTyped(String content) {
        assertThat(read(content)).containsExactly(GARDEN);
        assertThat(warnings).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM", "UTF-16LE", "UTF-16BE", "windows-1252"})
    void readsTheSameInAnyEncoding(String charset) {
        List<Pump> pumps = read("id,power_kw,hours,name\na,1,8,Müller’s €\n".getBytes(Charset.forName(charset)));
        assertThat(pumps.get(0).name()).isEqualTo("Müller’s €");
    }

    @Test
    void oneStrayByteDoesNotGarbleTheRest() {
        byte[] content = "id,power_kw,hours,name\na,1,8,Müllers Café\n#?".getBytes(UTF_8);
        content[content.length - 1] = (byte) 0xFF;
        assertThat(read(content).get(0).name()).isEqualTo("Müllers Café");
    }

    @Test
    void hoursRoundUpToSlots() {
        assertThat(read("id,power_kw,hours\na,1,2.2\n").get(0).minSlots(SLOT)).isEqualTo(5);
    }

    @Test
    void windowsCrossMidnightAndPoolsClose() {
        List<Pump> pumps = read(HEADER + "a,1,8,22:00,06:00\nb,1,0,,\nc,1,8,16:00,12 AM\n");
        assertThat(pumps)
                .extracting(Pump::window)
                .containsExactly(new Window(1320, 1800), Window.ofHours(0, 24), new Window(960, 1440));
        assertThat(pumps).extracting(Pump::closed).containsExactly(false, true, false);
    }

    @Test
    void hoursThatCannotFitAreRefusedWithTheirFigures() {
        assertThat(
                        faults(
                                """
                        id,power_kw,hours,max_hours,from,until,min_on_minutes
                        long,1,10,,08:00,16:00,
                        rounded,1,7.75,,08:10,16:10,
                        stiff,1,1,1.5,,,120
                        narrow,1,1,5,10:00,11:00,120
                        upside,1,8,6,,,
                        """))
                .containsExactly(
                        "fleet.csv:2: pump long: needs 10 h, but its window, 08:00 to 16:00, has only 8 h",
                        "fleet.csv:3: pump rounded: needs 7.75 h, which is 8 h in 30-minute slots, but its window, 08:10 to 16:10, holds only 7.5 h of whole slots",
                        "fleet.csv:4: pump stiff: min_on_minutes is 120, but its hours allow only 90 minutes a day in 30-minute slots; lower it, or raise max_hours",
                        "fleet.csv:5: pump narrow: min_on_minutes is 120, but its window, 10:00 to 11:00, allows only 60 minutes a day in 30-minute slots; lower it, or widen the window",
                        "fleet.csv:6: pump upside: max_hours is 6, less than hours, 8");
    }

    @Test
    void everyFaultIsToldAtOnceOnItsOwnLine() {
        assertThat(faults("id,power_kw,hours,name\n\na,x,25,\"two\nlines\"\na,1100,8\n..,1,\nb,1,1,8,x\n"))
                .containsExactly(
                        "fleet.csv:3: pump a: power_kw 'x' is not a number",
                        "fleet.csv:3: pump a: hours '25' is more than the 24 hours of a day",
                        "fleet.csv:5: pump a: power_kw '1100' is very large for a pump in kW; write '1100 W' if it is watts, or add 'kW'",
                        "fleet.csv:5: pump a: this id is already used on line 3",
                        "fleet.csv:6: id '..' cannot be only dots, which mean a directory in a URL",
                        "fleet.csv:6: pump ..: hours is missing",
                        "fleet.csv:7: this row has 5 cells, and the header has 4; a value with a comma in it needs quotes, as in \"1,5\"");
    }

    @Test
    void idsThatOnlyShareAHashAreDifferent() {
        assertThat(faults(HEADER + "Aa,1,8\nBB,1,8\nAa,1,8\n"))
                .containsExactly("fleet.csv:4: pump Aa: this id is already used on line 2");
    }

    @Test
    void faultsAreBounded() {
        assertThat(faults(HEADER + "x\n".repeat(100_000))).hasSize(Faults.MAX_FAULTS + 1);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
            id,powr_kw,hours           | 1: unknown column 'powr_kw'; did you mean 'power_kw'?
            id,power_kw,hours,untill   | 1: unknown column 'untill'; did you mean 'until'?
            id,power_kw,hours,form     | 1: unknown column 'form'; did you mean 'from'?
            id,power_kw,hours,start    | 1: unknown column 'start'; did you mean 'from'?
            id,power_kw                | 1: the column hours is missing
            id,power_kw,hours,Hours    | 1: the column hours is there twice
            a,1.1,8                    | 1: there is no header such as id,power_kw,hours,from,until
            """)
    void aBadHeaderIsExplained(String header, String fault) {
        assertThat(faults(header + "\n")).containsExactly("fleet.csv:" + fault);
    }

    @Test
    void anUnclosedQuoteNeverSwallowsPumps() {
        assertThat(faults("id,power_kw,hours,name\na,1,8,\"Big\nb,1,8,Small\n"))
                .singleElement()
                .asString()
                .contains(":2: a quote");
        assertThat(faults("id,power_kw,hours\n# a,\"b\nc,1,8\n# d\"\n")).isNotEmpty();
    }

    @Test
    void aPumpAboveTheHeaderOrNamedWithAHashIsNotLost() {
        assertThat(read("name,id,power_kw,hours\n#3 Elm Street,a,1,8\n# note, with a comma\n"))
                .extracting(Pump::name)
                .containsExactly("#3 Elm Street");
        assertThat(faults("a,1,8\nid,power_kw,hours\nb,1,8\n"))
                .singleElement()
                .asString()
                .contains(":1:", "above the header");
    }

    @Test
    void whatMayBeAMistakeGetsAWarning() {
        assertThat(read("id,power_kw,hours,customer\n")).isEmpty();
        assertThat(read(DEVICES + "a,1,8,,tasmota_1,\n")).hasSize(1);
        assertThat(warnings)
                .containsExactly(
                        "fleet.csv: the fleet has no pumps",
                        "fleet.csv: these columns are not read: 'customer'",
                        "fleet.csv: pump a has an address, but mqtt pumps go by their id; is its device column right?");
    }

    @Test
    void devicesGetTheirDefaults() {
        assertThat(read(DEVICES
                        + "a,1,8,Tasmota,,\nb,1,8,shelly gen1,s/,\nc,1,8,njspc,,\nd,1,8,zigbee2mqtt,Pool/Pump 1,l1\n"))
                .extracting(Pump::device)
                .containsExactly(
                        new Device(DeviceKind.TASMOTA, "a", "1"),
                        new Device(DeviceKind.SHELLY_GEN1, "s", "0"),
                        new Device(DeviceKind.NJSPC, "c", "6"),
                        new Device(DeviceKind.ZIGBEE2MQTT, "Pool/Pump 1", "l1"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
            b,1,8,shelly,pool/+,              | wildcard
            b,1,8,zigbee2mqtt,pool #2,        | wildcard
            b,1,8,shelly,$SYS/x,              | begins with $
            b,1,8,shelly,http://10.0.0.1,     | not a URL
            b,1,8,tasmota,tasmotas,           | every Tasmota device
            tasmotas,1,8,tasmota,,            | every Tasmota device
            b,1,8,tasmota,%prefix%/Tasmotas,  | every Tasmota device
            b,1,8,tasmota,%prefix%/%topic%,   | own topic
            b,1,8,tasmota,cmnd/pool,          | topic alone
            b,1,8,tasmota,other,0             | from 1 to 32
            b,1,8,tasmota,pool,01             | already switches pump a on line 2
            b,1,8,tasmota,%prefix%/pool/,     | already switches pump a on line 2
            b,1,8,shelly-gen1,shellies/x,     | without shellies/
            b,1,8,zigbee2mqtt,bridge,         | not a device
            b,1,8,esphome,node,               | needs a channel
            b,1,8,esphome,node,a/b            | only letters
            b,1,8,mqtt,,2                     | no meaning
            b,1,8,tasmotta,,                  | did you mean 'tasmota'?
            b/c,1,8,,,                        | may hold only
            """)
    void aDeviceThatCannotBeAddressedSafelyIsRefused(String row, String cause) {
        assertThat(faults(DEVICES + "a,1,8,tasmota,pool,\n" + row))
                .singleElement()
                .asString()
                .contains("fleet.csv:3: ", cause);
    }

    @Test
    void whatIsWrittenReadsBackAndHoldsNoFormula() {
        List<Pump> pumps = new ArrayList<>(ExampleFleet.of(16, 3, List.of(DeviceKind.values())));
        for (String name : List.of("=1+1", "@SUM(A1)", "'=quoted", "+1, \"x\"", "'tis")) {
            String id = "-" + pumps.size();
            Duration run = Duration.ofSeconds(7 * 3600 + 1201);
            Device device = new Device(DeviceKind.MQTT, id, "");
            pumps.add(new Pump(
                    id,
                    name,
                    250_001,
                    run,
                    run,
                    Window.ofHours(22, 6),
                    GARDEN.limits(),
                    device,
                    false,
                    true,
                    Group.FLEET));
        }
        StringBuilder csv = new StringBuilder();
        FleetFile.write(pumps, csv);
        assertThat(read(csv.toString())).isEqualTo(pumps);
        assertThat(csv).doesNotContainPattern("(?m)(^|,)\"?[-=+@]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"mqtt", "coap"})
    void noPumpIsTheForecasterAndAnyOtherRolesNameGetsAWarning(String device) throws IOException {
        String roles =
                Files.readString(Path.of("deploy/mosquitto/poolshift.acl")).split("# Each relay", -1)[0];
        List<String> users = roles.lines()
                .filter(line -> line.startsWith("user "))
                .map(line -> line.substring("user ".length()))
                .toList();

        assertThat(faults(DEVICES + CoapKeys.FORECASTER + ",1,8," + device + ",,"))
                .containsExactly("fleet.csv:2: pump forecaster: this id is reserved: a pump logs in under its id,"
                        + " and would get the rights of the user forecaster");
        assertThat(users)
                .contains(CoapKeys.FORECASTER)
                .filteredOn(user -> !user.equals(CoapKeys.FORECASTER))
                .isNotEmpty()
                .allSatisfy(user -> {
                    read(DEVICES + user + ",1,8,mqtt,,");
                    assertThat(warnings)
                            .anyMatch(warning -> warning.contains("pump " + user + " has the name of a role"));
                });
        assertThat(read(DEVICES + "gateway,1,8,tasmota,,")).hasSize(1);
    }

    @Test
    void theShippedExampleReadsWithoutAWarning() {
        assertThat(FleetFile.read(Path.of("config/fleet.csv"), SLOT, warnings::add))
                .hasSize(8);
        assertThat(warnings).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"Total,2.6,14", "TOTAL:,2.6,", "Sum,,14", ",2.6,14", "Average,1.3,7", "Total,2.6,44"})
    void aRowThatSumsUpIsNoPump(String sum) {
        assertThat(read("id,power_kw,hours\na,1.1,8\nb,1.5,6\n" + sum))
                .extracting(Pump::id)
                .containsExactly("a", "b");
        assertThat(warnings).singleElement().asString().contains("passed over: line 4");
    }

    @Test
    void aPumpCalledMaxStaysOne() {
        assertThat(read("id,power_kw,hours\na,1.1,8\nb,1.5,6\nmax,0.75,8"))
                .extracting(Pump::id)
                .containsExactly("a", "b", "max");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            textBlock =
                    """
        id,power_w,hours                  | a,1.1,8           | power_w '1.1' is 1 W; if it is kW
        id,power_kw,hours                 | a,1.1,0.3333      | is 20 minutes; if it is a spreadsheet's 8:00
        id,power_kw,hours,from,until      | a,1.1,8,9:00,5:00 | is the next morning; if it is the afternoon, write 17:00
        id,power_kw,hours,Service         | a,1.1,8,weekly    | not read: 'Service'
        id,power_kw,hours,Start           | a,1.1,8,2024-05-01 | not read: 'Start'
        """)
    void aLikelyMistakeGetsAWarningThatNamesTheLikelyMeaning(String header, String row, String warning) {
        assertThat(read(header + "\n" + row)).hasSize(1);
        assertThat(warnings).singleElement().asString().contains(warning);
    }

    @ParameterizedTest
    @ValueSource(strings = {"From (hh:mm),Until (hh:mm)", "Window start,Window end"})
    void aWindowIsKnownByItsOtherNames(String names) {
        assertThat(read("id,power_kw,Hours (per day)," + names + "\ngarden-7,1.1,7.5,7:00,20:00"))
                .containsExactly(GARDEN);
        assertThat(warnings).isEmpty();
    }

    @Test
    void horsepowerIsNotTheDraw() {
        assertThat(faults("id,Power (HP),hours\na,1.5,8"))
                .singleElement()
                .asString()
                .contains("shaft's power", "volts times amps", "power_kw");
    }
}
