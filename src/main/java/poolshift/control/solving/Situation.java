package poolshift.control.solving;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import poolshift.model.GridEvent;
import poolshift.model.Group;
import poolshift.model.Horizon;
import poolshift.model.Profile;
import poolshift.model.Schedule;
import poolshift.model.Task;
import poolshift.plan.EventSlots;
import poolshift.plan.Limit;
import poolshift.plan.Policy;
import poolshift.plan.Problem;

/**
 * All that a plan depends on but the events, so that it can be made with an event and without. It shares nothing with
 * the controller.
 *
 * @param inForce the plan to stay close to, with one row a task
 * @param supply by the forecast
 * @param optOuts by the pump's id
 */
public record Situation(
        Policy policy,
        Horizon horizon,
        List<Task> tasks,
        @Nullable Schedule inForce,
        Profile supply,
        List<Held> held,
        Map<String, OptOut> optOuts) {

    /**
     * Power that no plan can move.
     *
     * @param expected false for a pump that may be running, but cannot be counted on to: it only uses up room
     */
    public record Held(Group group, long watts, int fromSlot, int untilSlot, boolean expected) {}

    /** One pump's. It is undisturbed if no event that it is spared has shaped its rows in force. */
    public record OptOut(long untilMs, boolean undisturbed) {}

    /** The same with other tasks, beside this load. */
    Situation with(List<Task> otherTasks, @Nullable Schedule otherInForce, Profile otherSupply, List<Held> otherHeld) {
        return new Situation(policy, horizon, otherTasks, otherInForce, otherSupply, otherHeld, Map.of());
    }

    public Situation startingFrom(@Nullable Schedule other) {
        return new Situation(policy, horizon, tasks, other, supply, held, optOuts);
    }

    /** The problem in which every limit binds every task. */
    public Problem problem(List<GridEvent> events) {
        long[] targetW = EventSlots.target(supply, events, horizon).toWatts();
        long[] heldW = heldW(Group.FLEET, true);
        Arrays.setAll(targetW, slot -> Math.max(0, targetW[slot] - heldW[slot]));
        Map<Group, long[]> usedW = new HashMap<>();
        List<Limit> rooms = new ArrayList<>();
        for (Limit limit : EventSlots.limits(events, horizon)) {
            addRoom(limit, usedW.computeIfAbsent(limit.group(), group -> heldW(group, false)), rooms);
        }
        return new Problem(tasks, Profile.ofWatts(targetW), rooms, inForce);
    }

    /** What a limit leaves for the tasks: one piece for each stretch in which that is the same. */
    private void addRoom(Limit limit, long[] usedW, List<Limit> rooms) {
        int fromSlot = limit.fromSlot();
        for (int slot = fromSlot + 1; slot <= limit.untilSlot(); slot++) {
            if (slot == limit.untilSlot() || usedW[slot] != usedW[fromSlot]) {
                long roomW = limit.watts() - usedW[fromSlot];
                rooms.add(new Limit(limit.eventId(), limit.group(), fromSlot, slot, Math.max(0, roomW)));
                fromSlot = slot;
            }
        }
    }

    /** In each slot. */
    public long[] heldW(Group group, boolean onlyExpected) {
        long[] stepsW = new long[horizon.slots() + 1];
        for (Held each : held) {
            if (group.contains(each.group()) && (each.expected() || !onlyExpected)) {
                stepsW[each.fromSlot()] += each.watts();
                stepsW[each.untilSlot()] -= each.watts();
            }
        }
        for (int slot = 1; slot < stepsW.length; slot++) {
            stepsW[slot] += stepsW[slot - 1];
        }
        return Arrays.copyOf(stepsW, horizon.slots());
    }
}
