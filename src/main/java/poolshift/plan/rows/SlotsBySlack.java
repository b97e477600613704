package poolshift.plan.rows;

import java.util.Arrays;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import poolshift.model.Schedule;
import poolshift.model.Task;

/**
 * EDP's ranking of the slots: least slack first, and the earlier slot in a tie. It leaves out the slots that never had
 * any supply until a pump needs them, which on a solar day saves nearly half the work.
 */
public final class SlotsBySlack {
    private static final int SLOT_BITS = 16;
    private static final int SLOT_MASK = (1 << SLOT_BITS) - 1;
    private static final long MAX_WATTS = 1L << 45;

    /** The step at each boundary in the power of the pumps not yet placed. */
    private final long[] unplacedStepsW;

    private final long[] targetW;
    private final long[] lowered;
    private final long[] passedOver;

    /** Slack in the high bits and the slot in the low ones, so that keys sort as slots rank. */
    private long[] keys;

    public SlotsBySlack(long[] availableW, long[] supplyW) {
        int slots = supplyW.length;
        targetW = supplyW.clone();
        unplacedStepsW = new long[slots + 1];
        for (int slot = 0; slot < slots; slot++) {
            unplacedStepsW[slot] += availableW[slot];
            unplacedStepsW[slot + 1] -= availableW[slot];
        }
        lowered = new long[slots];
        passedOver = new long[(slots + Long.SIZE - 1) / Long.SIZE];
        keys = keysWhere(watts -> watts > 0).sorted().toArray();
    }

    /** From now on, ranks the slots that never had any supply too. No pump may have run in them yet. */
    public void includeDark() {
        if (keys.length < targetW.length) {
            keys = LongStream.concat(Arrays.stream(keys), keysWhere(watts -> watts <= 0))
                    .sorted()
                    .toArray();
        }
    }

    private LongStream keysWhere(LongPredicate supply) {
        long[] unplacedW = unplacedStepsW.clone();
        for (int slot = 1; slot < unplacedW.length; slot++) {
            unplacedW[slot] += unplacedW[slot - 1];
        }
        return IntStream.range(0, targetW.length)
                .filter(slot -> supply.test(targetW[slot]))
                .mapToLong(slot -> (unplacedW[slot] - Math.min(MAX_WATTS, targetW[slot])) << SLOT_BITS | slot);
    }

    public int count() {
        return keys.length;
    }

    public int ranked(int rank) {
        return (int) keys[rank] & SLOT_MASK;
    }

    /**
     * Slack falls by a placed pump's power in the slots that it passed over. Those keep their order, and so do the
     * others, so a merge does the work of a sort.
     */
    public void placed(Task task, Schedule schedule, int row) {
        if (task.maxSlots() == 0) {
            return;
        }
        unplacedStepsW[task.fromSlot()] -= task.powerW();
        unplacedStepsW[task.untilSlot()] += task.powerW();
        for (int word = 0; word < passedOver.length; word++) {
            passedOver[word] = Schedule.span(word, task.fromSlot(), task.untilSlot()) & ~schedule.word(row, word);
        }
        long fall = (long) task.powerW() << SLOT_BITS;
        int loweredCount = 0;
        int keptCount = 0;
        for (long key : keys) {
            int slot = (int) key & SLOT_MASK;
            if ((passedOver[slot >>> 6] & 1L << slot) != 0) {
                lowered[loweredCount++] = key - fall;
            } else {
                keys[keptCount++] = key;
            }
        }
        // Merging from the back leaves the first slots, most of which the pump took, where they are.
        int rank = keys.length;
        while (loweredCount > 0) {
            long key = lowered[--loweredCount];
            while (keptCount > 0 && keys[keptCount - 1] > key) {
                keys[--rank] = keys[--keptCount];
            }
            keys[--rank] = key;
        }
    }
}
