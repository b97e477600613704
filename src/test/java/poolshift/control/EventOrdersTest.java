package poolshift.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static poolshift.control.Rig.HOUR;
import static poolshift.control.Rig.SECOND;
import static poolshift.control.Rig.feeder;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import poolshift.control.api.EventRecord;
import poolshift.control.api.Input;
import poolshift.model.EventTerms;
import poolshift.model.GridEvent;
import poolshift.model.Group;

class EventOrdersTest {
    private final Rig rig = Rig.at("12:00", feeder("north/feeder-7", 2, 4, 10, 18));

    private Instant at(String clock) {
        return clock == null ? null : Instant.ofEpochMilli(rig.today(clock));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
            a/b  |       |       |    |                | 0  |   |     | an event's id may hold only
            peak |       |       |    |                |    |   |     | limit_kw or target_kw is missing
            peak |       |       |    |                | 0  | 5 |     | not both
            peak |       |       |    |                | -1 |   |     | the limit must be from 0
            peak |       |       |    | north          |    | 5 |     | for the whole fleet only
            peak |       | 15:00 | 60 |                | 0  |   |     | give end or minutes, not both
            peak |       |       | 0  |                | 0  |   |     | minutes must be above 0
            peak | 16:00 | 15:00 |    |                | 0  |   |     | end must come after start
            peak | 09:00 | 11:00 |    |                | 0  |   |     | the event is over: it ended at 11:00 on 2024-06-21
            peak |       |       |    |                | 0  |   | 241 | return_minutes must be from 0 to 240
            peak |       |       |    | north/feder-7  | 0  |   |     | the nearest is north/feeder-7
            peak |       |       |    | Feeder-7       | 0  |   |     | the nearest is north/feeder-7
            peak |       |       |    | nor            | 0  |   |     | there is no group nor; the nearest is north
            """)
    void aBadEventIsRefusedWithItsCauseAndChangesNothing(
            String id,
            String start,
            String end,
            Integer minutes,
            String group,
            Double limitKw,
            Double targetKw,
            Integer returnMinutes,
            String cause) {
        List<EventRecord> before = rig.event(rig.shed("peak", "north", "16:00", "17:00", 1))
                .snapshot()
                .events();
        rig.event(new EventTerms(
                id,
                at(start),
                at(end),
                minutes == null ? null : Duration.ofMinutes(minutes),
                new Group(group == null ? "" : group),
                limitKw,
                targetKw,
                false,
                returnMinutes == null ? null : Duration.ofMinutes(returnMinutes)));
        assertThat(rig.lastReply().accepted()).isFalse();
        assertThat(rig.lastReply().message()).contains(cause);
        assertThat(rig.notebook.audit).endsWith(rig.lastReply());
        assertThat(rig.snapshot().events()).isEqualTo(before);
    }

    @Test
    void theAnswerSaysWhatWasUnderstood() {
        assertThat(rig.event(rig.shed("peak", "north", "16:00", "17:00", 1.5))
                        .lastReply()
                        .message())
                .isEqualTo("under event peak, north is limited to 1.5 kW from 16:00 until 17:00");
    }

    @Test
    void pastTheMostEventsOnlyAReplacementOrThePlainLimitIsTaken() {
        rig.send(IntStream.rangeClosed(0, GridEvent.MAX_EVENTS)
                .mapToObj(i -> new Input.SetEvent("test", rig.shed("e" + i, "north", "16:00", "17:00", 5)))
                .toArray(Input[]::new));
        assertThat(rig.lastReply().message()).startsWith("there are 1000 events already");
        assertThat(rig.event(rig.shed("e0", "", "16:00", "17:00", 5))
                        .lastReply()
                        .accepted())
                .isTrue();
        assertThat(rig.limit(0, 10).lastReply().accepted()).isTrue();
    }

    @Test
    void liftingThePlainLimitLeavesOtherEventsAndSaysSo() {
        rig.event(rig.shed("peak", "", "12:00", "13:00", 1)).limit(0, 30).send(new Input.LiftLimit("test"));
        assertThat(rig.lastReply().message()).contains("but under event peak, the fleet is limited to 1 kW");
        assertThat(rig.snapshot().fleet().limitKw()).isEqualTo(1);
    }

    @Test
    void anEventWithTimesKeepsThemWhenTheClockJumpsAndOneWithALengthKeepsThat() {
        rig.event(rig.shed("peak", "", "16:00", "17:00", 1)).limit(5, 30).jumpClock(2 * HOUR);
        assertThat(rig.report("peak").event().startMs()).isEqualTo(rig.today("16:00"));
        assertThat(rig.report("limit").event().endMs()).isCloseTo(rig.today("14:30"), within(2 * SECOND));
    }
}
