package poolshift.event;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import poolshift.model.BadInput;
import poolshift.model.FleetDay;
import poolshift.model.GridEvent;
import poolshift.model.Group;
import poolshift.table.DateOrder;
import poolshift.table.DecimalMark;
import poolshift.table.Text;

class EventsFileTest {
    private static final String HEADER = "id,start,end,group,limit_kw\n";
    private static final ZoneId ZONE = ZoneId.of("America/Los_Angeles");
    private static final FleetDay DAY = FleetDay.of(List.of(), LocalDate.of(2026, 7, 14), Duration.ofMinutes(15), ZONE);
    private static final List<Group> GROUPS = List.of(new Group("north"), new Group("north/feeder-7"));
    private static final GridEvent PEAK =
            new GridEvent("peak", GROUPS.get(0), at(16), at(19), GridEvent.Kind.LIMIT, 1_500_000, false, 300_000);

    private final List<String> warnings = new ArrayList<>();

    private static long at(int hour) {
        return DAY.horizon().startMsOf(4 * hour);
    }

    private List<GridEvent> read(String content, EventsFile.Hints hints) {
        return EventsFile.read(Text.of(content.getBytes(UTF_8), "events.csv", 4), DAY, GROUPS, hints, warnings::add);
    }

    private List<GridEvent> read(String content) {
        return read(content, EventsFile.Hints.NONE);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                HEADER + "peak,16:00,19:00,north,1500",
                HEADER + "peak,4 PM,7pm,/north/,1.5 MW",
                HEADER + "peak,2026-07-14T23:00:00Z,2026-07-14 19:00,north,\"1,500.0 kW\"",
                HEADER + "peak,7/14/2026 4:00 PM,1900,north,1500",
                "Events in July\n\nLimit (MW);Event;From;Duration;Group;Emergency;target_kw\r\n1,5;peak;14.07.2026 16:00;3h;north;no;-\r\n",
                "id,date,start,minutes,group,limit_w\n# a comment\npeak,14.07.2026,16.00,180,north,1500000",
                "{\"id\":\"peak\",\"start\":\"2026-07-14T16:00:00-07:00\",\"minutes\":180,\"group\":\"north\",\"limit_kw\":1500}",
                "// July\n{\"events\":[{\"id\":\"peak\",\"start\":\"16:00\",\"end\":\"19:00\",\"group\":\"north\",\"limit_kw\":1500,\"target_kw\":null}]}"
            })
    void readsTheSameHoweverItIsTyped(String content) {
        assertThat(read(content)).containsExactly(PEAK);
        assertThat(warnings).isEmpty();
    }

    @Test
    void whatIsLeftOutIsTheWholeDayAndTheWholeFleet() {
        assertThat(read("id,limit_kw,target_kw,emergency,return_minutes\nrating,1.234,,yes,0\nsoak,,9,,"))
                .containsExactly(
                        new GridEvent(
                                "rating", Group.FLEET, at(0), GridEvent.OPEN_END, GridEvent.Kind.LIMIT, 1234, true, 0),
                        new GridEvent(
                                "soak",
                                Group.FLEET,
                                at(0),
                                GridEvent.OPEN_END,
                                GridEvent.Kind.TARGET,
                                9000,
                                false,
                                300_000));
    }

    @Test
    void aBareEndFollowsItsStartAcrossMidnight() {
        assertThat(read(HEADER + "a,22:00,00:00,,0\nb,2026-07-13 22:00,6:00,,0"))
                .extracting(event -> List.of(event.startMs(), event.endMs()))
                .containsExactly(List.of(at(22), at(24)), List.of(at(-2), at(6)));
        assertThat(warnings)
                .containsExactly("events.csv: on line 3, end '6:00' is before the start, and so on the next day");
    }

    @Test
    void theSameIdAgainReplacesTheEvent() {
        assertThat(read(HEADER + "peak,10:00,11:00,,5\npeak,16:00,19:00,north,1500"))
                .containsExactly(PEAK);
        assertThat(warnings).containsExactly("events.csv: on line 3, event peak replaces the one on line 2");
    }

    @Test
    void whatIsPassedOverIsNamed() {
        assertThat(
                        read(
                                "id,date,start,limit_kw,state,note\nold,2013-06-21,,0,,\nlater,2026-07-15,16:00,0,,\noff,,,0,cancelled,x"))
                .isEmpty();
        assertThat(warnings)
                .containsExactly(
                        "events.csv: these columns are not read: 'note'",
                        "events.csv: passed over as cancelled: off",
                        "events.csv: passed over as wholly outside 2026-07-14: old on line 2, later on line 3");
    }

    @Test
    void whatHasTwoReadingsIsSettledByTheFileOrByAnOption() {
        String doubtful = "id;start;limit_kw\na;07/01/2026 00:00;1.500\n";
        assertThatThrownBy(() -> read(doubtful)).hasMessageContainingAll("give --date-order", "may be 1.5 or 1500");

        GridEvent proven = read(doubtful + "b;07/14/2026 00:00;2,5").get(0);
        assertThat(List.of(proven.startMs(), proven.watts())).containsExactly(at(-13 * 24), 1_500_000L);
        assertThat(read(doubtful, new EventsFile.Hints(DateOrder.MDY, DecimalMark.COMMA)))
                .containsExactly(proven);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            textBlock =
                    """
        id,group,limit_kw      | a,feeder-7,0      | 2: event a: there is no group feeder-7; the nearest is north/feeder-7
        id,group,limit_kw      | a,north#,0        | 2: event a: group 'north#' must be names of
        id,group,target_kw     | a,north,5         | 2: event a: target_kw is for the whole fleet only
        id,start,limit_kw      | a,25:00,0         | 2: event a: start '25:00' is not a time of day
        id,start,limit_kw      | a,0.25,0          | 2: event a: start '0.25' may be a spreadsheet's fraction of a day
        id,start,limit_kw      | a,16:00-19:00,0   | 2: event a: start '16:00-19:00' is neither one time of day
        id,start,limit_kw      | a,#N/A,0          | 2: event a: start '#N/A' is not a date and time
        id,start,end,limit_kw  | a,16:00,16:00,0   | 2: event a: end must come after start
        id,end,minutes,limit   | a,16:00,5,0       | 2: event a: give end or minutes, not both
        id,start,limit_kw      | a,16:00,          | 2: event a: limit_kw or target_kw is missing
        id,limit_kw            | a,5 kWh           | 2: event a: limit_kw '5 kWh' is not a power
        [{"id":"a",            | "limit":"1,234"}] | 1: event a: limit_kw '1,234' may be 1.234 or 1234
        id,limit_kw            | a,-1              | 2: event a: the limit must be from 0
        id,limit_kw            | a b,1             | 2: an event's id may hold only
        id,grup,limit_kw       | a,north,0         | 1: unknown column 'grup'; did you mean 'group'?
        id,hours,limit_kw      | a,3,0             | 1: unknown column 'hours'; did you mean 'minutes'?
        id,End (UTC),limit_kw  | a,3:00,0          | 1: unknown column 'End (UTC)'; did you mean 'end'?
        start,limit_kw         | 16:00,0           | 1: the column id is missing
        a,0                    | id,limit_kw       | 1: this looks like an event, but stands above the header
        """)
    void aFaultIsToldWithItsLineAndCause(String header, String row, String fault) {
        assertThatThrownBy(() -> read(header + "\n" + row))
                .isInstanceOfSatisfying(BadInput.class, refusal -> assertThat(refusal.faults())
                        .singleElement()
                        .asString()
                        .startsWith("events.csv:" + fault));
    }

    @Test
    void thereIsALimitOnTheNumberOfEvents() {
        String full = IntStream.range(0, GridEvent.MAX_EVENTS)
                .mapToObj(number -> "e" + number + ",1\n")
                .collect(Collectors.joining("", "id,limit_kw\n", ""));
        assertThat(read(full)).hasSize(GridEvent.MAX_EVENTS);
        assertThatThrownBy(() -> read(full + "more,1"))
                .hasMessage("events.csv:1002: the file has more events than the limit of 1,000");
    }

    @Test
    void aRowThatMaySumUpTheOthersGetsAWarning() {
        assertThat(read(HEADER + "peak,16:00,19:00,north,1500\nTotal,,,,1500")).hasSize(2);
        assertThat(warnings).singleElement().asString().contains("on line 3, Total is an event for the whole fleet");
    }

    @ParameterizedTest
    @CsvSource({"0, 2026-06-21", "1, 2030-06-22"})
    void aWorkbookGivesItsTimesAndNumbersInEitherDateSystem(int from1904, LocalDate date, @TempDir Path folder)
            throws IOException {
        Path file =
                Files.copy(Path.of("src/test/resources/fuzz/events/seed-workbook.xlsx"), folder.resolve("events.xlsx"));
        try (FileSystem zip = FileSystems.newFileSystem(file)) {
            Path book = zip.getPath("xl/workbook.xml");
            Files.writeString(
                    book,
                    Files.readString(book).replace("<workbookPr />", "<workbookPr date1904=\"" + from1904 + "\"/>"));
        }
        FleetDay day = FleetDay.of(List.of(), date, Duration.ofMinutes(30), ZONE);
        List<Group> groups = List.of(new Group("north"), new Group("south"));

        assertThat(EventsFile.read(Text.read(file), day, groups, EventsFile.Hints.NONE, warnings::add))
                .extracting(
                        event -> day.horizon().slotAt(event.startMs()),
                        event -> day.horizon().slotAt(event.endMs()),
                        GridEvent::watts)
                .containsExactly(tuple(32, 38, 1234L), tuple(13, 16, 2000L));
    }
}
