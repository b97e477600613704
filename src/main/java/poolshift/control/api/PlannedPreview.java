package poolshift.control.api;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import poolshift.control.solving.EventPlan;
import poolshift.control.solving.Situation;
import poolshift.model.GridEvent;
import poolshift.model.Horizon;
import poolshift.model.Profile;
import poolshift.plan.EventSlots;
import poolshift.plan.Shortfall;

/**
 * Finds what an event would do by planning with it and without.
 *
 * @param others the events that would stand beside it
 */
public record PlannedPreview(Situation situation, List<GridEvent> others, GridEvent event) implements Preview {
    /** The search ends within a thousandth of the limit that the group would need without the event. */
    private static final int HALVINGS = 10;

    @Override
    public Result solve() {
        EventPlan without = new EventPlan(situation, others);
        EventPlan with = planUnder(event, without);
        Horizon horizon = situation.horizon();
        Profile before = without.load(event.group());
        Profile after = with.load(event.group());
        double shedWattSlots = 0;
        for (int slot = 0; slot < horizon.slots(); slot++) {
            long overlapMs = event.overlapMs(horizon.startMsOf(slot), horizon.startMsOf(slot + 1));
            shedWattSlots += (before.wattsAt(slot) - after.wattsAt(slot))
                    * (double) overlapMs
                    / horizon.slot().toMillis();
        }
        long shortWattSlots = Math.max(0, with.shortWattSlots() - without.shortWattSlots());
        return new Result(
                horizon.kwh(shedWattSlots),
                shortWattSlots == 0 ? 0 : pumpsShorter(without, with),
                horizon.kwh((double) shortWattSlots),
                event.isLimit() ? leastLimitW(without) / 1000.0 : null);
    }

    private EventPlan planUnder(GridEvent tried, EventPlan without) {
        List<GridEvent> events =
                Stream.concat(others.stream(), Stream.of(tried)).toList();
        return new EventPlan(situation.startingFrom(without.schedule), events);
    }

    private int pumpsShorter(EventPlan without, EventPlan with) {
        Map<Integer, Integer> slotsBefore =
                without.shortfalls().stream().collect(Collectors.toMap(Shortfall::task, Shortfall::slots));
        return (int) with.shortfalls().stream()
                .filter(each -> each.slots() > slotsBefore.getOrDefault(each.task(), 0))
                .map(each -> situation.tasks().get(each.task()).pumpId())
                .distinct()
                .count();
    }

    /** Every limit that it gives has been planned with, or holds the plan without the event as it is. */
    private long leastLimitW(EventPlan without) {
        long shortBefore = without.shortWattSlots();
        long tooLowW = -1;
        long enoughW = neededW(without);
        long usedW = enoughW;
        for (int halving = 0; halving <= HALVINGS && enoughW - tooLowW > 1; halving++) {
            long triedW = halving == 0 ? 0 : (tooLowW + enoughW) / 2;
            EventPlan tried = planUnder(event.withWatts(triedW), without);
            if (tried.shortWattSlots() > shortBefore) {
                tooLowW = triedW;
            } else {
                enoughW = triedW;
                usedW = neededW(tried);
            }
        }
        boolean roundsToPumps =
                usedW < enoughW && planUnder(event.withWatts(usedW), without).shortWattSlots() <= shortBefore;
        return roundsToPumps ? usedW : enoughW;
    }

    /** The lowest limit that has room for a plan. */
    private long neededW(EventPlan plan) {
        long[] boundW = plan.boundW(event.group());
        long[] unboundW = plan.unboundW(event.group(), false);
        return EventSlots.limits(List.of(event), situation.horizon()).stream()
                .flatMapToInt(limit -> IntStream.range(limit.fromSlot(), limit.untilSlot()))
                .mapToLong(slot -> boundW[slot] == 0 ? 0 : boundW[slot] + unboundW[slot])
                .max()
                .orElse(0);
    }
}
