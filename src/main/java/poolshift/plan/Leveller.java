package poolshift.plan;

import static poolshift.plan.Chains.NONE;
import static poolshift.plan.LimitTree.TOP;

import java.util.Arrays;
import java.util.stream.IntStream;
import poolshift.model.Profile;
import poolshift.model.Schedule;
import poolshift.plan.rows.Rows;

/**
 * Makes a schedule that keeps the limits exactly optimal, for equal powers and no motor limits.
 *
 * <p>First {@link Chains} make up all the hours that they can, which is a maximum flow, and share out what is still
 * missing. The loads that such a fleet can then reach form a generalized polymatroid, so once no chain leads from a
 * slot to one whose residual is lower by more than a pump, the plan has both the least sum of squares and the least
 * mismatch.
 */
final class Leveller {
    /** Just below zero, so that hours beyond the least are used only where they gain something. */
    private static final long RESERVE_PENALTY = -1;

    private final Chains chains;
    private final long[] residualW;
    private final long powerW;
    private final int reserve;

    private Leveller(Chains chains, long[] residualW, int powerW) {
        this.chains = chains;
        this.residualW = residualW;
        this.powerW = powerW;
        reserve = chains.moves(TOP).reserve();
    }

    /** Improves the schedule in place, and returns its load. */
    static Profile level(Problem problem, LimitTree tree, Schedule schedule, int powerW) {
        Profile load = schedule.load(problem.tasks());
        long[] residualW = Rows.residualWatts(load, problem.target());
        long[] beforeW = residualW.clone();
        if (!tree.isFlat() || Arrays.stream(residualW).anyMatch(watts -> watts != 0)) {
            Chains chains = new Chains(tree, problem.tasks(), schedule, powerW);
            Leveller leveller = new Leveller(chains, residualW, powerW);
            leveller.shareHours(tree.parts());
            chains.open(leveller.reserve);
            boolean mayGain = true;
            while (mayGain) {
                mayGain = leveller.relieveHighest();
            }
            chains.writeTo(schedule);
        }
        long[] loadW = load.toWatts();
        Arrays.setAll(loadW, slot -> loadW[slot] + residualW[slot] - beforeW[slot]);
        return Profile.ofWatts(loadW);
    }

    /**
     * In the first pass, pumps that lack hours take any room that a chain can reach. In pass m after it, those that
     * lack more than m slots take them from those that lack fewer, which leaves every slot's load as it is. In the end
     * no pump could get a slot from one that lacks two fewer.
     */
    private void shareHours(int parts) {
        int[] owed = IntStream.range(TOP + 1, parts).toArray();
        for (int pass = 0; owed.length > 0; pass++) {
            int slotsMissing = pass;
            owed = IntStream.range(TOP + 1, parts)
                    .filter(part -> chains.moves(part).shareAround(slotsMissing))
                    .toArray();
            chains.open(chains.moves(TOP).forgone());
            int node = chains.moves(TOP).owed();
            while (chains.find(owed, node, end -> 0, Long.MAX_VALUE, Long.MIN_VALUE) != NONE) {
                chains.shiftToAnyEnd(residualW);
            }
        }
    }

    /** What the sum of squares gains when a pump leaves a node, in units of half a pump's power. */
    private long gainOfLeaving(int node) {
        return node == reserve ? RESERVE_PENALTY : 4 * residualW[node] - 2 * powerW;
    }

    private long costOfEntering(int node) {
        return node == reserve ? RESERVE_PENALTY : 4 * residualW[node] + 2 * powerW;
    }

    /**
     * Looks for a chain from the highest open node, and tells whether there may be more to gain. If it finds none, the
     * nodes that it reached are closed for good, since no open node is higher.
     */
    private boolean relieveHighest() {
        int source = NONE;
        long gain = Long.MIN_VALUE;
        long lowestCost = Long.MAX_VALUE;
        for (int i = 0; i < chains.openAtTop(); i++) {
            int node = chains.openAtTop(i);
            if (gainOfLeaving(node) > gain) {
                source = node;
                gain = gainOfLeaving(node);
            }
            if (costOfEntering(node) < lowestCost && chains.hasRoom(node)) {
                lowestCost = costOfEntering(node);
            }
        }
        if (gain <= lowestCost) {
            return false;
        }
        int sink =
                chains.find(new int[] {TOP}, source, this::costOfEntering, gain, lowestCost + (gain - lowestCost) / 4);
        if (sink != NONE) {
            shift(source, sink);
        }
        return true;
    }

    /** Moves as many pumps as gain from it. */
    private void shift(int source, int sink) {
        long gapClosedByOne = (source == reserve || sink == reserve ? 4 : 8) * powerW;
        long gap = gainOfLeaving(source) - costOfEntering(sink);
        int wanted = (int) Math.min(Integer.MAX_VALUE, (gap + gapClosedByOne - 1) / gapClosedByOne);
        int pumps = chains.shift(wanted);
        addToResidual(source, -pumps);
        addToResidual(sink, pumps);
    }

    private void addToResidual(int node, int pumps) {
        if (node < reserve) {
            residualW[node] += pumps * powerW;
        }
    }
}
