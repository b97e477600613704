package poolshift.plan;

import static poolshift.plan.LimitTree.TOP;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToLongFunction;
import poolshift.model.Schedule;
import poolshift.model.Task;
import poolshift.plan.rows.Moves;

/**
 * Finds chains of moves among pumps of one power, and makes them. A chain takes pumps out of one node of {@link Moves}
 * and puts as many into another, and leaves the slots between as they were.
 *
 * <p>Each part of the fleet has its own nodes. Load that enters one can be passed on by a pump of that part, or by one
 * of a part below, or it can rise to the part above if the limit has room. A chain ends at the top.
 * One chain through limits seldom carries many pumps, so a search is used for all the chains of its length, as in
 * Dinic's method.
 */
final class Chains {
    static final int NONE = -1;

    private final LimitTree tree;
    private final Room room;
    private final long powerW;
    private final Schedule[] rows;
    private final Moves[] moves;
    private final int slots;
    private final int nodes;

    /** Each part's nodes: those that this search has not reached, then those that it has, then the closed ones. */
    private final int[][] order;

    private final int[][] placeOf;
    private final int[] unreached;
    private final int[] openCount;

    /** A step is a part's node, as {@code part * nodes + node}. */
    private final int[] queue;

    private final int[] cameFrom;
    private final int[] distance;
    private final int[] nextArc;
    private int queued;
    private int end;
    private long endCost;

    Chains(LimitTree tree, List<Task> tasks, Schedule schedule, int powerW) {
        this.tree = tree;
        this.powerW = powerW;
        room = new Room(tree, tasks, schedule);
        slots = schedule.slots();
        rows = new Schedule[tree.parts()];
        moves = new Moves[tree.parts()];
        for (int part = 0; part < tree.parts(); part++) {
            rows[part] = tree.rowsOf(part, schedule);
            moves[part] = new Moves(tree.tasksOf(part, tasks), rows[part]);
        }
        nodes = moves[TOP].nodes();
        order = new int[tree.parts()][nodes];
        placeOf = new int[tree.parts()][nodes];
        unreached = new int[tree.parts()];
        openCount = new int[tree.parts()];
        queue = new int[tree.parts() * nodes];
        cameFrom = new int[queue.length];
        distance = new int[queue.length];
        nextArc = new int[queue.length];
    }

    Moves moves(int part) {
        return moves[part];
    }

    /** Opens the nodes up to and including this one, in every part. */
    void open(int lastNode) {
        for (int part = 0; part < order.length; part++) {
            Arrays.setAll(order[part], node -> node);
            Arrays.setAll(placeOf[part], node -> node);
        }
        Arrays.fill(openCount, lastNode + 1);
    }

    /** The number of the top's nodes that a chain might still improve. */
    int openAtTop() {
        return openCount[TOP];
    }

    int openAtTop(int index) {
        return order[TOP][index];
    }

    /**
     * Searches breadth first, from one node in each of some parts, for the cheapest end that costs less than {@code
     * costToBeat}, or for one that is good enough. If there is none, the nodes reached are closed, since no chain
     * leaves them.
     *
     * @return the top's node at which the chain ends, or {@link #NONE}
     */
    int find(int[] parts, int node, IntToLongFunction costOfEnding, long costToBeat, long goodEnoughCost) {
        while (queued > 0) {
            distance[queue[--queued]] = 0;
        }
        System.arraycopy(openCount, 0, unreached, 0, order.length);
        end = NONE;
        endCost = costToBeat;
        for (int part : parts) {
            mark(part, node, NONE);
        }
        for (int next = 0; next < queued && endCost > goodEnoughCost; next++) {
            goOnFrom(queue[next], costOfEnding);
        }
        if (end == NONE) {
            System.arraycopy(unreached, 0, openCount, 0, order.length);
        }
        return end;
    }

    private void goOnFrom(int step, IntToLongFunction costOfEnding) {
        int part = step / nodes;
        int from = step % nodes;
        int[] open = order[part];
        for (int i = rows[part].tasks() == 0 ? -1 : unreached[part] - 1; i >= 0; i--) {
            if (moves[part].count(from, open[i], 1) > 0) {
                reach(part, open[i], step, costOfEnding);
            }
        }
        descendFrom(part, from);
    }

    private void descendFrom(int part, int node) {
        for (int child : tree.children(part)) {
            if (node <= slots && placeOf[child][node] < unreached[child]) {
                mark(child, node, part * nodes + node);
                descendFrom(child, node);
            }
        }
    }

    /** Rises at once as far as there is room, so that a search can stop early. */
    private void reach(int part, int node, int before, IntToLongFunction costOfEnding) {
        mark(part, node, before);
        if (part == TOP) {
            long cost = costOfEnding.applyAsLong(node);
            if (cost < endCost) {
                endCost = cost;
                end = node;
            }
            return;
        }
        int parent = tree.parent(part);
        if (placeOf[parent][node] < unreached[parent] && (node >= slots || room.ownW(part)[node] >= powerW)) {
            reach(parent, node, part * nodes + node, costOfEnding);
        }
    }

