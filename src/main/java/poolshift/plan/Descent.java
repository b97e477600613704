package poolshift.plan;

import java.util.stream.IntStream;
import poolshift.model.Schedule;

/**
 * The search for mixed powers or motor limits: it takes each pump out in turn and puts it back where it fits best.
 *
 * <p>That alone stalls, because a gain often needs several pumps to move. So a slot that stays above or below its
 * target gathers a penalty, which draws pumps that would not move for the residual alone. The best plan met on the way
 * is settled without penalties. Effort is counted in work and never by the clock, so the result is the same anywhere.
 *
 * <p>Under limits, {@link Rationing} comes first, and the rest then keeps within them.
 */
final class Descent {
    static final int PUMPS_BETWEEN_PRICINGS = 1000;
    private static final int MAX_ROUNDS = 100;
    private static final int MAX_ROUNDS_WITHOUT_GAIN = 15;
    private static final int MAX_SETTLING_SWEEPS = 4;

    /** A plan in force is only settled, unless more than one row in this many has to change. */
    private static final int SMALL_CHANGE_ONE_IN = 4;

    /** Who goes short stays as it is in the plan in force, unless a search cuts the shortfall's cost to this share. */
    private static final double WORTH_SHARING_ANEW = 0.95;

    private final int pumps;
    private final LimitTree tree;
    private final Refitter refitter;
    private final Rationing rationing;

    private Descent(Problem problem, LimitTree tree, Schedule draft) {
        this.tree = tree;
        pumps = problem.tasks().size();
        refitter = new Refitter(problem, tree, draft);
        rationing = new Rationing(problem.tasks(), tree, refitter);
    }

    static Schedule improve(Problem problem, LimitTree tree, Schedule draft) {
        Descent descent = new Descent(problem, tree, draft);
        Schedule inForce = problem.inForce();
        if (inForce != null) {
            return descent.improveOn(inForce);
        }
        if (tree.isFlat()) {
            descent.refitter.mendAll();
        }
        descent.search();
        return descent.refitter.schedule();
    }

    private Schedule improveOn(Schedule inForce) {
        int mended = refitter.mendAll() + rationing.clearExcess();
        Schedule settled = refitter.schedule();
        long added = IntStream.range(0, pumps)
                .filter(row -> inForce.slotsOn(row) == 0 && settled.slotsOn(row) > 0)
                .count();
        boolean smallChange = Math.max(added, mended) + settle() <= Math.max(1, pumps / SMALL_CHANGE_ONE_IN);
        if (smallChange) {
            rationing.pushForWorstOff(1);
            if (!rationing.crowdsAnyOut() || rationing.sharesAsIn(inForce)) {
                return settled;
            }
        }
        double shortCost = refitter.shortCost();
        double cost = refitter.cost();
        refitter.restore(settled.copy());
        search();
        boolean better =
                smallChange ? refitter.shortCost() < WORTH_SHARING_ANEW * shortCost : isBetterThan(shortCost, cost);
        return better || tree.isFlat() ? refitter.schedule() : settled;
    }

    private boolean isBetterThan(double shortCost, double cost) {
        double shortNow = refitter.shortCost();
        return shortNow < shortCost || (shortNow == shortCost && refitter.cost() < cost);
    }

    private void search() {
        if (!tree.isFlat()) {
            rationing.search();
        }
        searchWithPenalties();
        settle();
    }

    /** In cells of {@link CheapestRow}. A pump takes some 3,000 of them at 15 minutes. */
    private long workToSearch() {
        return Math.max(Math.min(50_000L * pumps + 2_000_000, 50_000_000), 5_000L * pumps);
    }

    private long workToSettle() {
        return Math.max(15_000_000, 1_500L * pumps);
    }

    private void searchWithPenalties() {
        long workLimit = refitter.work() + workToSearch();
        Schedule best = refitter.schedule().copy();
        double bestShortCost = refitter.shortCost();
        double bestCost = refitter.cost();
        int bestRound = 0;
        int row = 0;
        for (int round = 1;
                round <= MAX_ROUNDS && round - bestRound <= MAX_ROUNDS_WITHOUT_GAIN && refitter.work() < workLimit;
                round++) {
            for (int turn = Math.min(pumps, PUMPS_BETWEEN_PRICINGS); turn > 0; turn--) {
                refitter.refitAtPenalties(row);
                row = (row + 1) % pumps;
            }
            if (isBetterThan(bestShortCost, bestCost)) {
                best = refitter.schedule().copy();
                bestShortCost = refitter.shortCost();
                bestCost = refitter.cost();
                bestRound = round;
            }
            refitter.gatherPenalties();
        }
        refitter.restore(best);
    }

    /** Makes only changes that lower the cost, until there is none, and returns their number. */
    private int settle() {
        long workLimit = refitter.work() + workToSettle();
        int changes = 0;
        int unchanged = 0;
        for (long turn = 0;
                turn < (long) MAX_SETTLING_SWEEPS * pumps && unchanged < pumps && refitter.work() < workLimit;
                turn++) {
            boolean changed = refitter.refit((int) (turn % pumps));
            changes += changed ? 1 : 0;
            unchanged = changed ? 0 : unchanged + 1;
        }
        return changes + rationing.handOutWhatIsLeft();
    }
}
