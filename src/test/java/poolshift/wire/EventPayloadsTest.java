package poolshift.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import poolshift.control.api.EventRecord;
import poolshift.control.api.Input;
import poolshift.control.api.Mode;
import poolshift.model.EventTerms;
import poolshift.model.GridEvent;
import poolshift.model.Group;

class EventPayloadsTest {
    private static final ZoneId ZONE = ZoneId.of("America/Los_Angeles");
    private static final Instant FOUR = Instant.parse("2026-07-14T23:00:00Z");

    private static byte[] bytes(String json) {
        return json.replace('`', '"').getBytes(UTF_8);
    }

    private static Input.Order event(String payload) {
        return OrderPayloads.event("t", "peak", bytes(payload), ZONE);
    }

    @Test
    void everyTermIsRead() {
        assertThat(
                        event(
                                "{`id`:`peak`,`start`:`2026-07-14T16:00:00-07:00`,`end`:`2026-07-15T02:00Z`,`minutes`:3,"
                                        + "`group`:` north/feeder-7/`,`limit_kw`:1.5,`target_kw`:2,`emergency`:true,`return_minutes`:0.5}"))
                .isEqualTo(new Input.SetEvent(
                        "t",
                        new EventTerms(
                                "peak",
                                FOUR,
                                FOUR.plusSeconds(3 * 3600),
                                Duration.ofMinutes(3),
                                new Group("north/feeder-7"),
                                1.5,
                                2.0,
                                true,
                                Duration.ofSeconds(30))));
        assertThat(event("`Cancel`\n")).isEqualTo(new Input.CancelEvent("t", "peak"));
    }

    @Test
    void nullCountsAsLeftOut() {
        assertThat(event("{`id`:null,`start`:null,`end`:null,`minutes`:null,`group`:null,`limit_kw`:0,`target_kw`:null,"
                        + "`emergency`:null,`return_minutes`:null}"))
                .isEqualTo(new Input.SetEvent(
                        "t", new EventTerms("peak", null, null, null, Group.FLEET, 0.0, null, false, null)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2026-07-14T16:00",
                "2026-07-14 16:00:00",
                "2026-07-14t23:00:00.000z",
                "2026-07-15T01:00:00+0200",
                "2026-07-14T18:00-05"
            })
    void aTimeIsLocalUnlessItHasAnOffset(String time) {
        assertThat(OrderPayloads.mode("t", "p", bytes("{`mode`:`opt-out`,`until`:`" + time + "`}"), ZONE))
                .isEqualTo(new Input.SetMode("t", "p", Mode.OPT_OUT, null, FOUR));
    }

    @Test
    void aPumpsOrderHasOneEnd() {
        assertThat(OrderPayloads.mode("t", "p", bytes("{`mode`:`on`,`minutes`:5,`until`:`2026-07-14T16:00`}"), ZONE))
                .isEqualTo(new Input.Unreadable("t", "give minutes or until, not both"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            textBlock =
                    """
                    20                                    | neither cancel nor an event
                    {`limit_kw`:                          | not valid JSON
                    {`limit`:1}                           | 'limit' is neither id, start,
                    {`id`:`other`}                        | has the id 'other', but was sent to 'peak'
                    {`limit_kw`:`5`}                      | limit_kw must be a number
                    {`emergency`:`yes`}                   | emergency must be true or false
                    {`group`:[`north`]}                   | group must be text
                    {`group`:`north/#`}                   | the group 'north/#' must be names
                    {`start`:1784070000}                  | start must be a time such as
                    {`start`:`2026-07-14`}                | start must be a time such as
                    {`end`:`2026-02-30T16:00Z`}           | end must be a time such as
                    {`end`:`+999999999-01-01T00:00Z`}     | end must be a time such as
                    {`start`:`2026-11-01T01:30`}          | comes twice in America/Los_Angeles
                    {`start`:`2026-03-08T02:30`}          | does not exist in America/Los_Angeles
                    """)
    void anEventOfTheWrongFormIsRefusedWithItsCause(String payload, String cause) {
        assertThat(event(payload)).isInstanceOfSatisfying(Input.Unreadable.class, bad -> assertThat(bad.error())
                .contains(cause));
    }

    @Test
    void anEventReadsBackFlatWithItsReport() {
        long startMs = FOUR.toEpochMilli();
        EventRecord record = new EventRecord(
                1,
                new GridEvent(
                        "peak", Group.FLEET, startMs, GridEvent.OPEN_END, GridEvent.Kind.TARGET, 1500, false, 300_000),
                "t",
                false,
                EventRecord.State.ACTIVE,
                new EventRecord.Report(2.0004, null, 3.5006, 4, 5, 6, 7, 8),
                List.of(new EventRecord.Slot(startMs, startMs + 60_000, 2500, null)),
                startMs,
                false);

        assertThat(EventPayloads.event(record, ZONE).fieldNames())
                .toIterable()
                .containsExactlyElementsOf(EventPayloads.FIELDS);
        assertThat(EventPayloads.withIntervals(record, ZONE))
                .isEqualTo(
                        Json.object(
                                bytes(
                                        """
                {"id":"peak","start":"2026-07-14T16:00:00-07:00","end":null,"group":null,"limit_kw":null,"target_kw":1.5,
                 "emergency":false,"return_minutes":5.0,"state":"active","origin":"t","baseline_kwh":2.0,
                 "history_baseline_kwh":null,"load_kwh":3.501,"peak_kw":4.0,"shed_kwh":-1.501,"rebound_kw":5.0,
                 "pumps_short":6,"pumps_opted_out":7,"pumps_unreached":8,"intervals":[
                  {"start":"2026-07-14T16:00:00-07:00","end":"2026-07-14T16:01:00-07:00","baseline_kw":2.5,"load_kw":null}]}""")));
    }
}
