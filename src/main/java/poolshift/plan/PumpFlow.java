package poolshift.plan;

import static poolshift.plan.LimitTree.TOP;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import poolshift.model.Profile;
import poolshift.model.Schedule;
import poolshift.model.Task;

/**
 * The most energy that pumps could draw from the slots of their windows if each could run at any part of its power:
 * a maximum flow by Dinic's method, from pumps to their part's slots and up through the limits to the supply. Pumps of
 * a part with the same window and run time act as one.
 */
final class PumpFlow {
    private static final int UNREACHED = -1;

    private static final class Alike {
        final int part;
        final int fromSlot;
        final int untilSlot;
        final long[] drawnW;
        long powerW;
        long demand;
        int level;
        int nextSlot;

        Alike(int part, Task task) {
            this.part = part;
            fromSlot = task.fromSlot();
            untilSlot = task.untilSlot();
            drawnW = new long[task.windowSlots()];
        }

        long drawnAt(int slot) {
            return fromSlot <= slot && slot < untilSlot ? drawnW[slot - fromSlot] : 0;
        }
    }

    private final LimitTree tree;
    private final Room room;
    private final int slots;
    private final List<Alike> allPumps = new ArrayList<>();
    private final List<List<Alike>> pumpsOfPart = new ArrayList<>();
    private final long[] supplyW;

    /** These are by node, which is {@code part * slots + slot}. */
    private final int[] level;

    private final int[] nextArc;
    private final int[] queue;
    private int queued;

    private PumpFlow(LimitTree tree, long[] supplyW) {
        this.tree = tree;
        this.supplyW = supplyW;
        room = new Room(tree);
        slots = supplyW.length;
        for (int part = 0; part < tree.parts(); part++) {
            pumpsOfPart.add(new ArrayList<>());
        }
        level = new int[tree.parts() * slots];
        nextArc = new int[level.length];
        queue = new int[level.length];
    }

    /** The flow in which each task asks for {@code slotsWanted}, grown from as much of a schedule as fits. */
    static PumpFlow maximum(
            List<Task> tasks, LimitTree tree, Profile supply, Schedule near, ToIntFunction<Task> slotsWanted) {
        PumpFlow flow = new PumpFlow(tree, supply.toWatts());
        Map<Long, Alike> byShape = new HashMap<>();
        long base = supply.slots() + 1L;
        for (int row = 0; row < tasks.size(); row++) {
            Task task = tasks.get(row);
            int part = tree.partOf(row);
            int wanted = slotsWanted.applyAsInt(task);
            long shape = ((part * base + task.fromSlot()) * base + task.untilSlot()) * base + wanted;
            Alike pumps = byShape.computeIfAbsent(shape, key -> flow.add(new Alike(part, task)));
            pumps.powerW += task.powerW();
            pumps.demand += (long) task.powerW() * wanted;
            for (int slot = task.fromSlot(); slot < task.untilSlot(); slot++) {
                if (near.isOn(row, slot)) {
                    flow.drawAtOnce(pumps, slot, task.powerW());
                }
            }
        }
        while (flow.assignLevels()) {
            for (Alike pumps : flow.allPumps) {
                if (pumps.demand > 0) {
                    pumps.demand -= flow.draw(pumps, pumps.demand);
                }
            }
        }
        return flow;
    }

    private Alike add(Alike pumps) {
        allPumps.add(pumps);
        pumpsOfPart.get(pumps.part).add(pumps);
        return pumps;
    }

    private void drawAtOnce(Alike pumps, int slot, long wantedW) {
        long freeW = Math.min(supplyW[slot], room.leftW(pumps.part, slot));
        long drawnW = Math.max(0, Math.min(wantedW, Math.min(pumps.demand, freeW)));
        pumps.drawnW[slot - pumps.fromSlot] += drawnW;
        pumps.demand -= drawnW;
        supplyW[slot] -= drawnW;
        room.takeFrom(pumps.part, slot, drawnW);
    }

    long supplyLeft() {
        return Arrays.stream(supplyW).filter(watts -> watts > 0).sum();
    }

    long demandLeft() {
        return allPumps.stream().mapToLong(pumps -> pumps.demand).sum();
    }

    /** The slots whose supply unmet demand can reach. */
    BitSet deficitSlots() {
        BitSet reached = new BitSet();
        for (int slot = 0; slot < slots; slot++) {
            reached.set(slot, level[slot] != UNREACHED);
        }
        return reached;
    }

    /** The slots from which a pump could move, in any number of steps, to supply that is left. */
    BitSet surplusSlots() {
        BitSet nodes = new BitSet();
        for (int slot = 0; slot < slots; slot++) {
            nodes.set(slot, supplyW[slot] > 0);
        }
        List<Alike> outside = new ArrayList<>(allPumps);
        boolean grew = true;
        while (grew) {
            int before = nodes.cardinality();
            for (int node = slots; node < level.length; node++) {
                int part = node / slots;
                int above = tree.parent(part) * slots + node % slots;
                if (nodes.get(above) && room.ownW(part)[node % slots] > 0) {
                    nodes.set(node);
                } else if (nodes.get(node) && passingW(part, node % slots) > 0) {
                    nodes.set(above);
                }
            }
            grew = outside.removeIf(pumps -> joins(pumps, nodes)) || nodes.cardinality() > before;
        }
        return nodes.get(0, slots);
    }

