package poolshift.gateway;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import poolshift.control.api.EventRecord;
import poolshift.control.api.GroupView;
import poolshift.control.api.Snapshot;
import poolshift.model.Group;

/** The series that name a group, of which there are at most {@link Group#MAX_GROUPS}. They go when it does. */
final class GroupMetrics {
    /** Each gauge's value by the path of its group. */
    private record Family(
            MultiGauge gauges, Function<Snapshot, Map<String, Double>> source, Map<String, Double> values) {}

    private final List<Family> families = new ArrayList<>();
    private final MeterRegistry registry;

    GroupMetrics(MeterRegistry registry) {
        this.registry = registry;
        groups("load.kw", "A group's load as its pumps report it", GroupView::loadKw);
        groups("planned.kw", "A group's load in the plan", GroupView::plannedKw);
        groups(
                "limit.kw",
                "The lowest limit in force on a group",
                view -> Objects.requireNonNullElse(view.limitKw(), Double.NaN));
        events(
                "baseline.kwh",
                "What the group would have drawn so far without its active event",
                EventRecord.Report::baselineKwh);
        events("load.kwh", "What the group has drawn so far in its active event", EventRecord.Report::loadKwh);
        events("shed.kwh", "Baseline less load", EventRecord.Report::shedKwh);
    }

    private void groups(String name, String help, ToDoubleFunction<GroupView> value) {
        add("group." + name, help, snapshot -> snapshot.groups().stream()
                .collect(Collectors.toMap(view -> view.group().path(), value::applyAsDouble)));
    }

    /** Ids come and go without bound, so none is a label. Of a group's active events, the last to start is shown. */
    private void events(String name, String help, ToDoubleFunction<EventRecord.Report> value) {
        add("event." + name, help, snapshot -> {
            Map<String, Double> values = new HashMap<>(Map.of(Group.FLEET.path(), Double.NaN));
            for (EventRecord each : snapshot.events()) {
                if (each.state() == EventRecord.State.ACTIVE) {
                    values.put(each.event().group().path(), value.applyAsDouble(each.report()));
                }
            }
            return values;
        });
    }

    private void add(String name, String help, Function<Snapshot, Map<String, Double>> source) {
        MultiGauge gauges =
                MultiGauge.builder("poolshift." + name).description(help).register(registry);
        families.add(new Family(gauges, source, new ConcurrentHashMap<>()));
    }

    void show(Snapshot snapshot) {
        for (Family family : families) {
            Map<String, Double> values = family.values();
            Map<String, Double> newer = family.source().apply(snapshot);
            boolean sameGroups = values.keySet().equals(newer.keySet());
            values.putAll(newer);
            if (!sameGroups) {
                values.keySet().retainAll(newer.keySet());
                family.gauges()
                        .register(newer.keySet().stream()
                                .<MultiGauge.Row<?>>map(path -> MultiGauge.Row.of(
                                        Tags.of("group", path), () -> values.getOrDefault(path, Double.NaN)))
                                .toList());
            }
        }
    }
}
