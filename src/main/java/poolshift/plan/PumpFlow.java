package poolshift.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import poolshift.model.Schedule;
import poolshift.model.Task;

/**
 * The most energy that pumps could draw from the slots of their windows if each could run at any part of its power:
 * a maximum flow from pumps to slots, by Dinic's method. Pumps with the same window and run time act as one.
 */
final class PumpFlow {
    private static final int UNREACHED = -1;

    private static final class Group {
        final int fromSlot;
        final int untilSlot;
        final long[] drawnW;
        long powerW;
        long demand;
        int level;
        int nextSlot;

        Group(Task task) {
            fromSlot = task.fromSlot();
            untilSlot = task.untilSlot();
            drawnW = new long[task.windowSlots()];
        }

        long drawnAt(int slot) {
            return fromSlot <= slot && slot < untilSlot ? drawnW[slot - fromSlot] : 0;
        }
    }

    private final List<Group> groups = new ArrayList<>();
    private final long[] supplyW;
    private final int[] slotLevel;
    private final int[] nextGroup;

    private PumpFlow(long[] supplyW) {
        this.supplyW = supplyW;
        slotLevel = new int[supplyW.length];
        nextGroup = new int[supplyW.length];
    }

    /** The flow in which each task asks for {@code slotsWanted}, grown from as much of a schedule as fits. */
    static PumpFlow maximum(Problem problem, Schedule near, ToIntFunction<Task> slotsWanted) {
        PumpFlow flow = new PumpFlow(problem.target().toWatts());
        Map<Long, Group> byShape = new HashMap<>();
        long base = problem.slots() + 1L;
        for (int row = 0; row < problem.tasks().size(); row++) {
            Task task = problem.tasks().get(row);
            int wanted = slotsWanted.applyAsInt(task);
            Group group = byShape.computeIfAbsent((task.fromSlot() * base + task.untilSlot()) * base + wanted, key -> {
                Group first = new Group(task);
                flow.groups.add(first);
                return first;
            });
            group.powerW += task.powerW();
            group.demand += (long) task.powerW() * wanted;
            for (int slot = task.fromSlot(); slot < task.untilSlot(); slot++) {
                if (near.isOn(row, slot)) {
                    long drawnW = Math.max(0, Math.min(task.powerW(), Math.min(group.demand, flow.supplyW[slot])));
                    group.drawnW[slot - group.fromSlot] += drawnW;
                    group.demand -= drawnW;
                    flow.supplyW[slot] -= drawnW;
                }
            }
        }
        while (flow.assignLevels()) {
            for (Group group : flow.groups) {
                if (group.demand > 0) {
                    group.demand -= flow.draw(group, group.demand);
                }
            }
        }
        return flow;
    }

    long supplyLeft() {
        return Arrays.stream(supplyW).filter(watts -> watts > 0).sum();
    }

    long demandLeft() {
        return groups.stream().mapToLong(group -> group.demand).sum();
    }

    /** The slots that unmet demand can reach. */
    BitSet deficitSlots() {
        BitSet slots = new BitSet();
        for (int slot = 0; slot < supplyW.length; slot++) {
            slots.set(slot, slotLevel[slot] != UNREACHED);
        }
        return slots;
    }

    /** The slots from which a pump could move, in any number of steps, to supply that is left. */
    BitSet surplusSlots() {
        BitSet slots = new BitSet();
        for (int slot = 0; slot < supplyW.length; slot++) {
            slots.set(slot, supplyW[slot] > 0);
        }
        List<Group> outside = new ArrayList<>(groups);
        boolean grew = true;
        while (grew) {
            grew = outside.removeIf(group -> joins(group, slots));
        }
        return slots;
    }

    /** If the group has room in one of the slots, adds all those it draws from. */
    private static boolean joins(Group group, BitSet slots) {
        for (int slot = group.fromSlot; slot < group.untilSlot; slot++) {
            if (slots.get(slot) && group.drawnAt(slot) < group.powerW) {
                for (int used = group.fromSlot; used < group.untilSlot; used++) {
                    if (group.drawnAt(used) > 0) {
                        slots.set(used);
                    }
                }
                return true;
            }
        }
        return false;
    }

    /** Numbers groups and slots by their distance from unmet demand, and tells whether that reaches any supply. */
    private boolean assignLevels() {
        Arrays.fill(slotLevel, UNREACHED);
        Arrays.fill(nextGroup, 0);
        for (Group group : groups) {
            group.level = group.demand > 0 ? 0 : UNREACHED;
            group.nextSlot = group.fromSlot;
        }
        boolean reachedSupply = false;
        int[] reached = new int[supplyW.length];
        int count = 1;
        for (int level = 0; count > 0; level++) {
            count = 0;
            for (Group group : groups) {
                for (int slot = group.fromSlot; group.level == level && slot < group.untilSlot; slot++) {
                    if (slotLevel[slot] == UNREACHED && group.drawnAt(slot) < group.powerW) {
                        slotLevel[slot] = level;
                        reached[count++] = slot;
                        reachedSupply |= supplyW[slot] > 0;
                    }
                }
            }
            for (Group group : groups) {
                for (int i = 0; i < count && group.level == UNREACHED; i++) {
                    if (group.drawnAt(reached[i]) > 0) {
                        group.level = level + 1;
                    }
                }
            }
        }
        return reachedSupply;
    }

    /** Draws up to {@code wanted} more for a group, and returns what it got. */
    private long draw(Group group, long wanted) {
        long got = 0;
        for (; group.nextSlot < group.untilSlot; group.nextSlot++) {
            int slot = group.nextSlot;
            long room = group.powerW - group.drawnAt(slot);
            if (slotLevel[slot] == group.level && room > 0) {
                long freed = free(slot, Math.min(room, wanted - got));
                group.drawnW[slot - group.fromSlot] += freed;
                got += freed;
                if (got == wanted) {
                    break;
                }
            }
        }
        return got;
    }

    /** Finds up to {@code wanted} in a slot, from its supply or by moving others out, and returns what it found. */
    private long free(int slot, long wanted) {
        long got = Math.max(0, Math.min(wanted, supplyW[slot]));
        supplyW[slot] -= got;
        while (got < wanted && nextGroup[slot] < groups.size()) {
            Group group = groups.get(nextGroup[slot]);
            if (group.level == slotLevel[slot] + 1 && group.drawnAt(slot) > 0) {
                long moved = draw(group, Math.min(group.drawnAt(slot), wanted - got));
                group.drawnW[slot - group.fromSlot] -= moved;
                got += moved;
            }
            if (got < wanted) {
                nextGroup[slot]++;
            }
        }
        return got;
    }
}
