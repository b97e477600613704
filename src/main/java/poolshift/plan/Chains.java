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
        Arrays.fill(unreached, lastNode + 1);
    }

    /** The number of the top's nodes that a chain might still improve. */
    int openAtTop() {
        return openCount[TOP];
    }

    int openAtTop(int index) {
        return order[TOP][index];
    }

    /**
     * Searches breadth first from a node for the cheapest end that costs less than {@code costToBeat}, or for one that
     * is good enough. If there is none, the nodes reached are closed, since no chain leaves them.
     *
     * @return the top's node at which the chain ends, or {@link #NONE}
     */
    int find(int part, int node, IntToLongFunction costOfEnding, long costToBeat, long goodEnoughCost) {
        queued = 0;
        end = NONE;
        endCost = costToBeat;
        if (placeOf[part][node] < unreached[part]) {
            mark(part, node, NONE);
        }
        for (int next = 0; next < queued && endCost > goodEnoughCost; next++) {
            goOnFrom(queue[next], costOfEnding);
        }
        if (end == NONE) {
            System.arraycopy(unreached, 0, openCount, 0, order.length);
        } else {
            System.arraycopy(openCount, 0, unreached, 0, order.length);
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
        for (int child : tree.children(part)) {
            if (from <= slots && placeOf[child][from] < unreached[child]) {
                mark(child, from, step);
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
        queue[queued++] = part * nodes + node;
    }

    /** Moves up to so many pumps along the chain last found, and returns their number. */
    int shift(int wanted) {
        int pumps = wanted;
        for (int to = end; cameFrom[to] != NONE; to = cameFrom[to]) {
            int part = cameFrom[to] / nodes;
            int from = cameFrom[to] % nodes;
            if (part == to / nodes) {
                pumps = moves[part].count(from, to % nodes, pumps);
            } else if (part > to / nodes && from < slots) {
                pumps = (int) Math.min(pumps, room.ownW(part)[from] / powerW);
            }
        }
        for (int to = end; cameFrom[to] != NONE; to = cameFrom[to]) {
            if (cameFrom[to] / nodes == to / nodes) {
                move(to / nodes, cameFrom[to] % nodes, to % nodes, pumps);
            }
        }
        return pumps;
    }

    /**
     * Moves up to so many pumps straight from one node to another, in any limited part, and returns their number. One
     * part seldom has room for all, and this spares a search for each.
     */
    int shiftInEachPart(int from, int to, int wanted) {
        int left = wanted;
        for (int part = TOP + 1; part < moves.length && left > 0; part++) {
            int fitting = to < slots ? (int) Math.min(left, room.leftW(part, to) / powerW) : left;
            int pumps = fitting == 0 ? 0 : moves[part].count(from, to, fitting);
            if (pumps > 0) {
                move(part, from, to, pumps);
                left -= pumps;
            }
        }
        return wanted - left;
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