    private void mark(int part, int node, int before) {
        int last = --unreached[part];
        int other = order[part][last];
        order[part][placeOf[part][node]] = other;
        placeOf[part][other] = placeOf[part][node];
        order[part][last] = node;
        placeOf[part][node] = last;
        cameFrom[part * nodes + node] = before;
        distance[part * nodes + node] = before == NONE ? 1 : distance[before] + 1;
        nextArc[part * nodes + node] = 0;
        queue[queued++] = part * nodes + node;
    }

    /** Moves up to so many pumps to the end last found, and returns their number. */
    int shift(int wanted) {
        int last = end;
        int pumps = shiftAlongChain(wanted);
        while (!tree.isFlat() && pumps < wanted && leadsOn(queue[0], last)) {
            pumps += shiftAlongChain(wanted - pumps);
        }
        return pumps;
    }

    /** Moves all the pumps that the last search leads to any end, and adds to what each slot gains by it. */
    void shiftToAnyEnd(long[] slotsW) {
        int source = 0;
        while (source < queued && distance[queue[source]] == 1) {
            long watts = shiftAlongChain(Integer.MAX_VALUE) * powerW;
            if (end % nodes < slots) {
                slotsW[end % nodes] += watts;
            }
            while (source < queued && distance[queue[source]] == 1 && !leadsOn(queue[source], NONE)) {
                source++;
            }
        }
    }

    /** Looks depth first for another chain among the steps of the last search, to one node or to any. */
    private boolean leadsOn(int step, int last) {
        int part = step / nodes;
        int node = step % nodes;
        end = last == NONE ? step : part * nodes + last;
        if (end % nodes != moves[TOP].owed() && pumpsFitting(part, end % nodes) > 0) {
            if (end == step) {
                return true;
            }
            if (pumpsPassing(step, end, 1) > 0) {
                cameFrom[end] = step;
                return true;
            }
        }
        int[] children = tree.children(part);
        for (; nextArc[step] <= children.length; nextArc[step]++) {
            int other = nextArc[step] < children.length ? children[nextArc[step]] : tree.parent(part);
            if (leadsOnThrough(step, other * nodes + node, last)) {
                return true;
            }
        }
        // The part's furthest nodes were reached last, so they stand first.
        for (int i = unreached[part] + nextArc[step] - children.length - 1;
                i < openCount[part] && distance[part * nodes + order[part][i]] > distance[step];
                i++, nextArc[step]++) {
            if (leadsOnThrough(step, part * nodes + order[part][i], last)) {
                return true;
            }
        }
        return false;
    }

    private boolean leadsOnThrough(int step, int next, int last) {
        boolean leads = distance[next] == distance[step] + 1 && pumpsPassing(step, next, 1) > 0 && leadsOn(next, last);
        if (leads) {
            cameFrom[next] = step;
        }
        return leads;
    }

    /** Whether the limits leave any pump room in a node. */
    boolean hasRoom(int node) {
        for (int part = 0; part < rows.length; part++) {
            if (rows[part].tasks() > 0 && pumpsFitting(part, node) > 0) {
                return true;
            }
        }
        return false;
    }

    private int pumpsFitting(int part, int node) {
        return node < slots ? (int) Math.min(Integer.MAX_VALUE, room.leftW(part, node) / powerW) : Integer.MAX_VALUE;
    }

    /** How many pumps can take one step, counting no further than {@code enough}. */
    private int pumpsPassing(int from, int to, int enough) {
        int part = from / nodes;
        if (part == to / nodes) {
            return moves[part].count(from % nodes, to % nodes, enough);
        }
        boolean rises = to < from && from % nodes < slots;
        return rises ? (int) Math.min(enough, room.ownW(part)[from % nodes] / powerW) : enough;
    }

    private int shiftAlongChain(int wanted) {
        int pumps = Math.min(wanted, pumpsFitting(end / nodes, end % nodes));
        for (int to = end; cameFrom[to] != NONE; to = cameFrom[to]) {
            pumps = pumpsPassing(cameFrom[to], to, pumps);
        }
        for (int to = end; cameFrom[to] != NONE; to = cameFrom[to]) {
            if (cameFrom[to] / nodes == to / nodes) {
                move(to / nodes, cameFrom[to] % nodes, to % nodes, pumps);
            }
        }
        return pumps;
    }

    private void move(int part, int from, int to, int pumps) {
        moves[part].move(from, to, pumps);
        if (from < slots) {
            room.takeFrom(part, from, -pumps * powerW);
        }
        if (to < slots) {
            room.takeFrom(part, to, pumps * powerW);
        }
    }

    /** Brings the schedule that this was made from up to date. */
    void writeTo(Schedule schedule) {
        for (int part = 0; part < rows.length; part++) {
            tree.putBack(part, rows[part], schedule);
        }
    }
}