    /** If the pumps have room at one of the nodes, adds all those that they draw from. */
    private boolean joins(Alike pumps, BitSet nodes) {
        int first = pumps.part * slots;
        for (int slot = pumps.fromSlot; slot < pumps.untilSlot; slot++) {
            if (nodes.get(first + slot) && pumps.drawnAt(slot) < pumps.powerW) {
                for (int used = pumps.fromSlot; used < pumps.untilSlot; used++) {
                    if (pumps.drawnAt(used) > 0) {
                        nodes.set(first + used);
                    }
                }
                return true;
            }
        }
        return false;
    }

    /** What a part and those below it draw. */
    private long passingW(int part, int slot) {
        return tree.ceilingsW(part)[slot] - room.ownW(part)[slot];
    }

    /** Numbers pumps and nodes by their distance from unmet demand, and tells whether that reaches any supply. */
    private boolean assignLevels() {
        Arrays.fill(level, UNREACHED);
        Arrays.fill(nextArc, 0);
        queued = 0;
        List<List<Alike>> unreached = new ArrayList<>();
        for (List<Alike> ofPart : pumpsOfPart) {
            List<Alike> rest = new ArrayList<>();
            for (Alike pumps : ofPart) {
                pumps.level = UNREACHED;
                pumps.nextSlot = pumps.fromSlot;
                if (pumps.demand > 0) {
                    reach(pumps, 0);
                } else {
                    rest.add(pumps);
                }
            }
            unreached.add(rest);
        }
        boolean reachedSupply = false;
        for (int next = 0; next < queued; next++) {
            int part = queue[next] / slots;
            int slot = queue[next] % slots;
            int further = level[queue[next]] + 1;
            reachedSupply |= part == TOP && supplyW[slot] > 0;
            if (part != TOP && room.ownW(part)[slot] > 0) {
                reach(tree.parent(part) * slots + slot, further);
            }
            for (int child : tree.children(part)) {
                if (passingW(child, slot) > 0) {
                    reach(child * slots + slot, further);
                }
            }
            reachThoseDrawing(unreached.get(part), slot, further);
        }
        return reachedSupply;
    }

    private void reachThoseDrawing(List<Alike> unreached, int slot, int distance) {
        for (int i = unreached.size() - 1; i >= 0; i--) {
            if (unreached.get(i).drawnAt(slot) > 0) {
                reach(unreached.get(i), distance);
                unreached.set(i, unreached.get(unreached.size() - 1));
                unreached.remove(unreached.size() - 1);
            }
        }
    }

    /** Pumps have the level of the nodes that they are the first to reach. */
    private void reach(Alike pumps, int distance) {
        pumps.level = distance;
        int first = pumps.part * slots;
        for (int slot = pumps.fromSlot; slot < pumps.untilSlot; slot++) {
            if (level[first + slot] == UNREACHED && pumps.drawnAt(slot) < pumps.powerW) {
                reach(first + slot, distance);
            }
        }
    }

    private void reach(int node, int distance) {
        if (level[node] == UNREACHED) {
            level[node] = distance;
            queue[queued++] = node;
        }
    }

    /** Draws up to {@code wanted} more for some pumps, and returns what they got. */
    private long draw(Alike pumps, long wanted) {
        long got = 0;
        for (; pumps.nextSlot < pumps.untilSlot; pumps.nextSlot++) {
            int slot = pumps.nextSlot;
            if (level[pumps.part * slots + slot] == pumps.level) {
                long freed = free(pumps.part, slot, Math.min(pumps.powerW - pumps.drawnAt(slot), wanted - got));
                pumps.drawnW[slot - pumps.fromSlot] += freed;
                got += freed;
                if (got == wanted) {
                    break;
                }
            }
        }
        return got;
    }

    /** Finds up to {@code wanted} at a node, from above or by moving others out, and returns what it found. */
    private long free(int part, int slot, long wanted) {
        int node = part * slots + slot;
        int firstPumpArc = 1 + tree.children(part).length;
        long got = 0;
        while (got < wanted && nextArc[node] < firstPumpArc) {
            got += freeInTree(part, slot, nextArc[node], wanted - got);
            if (got < wanted) {
                nextArc[node]++;
            }
        }
        List<Alike> ofPart = pumpsOfPart.get(part);
        int further = level[node] + 1;
        for (int i = nextArc[node] - firstPumpArc; got < wanted && i < ofPart.size(); i++) {
            Alike pumps = ofPart.get(i);
            if (pumps.level == further && pumps.drawnAt(slot) > 0) {
                long moved = draw(pumps, Math.min(pumps.drawnAt(slot), wanted - got));
                pumps.drawnW[slot - pumps.fromSlot] -= moved;
                got += moved;
            }
            nextArc[node] = firstPumpArc + (got < wanted ? i + 1 : i);
        }
        return got;
    }

    /** A node's first arc leads up, the next ones down to its children, and the rest to its pumps. */
    private long freeInTree(int part, int slot, int arc, long wanted) {
        int further = level[part * slots + slot] + 1;
        long got = 0;
        if (arc > 0) {
            int child = tree.children(part)[arc - 1];
            if (level[child * slots + slot] == further) {
                got = free(child, slot, Math.min(passingW(child, slot), wanted));
                room.ownW(child)[slot] += got;
            }
        } else if (part == TOP) {
            got = Math.max(0, Math.min(wanted, supplyW[slot]));
            supplyW[slot] -= got;
        } else if (level[tree.parent(part) * slots + slot] == further) {
            got = free(tree.parent(part), slot, Math.min(room.ownW(part)[slot], wanted));
            room.ownW(part)[slot] -= got;
        }
        return got;
    }
}
