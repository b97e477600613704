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
import poolshift.control.grid.Limiter;
import poolshift.control.pump.Decision;
import poolshift.control.pump.PumpState;
import poolshift.model.Group;

/** Sums the pumps up by group. */
public final class GroupViews {
    private static final class Sum {
        long plannedW;
        int pumpsOn;
    }

    private final Groups groups;
    private final GridEvents grid;
    private final Limiter limiter;

    public GroupViews(Groups groups, GridEvents grid, Limiter limiter) {
        this.groups = groups;
        this.grid = grid;
        this.limiter = limiter;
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
            sum.plannedW += isPlannedOn(state, nowMs) ? state.pump().powerW() : 0;
            sum.pumpsOn += views.apply(state).on() ? 1 : 0;
        }
        Map<Group, Double> limitsKw = new HashMap<>();
        grid.open().stream()
                .filter(event -> event.isLimit() && event.holds(nowMs))
                .forEach(limit -> limitsKw.merge(limit.group(), limit.watts() / 1000.0, Math::min));
        Deque<GroupView> shown = new ArrayDeque<>();
        // Backwards, each group comes after all those below it.
        for (Group group : new TreeSet<>(groups.named()).descendingSet()) {
            Sum sum = sums.computeIfAbsent(group, key -> new Sum());
            Sum above = sums.computeIfAbsent(group.parent(), key -> new Sum());
            above.plannedW += sum.plannedW;
            above.pumpsOn += sum.pumpsOn;
            shown.addFirst(new GroupView(
                    group,
                    groups.loadW(group) / 1000.0,
                    sum.plannedW / 1000.0,
                    limitsKw.get(group),
                    groups.members(group).size(),
                    sum.pumpsOn));
        }
        return List.copyOf(shown);
    }

    /** The plan may be older than a limit, or than a hold. */
    private boolean isPlannedOn(PumpState state, long nowMs) {
        Decision decision = state.decision();
        return decision.outranks(Reason.LIMIT)
                ? decision.on
                : state.isDependable() && state.plan().isOn(nowMs) && !limiter.isShed(state);
    }
}
