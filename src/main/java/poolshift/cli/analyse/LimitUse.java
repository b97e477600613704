package poolshift.cli.analyse;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import poolshift.model.GridEvent;
import poolshift.model.Group;
import poolshift.model.Schedule;
import poolshift.model.Task;
import poolshift.plan.Limit;
import poolshift.plan.Outcome;
import poolshift.plan.Problem;
import poolshift.plan.Shortfall;

/**
 * What a plan makes of one event's limit.
 *
 * @param loadW the group's load in each slot that the limit touches
 */
record LimitUse(GridEvent event, Limit limit, List<Long> loadW, int pumpsShort, long shortWattSlots) {

    /** Those that leave most short come first. */
    static List<LimitUse> of(List<GridEvent> events, Outcome outcome) {
        Problem problem = outcome.problem();
        Map<String, GridEvent> eventById =
                events.stream().collect(Collectors.toMap(GridEvent::id, Function.identity()));
        Map<String, List<Shortfall>> shortById = outcome.shortfalls().stream()
                .collect(Collectors.groupingBy(each -> each.limit().eventId()));
        Map<Group, long[]> ownLoadsW = problem.limits().isEmpty() ? Map.of() : ownLoadsW(outcome);
        List<LimitUse> uses = new ArrayList<>();
        for (Limit limit : problem.limits()) {
            List<long[]> partsW = ownLoadsW.entrySet().stream()
                    .filter(own -> limit.group().contains(own.getKey()))
                    .map(Map.Entry::getValue)
                    .toList();
            List<Shortfall> caused = shortById.getOrDefault(limit.eventId(), List.of());
            uses.add(new LimitUse(
                    Objects.requireNonNull(eventById.get(limit.eventId())),
                    limit,
                    IntStream.range(limit.fromSlot(), limit.untilSlot())
                            .mapToObj(slot -> partsW.stream()
                                    .mapToLong(watts -> watts[slot])
                                    .sum())
                            .toList(),
                    caused.size(),
                    caused.stream()
                            .mapToLong(each -> (long) each.slots()
                                    * problem.tasks().get(each.task()).powerW())
                            .sum()));
        }
        uses.sort(Comparator.comparingLong(LimitUse::shortWattSlots).reversed());
        return uses;
    }

    /** Of the pumps that are in a group itself, and not in one below it. */
    private static Map<Group, long[]> ownLoadsW(Outcome outcome) {
        Map<Group, long[]> loadsW = new HashMap<>();
        List<Task> tasks = outcome.problem().tasks();
        for (int row = 0; row < tasks.size(); row++) {
            long[] watts = loadsW.computeIfAbsent(
                    tasks.get(row).group(), any -> new long[outcome.problem().slots()]);
            for (Schedule.Run run : outcome.schedule().runsOf(row)) {
                for (int slot = run.fromSlot(); slot < run.untilSlot(); slot++) {
                    watts[slot] += tasks.get(row).powerW();
                }
            }
        }
        return loadsW;
    }

    double peakKw() {
        return Collections.max(loadW) / 1000.0;
    }
}
