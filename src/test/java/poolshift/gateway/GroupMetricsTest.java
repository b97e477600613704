package poolshift.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import poolshift.control.api.EventRecord;
import poolshift.control.api.GroupView;
import poolshift.control.api.Snapshot;
import poolshift.model.GridEvent;
import poolshift.model.Group;

class GroupMetricsTest {
    private final MeterRegistry registry = new SimpleMeterRegistry();
    private final GroupMetrics metrics = new GroupMetrics(registry);

    private void show(List<GroupView> groups, EventRecord... events) {
        metrics.show(new Snapshot(1, null, null, null, null, null, null, null, groups, List.of(events)));
    }

    private static GroupView group(String path, double loadKw) {
        return new GroupView(new Group(path), loadKw, 0, null, 1, 1);
    }

    private static EventRecord event(EventRecord.State state, double loadKwh) {
        GridEvent event = new GridEvent("e", new Group("north"), 0, 1, GridEvent.Kind.LIMIT, 0, false, 0);
        return new EventRecord(
                1,
                event,
                "test",
                false,
                state,
                new EventRecord.Report(10, null, loadKwh, 0, 0, 0, 0, 0),
                List.of(),
                0,
                false);
    }

    private Map<String, Double> series(String name) {
        return registry.find("poolshift." + name).gauges().stream()
                .collect(Collectors.toMap(gauge -> gauge.getId().getTag("group"), Gauge::value));
    }

    @Test
    void aGroupsSeriesFollowItsLoadAndGoWithIt() {
        show(List.of(group("north", 1), group("south", 2)));
        show(List.of(group("north", 3), group("south", 2)));
        assertThat(series("group.load.kw")).isEqualTo(Map.of("north", 3.0, "south", 2.0));

        show(List.of(group("north", 4), group("west", 5)));
        assertThat(series("group.load.kw")).isEqualTo(Map.of("north", 4.0, "west", 5.0));
    }

    @Test
    void aGroupShowsItsLastActiveEventAndOnlyWhileThatLasts() {
        show(
                List.of(),
                event(EventRecord.State.ACTIVE, 9),
                event(EventRecord.State.ACTIVE, 4),
                event(EventRecord.State.SCHEDULED, 0));
        assertThat(series("event.shed.kwh")).containsEntry("north", 6.0);

        show(List.of(), event(EventRecord.State.DONE, 4));
        assertThat(series("event.shed.kwh")).isEqualTo(Map.of("", Double.NaN));
    }
}
