package poolshift.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static poolshift.control.api.EventRecord.State.ACTIVE;
import static poolshift.control.api.EventRecord.State.SCHEDULED;
import static poolshift.mqtt.Noticeboard.event;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import poolshift.control.api.EventRecord;
import poolshift.control.api.Input;
import poolshift.model.EventTerms;
import poolshift.model.GridEvent;
import poolshift.model.Group;
import poolshift.wire.EventPayloads;
import poolshift.wire.Json;

/** One gateway reads what another has published. */
class EventHandoverTest {
    private static final String TOPIC = "p/state/events";
    private static final EventRecord PEAK = event("peak", 60, SCHEDULED, 0);

    private final Noticeboard other = new Noticeboard().start("p", -1);
    private final Noticeboard own = new Noticeboard();
    private final Authorship authorship = new Authorship(Path.of("target", "no-data"), 0);
    private final EventHandover handover = new EventHandover(TOPIC, authorship);

    private void otherHas(EventRecord... events) {
        other.events = List.of(events);
        other.nowMs += 10_000;
        other.show();
        handover.receive(other.retained.get(TOPIC).getBytes(UTF_8));
    }

    private List<Input.Order> orders() {
        return handover.takeOrders(own.snapshot());
    }

    private List<GridEvent> taken() {
        return orders().stream()
                .map(order -> ((Input.SetEvent) order)
                        .terms()
                        .resolve(Noticeboard.START.toInstant().toEpochMilli()))
                .toList();
    }

    @Test
    void everyEventThatHasNotEndedIsTakenWholeAndOnce() {
        GridEvent target = new GridEvent(
                "follow", Group.FLEET, PEAK.event().startMs(), GridEvent.OPEN_END, GridEvent.Kind.TARGET, 7, true, 0);
        EventRecord begun = event("begun", -30, ACTIVE, 0);
        otherHas(event("past", -61, ACTIVE, 0), begun, PEAK, Noticeboard.record(target, SCHEDULED, 0));

        assertThat(taken()).containsExactly(begun.event(), PEAK.event(), target);
        assertThat(orders()).isEmpty();
    }

    @Test
    void theMostEventsThatThereCanBeFit() {
        Group deep = new Group("電".repeat(200));
        long startMs = PEAK.event().startMs();
        otherHas(IntStream.range(0, GridEvent.MAX_EVENTS)
                .mapToObj(i -> new GridEvent(
                        "%064d".formatted(i), deep, startMs, startMs + 1000, GridEvent.Kind.LIMIT, 1, false, 0))
                .map(event -> Noticeboard.record(event, SCHEDULED, 0))
                .toArray(EventRecord[]::new));

        assertThat(taken()).hasSize(GridEvent.MAX_EVENTS);
    }

    @Test
    void ofTwoWithOneIdTheOthersCountsUnlessItsOwnWasOrderedMeanwhile() {
        EventRecord later = event("peak", 75, SCHEDULED, 0);
        own.events = List.of(PEAK);
        otherHas(PEAK);
        assertThat(orders()).isEmpty();

        otherHas(later);
        List<Input.Order> orders = orders();
        assertThat(orders).singleElement().isInstanceOf(Input.SetEvent.class);

        otherHas(later);
        handover.ordered(orders.get(0));
        assertThat(orders()).isEmpty();
    }

    @Test
    void itsOwnIsCancelledOnlyIfTheOtherWasSeenToDropIt() {
        own.events = List.of(PEAK);
        otherHas();
        assertThat(orders()).isEmpty();

        otherHas(PEAK);
        otherHas();
        assertThat(orders()).containsExactly(new Input.CancelEvent(TOPIC, "peak"));
    }

    @Test
    void itsOwnStaleListBringsNoCancelledEventBack() {
        ObjectNode stale = EventPayloads.event(PEAK, ZoneOffset.UTC);
        authorship.sign(stale, Noticeboard.START);

        handover.receive(Json.bytes(Json.newArray().add(stale)));

        assertThat(orders()).isEmpty();
    }

    @Test
    void thePlainLimitIsTakenEvenByABoxWhoseClockIsDecadesBehind() {
        long startMs = Noticeboard.START.plusYears(50).toInstant().toEpochMilli();
        otherHas(Noticeboard.record(EventTerms.ofLimit(2, Duration.ofHours(1)).resolve(startMs), ACTIVE, 0));

        assertThat(orders()).containsExactly(new Input.SetLimit(TOPIC, 2, Input.Order.MAX_LENGTH));
    }
}
