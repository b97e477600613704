package poolshift.control.view;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Function;
import poolshift.control.api.GroupView;
import poolshift.control.api.PumpView;
import poolshift.control.api.Reason;
import poolshift.control.grid.GridEvents;
import poolshift.control.grid.Groups;
import poolshift.control.pump.PumpState;
import poolshift.model.Group;

/** Sums the pumps up by group. */
public final class GroupViews {
    private static final class Sum {
        long plannedW;

        /** The part of that which not every limit can move. */
        long unboundW;

        int pumpsOn;
    }

    private final Groups groups;
    private final GridEvents grid;

    public GroupViews(Groups groups, GridEvents grid) {
        this.groups = groups;
        this.grid = grid;
    }

    double fleetLoadKw() {
        return groups.loadW(Group.FLEET) / 1000.0;
    }

    List<GroupView> take(Function<PumpState, PumpView> views, long nowMs) {
        if (groups.named().isEmpty()) {
            return List.of();
        }
        Map<Group, Sum> sums = new HashMap<>();
        for (PumpState state : groups.members(Group.FLEET)) {
            Sum sum = sums.computeIfAbsent(state.pump().group(), group -> new Sum());
            boolean held = state.decision().outranks(Reason.LIMIT);
            boolean on = held
                    ? state.decision().on
                    : state.isDependable() && state.plan().isOn(nowMs);
            sum.plannedW += on ? state.pump().powerW() : 0;
            sum.unboundW += on && (held || state.holds().optOutUntilMs() > nowMs)
                    ? state.pump().powerW()
                    : 0;
            sum.pumpsOn += views.apply(state).on() ? 1 : 0;
        }
        Map<Group, Long> limitsW = new HashMap<>();
        grid.open().stream()
                .filter(event -> event.isLimit() && event.holds(nowMs))
                .forEach(limit -> limitsW.merge(limit.group(), limit.watts(), Math::min));
        Deque<GroupView> shown = new ArrayDeque<>();
        // Backwards, each group comes after all those below it.
        for (Group group : new TreeSet<>(groups.named()).descendingSet()) {
            Sum sum = sums.computeIfAbsent(group, key -> new Sum());
            // The plan may be older than a limit, which holds all the same.
            sum.plannedW = Math.min(sum.plannedW, Math.max(sum.unboundW, lowestW(group, limitsW)));
            Sum above = sums.computeIfAbsent(group.parent(), key -> new Sum());
            above.plannedW += sum.plannedW;
            above.unboundW += sum.unboundW;
            above.pumpsOn += sum.pumpsOn;
            Long limitW = limitsW.get(group);
            shown.addFirst(new GroupView(
                    group,
                    groups.loadW(group) / 1000.0,
                    sum.plannedW / 1000.0,
                    limitW == null ? null : limitW / 1000.0,
                    groups.members(group).size(),
                    sum.pumpsOn));
        }
        return List.copyOf(shown);
    }

    private static long lowestW(Group group, Map<Group, Long> limitsW) {
        long ownW = limitsW.getOrDefault(group, Long.MAX_VALUE);
        return group.isFleet() ? ownW : Math.min(ownW, lowestW(group.parent(), limitsW));
    }
}
