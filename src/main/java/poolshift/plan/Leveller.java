package poolshift.plan;

import java.util.Arrays;
import poolshift.model.Profile;
import poolshift.model.Schedule;

/**
 * Makes a valid schedule exactly optimal, for equal powers and no motor limits.
 *
 * <p>A chain of moves takes pumps out of one slot and puts as many into another, and leaves the slots between as they
 * were. The loads that such a fleet can reach form a generalized polymatroid, so once no chain leads from a slot to
 * one whose residual is lower by more than a pump, the plan has both the least sum of squares and the least mismatch.
 */
final class Leveller {
    private static final int NONE = -1;

    /** Just below zero, so that hours beyond the least are used only where they gain something. */
    private static final long RESERVE_PENALTY = -1;

    private final Moves moves;
    private final long[] residualW;
    private final long powerW;

    /** The nodes that a chain might still improve. */
    private final int[] open;

    private int openCount;
    private final int[] cameFrom;

    private Leveller(Moves moves, long[] residualW, int powerW) {
        this.moves = moves;
        this.residualW = residualW;
        this.powerW = powerW;
        openCount = moves.reserve() + 1;
        open = new int[openCount];
        Arrays.setAll(open, node -> node);
        cameFrom = new int[openCount];
    }

    /** Improves the schedule in place, and returns its load. */
    static Profile level(Problem problem, Schedule schedule, int powerW) {
        Profile load = schedule.load(problem.tasks());
        long[] residualW = Rows.residualWatts(load, problem.target());
        long[] beforeW = residualW.clone();
        if (Arrays.stream(residualW).anyMatch(watts -> watts != 0)) {
            Leveller leveller = new Leveller(new Moves(problem.tasks(), schedule), residualW, powerW);
            while (leveller.openCount > 0) {
                leveller.relieveHighest();
            }
        }
        long[] loadW = load.toWatts();
        Arrays.setAll(loadW, slot -> loadW[slot] + residualW[slot] - beforeW[slot]);
        return Profile.ofWatts(loadW);
    }

    /** What the sum of squares gains when a pump leaves a node, in units of half a pump's power. */
    private long gainOfLeaving(int node) {
        return node == moves.reserve() ? RESERVE_PENALTY : 4 * residualW[node] - 2 * powerW;
    }

    private long costOfEntering(int node) {
        return node == moves.reserve() ? RESERVE_PENALTY : 4 * residualW[node] + 2 * powerW;
    }

    /**
     * Searches breadth first from the highest open node, and keeps the nodes reached at the end of {@link #open}. If
     * none of them is low enough they are closed for good: no chain leaves them, and no open node is higher.
     */
    private void relieveHighest() {
        int highest = 0;
        long lowestCost = Long.MAX_VALUE;
        for (int i = 0; i < openCount; i++) {
            highest = gainOfLeaving(open[i]) > gainOfLeaving(open[highest]) ? i : highest;
            lowestCost = Math.min(lowestCost, costOfEntering(open[i]));
        }
        int source = open[highest];
        long bestCost = gainOfLeaving(source);
        if (bestCost <= lowestCost) {
            openCount = 0;
            return;
        }
        long goodEnoughCost = lowestCost + (bestCost - lowestCost) / 4;
        int sink = NONE;
        int unreached = openCount;
        swap(highest, --unreached);
        for (int next = openCount - 1; next >= unreached && bestCost > goodEnoughCost; next--) {
            int from = open[next];
            for (int i = unreached - 1; i >= 0; i--) {
                int to = open[i];
                if (moves.count(from, to, 1) > 0) {
                    cameFrom[to] = from;
                    swap(i, --unreached);
                    if (costOfEntering(to) < bestCost) {
                        bestCost = costOfEntering(to);
                        sink = to;
                    }
                }
            }
        }
        if (sink == NONE) {
            openCount = unreached;
        } else {
            shift(source, sink);
        }
    }

    /** Moves as many pumps along the chain as gain from it. */
    private void shift(int source, int sink) {
        long gapClosedByOne = (source == moves.reserve() || sink == moves.reserve() ? 4 : 8) * powerW;
        long gap = gainOfLeaving(source) - costOfEntering(sink);
        int pumps = (int) Math.min(Integer.MAX_VALUE, (gap + gapClosedByOne - 1) / gapClosedByOne);
        for (int to = sink; to != source; to = cameFrom[to]) {
            pumps = moves.count(cameFrom[to], to, pumps);
        }
        for (int to = sink; to != source; to = cameFrom[to]) {
            moves.move(cameFrom[to], to, pumps);
        }
        if (source != moves.reserve()) {
            residualW[source] -= pumps * powerW;
        }
        if (sink != moves.reserve()) {
            residualW[sink] += pumps * powerW;
        }
    }

    private void swap(int i, int j) {
        int node = open[i];
        open[i] = open[j];
        open[j] = node;
    }
}
