package poolshift.plan;

import java.util.Arrays;
import java.util.stream.IntStream;
import poolshift.model.Schedule;

/**
 * The search for mixed powers or motor limits: it takes each pump out in turn and puts it back where it fits best.
 *
 * <p>That alone stalls, because a gain often needs several pumps to move. So a slot that stays above or below its
 * target gathers a penalty, which draws pumps that would not move for the residual alone. The best plan met on the way
 * is settled without penalties. Effort is counted in work and never by the clock, so the result is the same anywhere.
 */
final class Descent {
    private static final int PUMPS_BETWEEN_PRICINGS = 1000;
    private static final int MAX_ROUNDS = 100;
    private static final int MAX_ROUNDS_WITHOUT_GAIN = 15;
    private static final int MAX_SETTLING_SWEEPS = 4;

    /** A plan in force is only settled, unless more than one row in this many has to change. */
    private static final int SMALL_CHANGE_ONE_IN = 4;

    private final int pumps;
    private final Refitter refitter;

    private Descent(Problem problem, Schedule draft) {
        pumps = problem.tasks().size();
        refitter = new Refitter(problem, draft);
    }

    static Schedule improve(Problem problem, Schedule draft) {
        Descent descent = new Descent(problem, draft);
        int mended = descent.refitter.mendAll();
        Schedule inForce = problem.inForce();
        if (inForce != null) {
            long added = IntStream.range(0, descent.pumps)
                    .filter(row -> inForce.slotsOn(row) == 0 && draft.slotsOn(row) > 0)
                    .count();
            long changed = Math.max(added, mended) + descent.settle();
            if (changed <= Math.max(1, descent.pumps / SMALL_CHANGE_ONE_IN)) {
                return descent.refitter.schedule();
            }
        }
        descent.searchWithPenalties(problem.slots());
        descent.settle();
        return descent.refitter.schedule();
    }

    /** In cells of {@link CheapestRow}. A pump takes some 3,000 of them at 15 minutes. */
    private long workToSearch() {
        return Math.max(Math.min(50_000L * pumps + 2_000_000, 50_000_000), 5_000L * pumps);
    }

    private long workToSettle() {
        return Math.max(15_000_000, 1_500L * pumps);
    }

    private void searchWithPenalties(int slots) {
        long workLimit = refitter.work() + workToSearch();
        long[] penaltiesW = new long[slots];
        Schedule best = refitter.schedule().copy();
        double bestCost = refitter.cost();
        int bestRound = 0;
        int row = 0;
        for (int round = 1;
                round <= MAX_ROUNDS && round - bestRound <= MAX_ROUNDS_WITHOUT_GAIN && refitter.work() < workLimit;
                round++) {
            for (int turn = Math.min(pumps, PUMPS_BETWEEN_PRICINGS); turn > 0; turn--) {
                refitter.refitAtPenalties(row, penaltiesW);
                row = (row + 1) % pumps;
            }
            double cost = refitter.cost();
            if (cost < bestCost) {
                best = refitter.schedule().copy();
                bestCost = cost;
                bestRound = round;
            }
            Arrays.setAll(penaltiesW, slot -> refitter.nextPenaltyW(slot, penaltiesW[slot]));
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
        return changes;
    }
}
