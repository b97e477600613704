package poolshift.flex;

import java.math.BigInteger;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import poolshift.model.Profile;
import poolshift.model.Task;

/** Finds slots whose supply is not the power of any set of the pumps that may run in them. */
final class Granularity {
    /** Past this many multiples of the powers' common divisor, only that divisor is tested. */
    private static final int MAX_SUMS = 100_000;

    private Granularity() {}

    static @Nullable Certificate certificate(List<Task> tasks, Profile supply) {
        BitSet slots = new BitSet();
        long drawable = 0;
        for (int slot = 0; slot < supply.slots(); slot++) {
            long watts = largestSum(pumpsByPower(tasks, slot), supply.wattsAt(slot));
            if (watts < supply.wattsAt(slot)) {
                slots.set(slot);
                drawable += watts;
            }
        }
        return slots.isEmpty()
                ? null
                : new Certificate(Certificate.Kind.GRANULARITY, slots, Certificate.offered(slots, supply), drawable);
    }

    private static Map<Integer, Integer> pumpsByPower(List<Task> tasks, int slot) {
        Map<Integer, Integer> pumps = new TreeMap<>();
        for (Task task : tasks) {
            if (task.allows(slot) && task.maxSlots() > 0) {
                pumps.merge(task.powerW(), 1, Integer::sum);
            }
        }
        return pumps;
    }

    /** No set of the pumps draws more than this and at most {@code limitW}. */
    private static long largestSum(Map<Integer, Integer> pumpsByPower, long limitW) {
        int grainW = pumpsByPower.keySet().stream()
                .map(BigInteger::valueOf)
                .reduce(BigInteger::gcd)
                .orElse(BigInteger.ONE)
                .intValue();
        long grains = limitW / grainW;
        if (grains > MAX_SUMS) {
            return grains * grainW;
        }
        BigInteger withinLimit = BigInteger.ONE.shiftLeft((int) grains + 1).subtract(BigInteger.ONE);
        BigInteger sums = BigInteger.ONE;
        for (Map.Entry<Integer, Integer> size : pumpsByPower.entrySet()) {
            int step = size.getKey() / grainW;
            for (long pumps = Math.min(size.getValue(), grains / step);
                    pumps > 0 && sums.bitLength() <= grains;
                    pumps--) {
                sums = sums.or(sums.shiftLeft(step)).and(withinLimit);
            }
        }
        return (sums.bitLength() - 1L) * grainW;
    }
}
