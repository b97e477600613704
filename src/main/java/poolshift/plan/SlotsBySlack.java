package poolshift.plan;

import java.util.Arrays;
import poolshift.model.Schedule;
import poolshift.model.Task;

/** EDP's ranking of the slots: least slack first, and the earlier slot in a tie. */
final class SlotsBySlack {
    private static final int SLOT_BITS = 16;
    private static final int SLOT_MASK = (1 << SLOT_BITS) - 1;
    private static final long MOST_WATTS = 1L << 45;

    /** Slack in the high bits and the slot in the low ones, so that keys sort as slots rank. */
    private final long[] keys;

    private final long[] lowered;
    private final long[] kept;
    private final long[] passedOver;

    SlotsBySlack(long[] availableW, long[] supplyW) {
        keys = new long[supplyW.length];
        Arrays.setAll(keys, slot -> (availableW[slot] - Math.min(MOST_WATTS, supplyW[slot])) << SLOT_BITS | slot);
        Arrays.sort(keys);
        lowered = new long[keys.length + 1];
        kept = new long[keys.length + 1];
        passedOver = new long[(keys.length + Long.SIZE - 1) / Long.SIZE];
    }

    int count() {
        return keys.length;
    }

    int ranked(int rank) {
        return (int) keys[rank] & SLOT_MASK;
    }

    /**
     * Slack falls by a placed pump's power in the slots that it passed over. Those keep their order, and so do the
     * others, so a merge does the work of a sort.
     */
    void placed(Task task, Schedule schedule, int row) {
        int loweredCount = 0;
        int keptCount = 0;
        for (int word = 0; word < passedOver.length; word++) {
            passedOver[word] = Schedule.span(word, task.fromSlot(), task.untilSlot()) & ~schedule.word(row, word);
        }
        long fall = (long) task.powerW() << SLOT_BITS;
        for (long key : keys) {
            int slot = (int) key & SLOT_MASK;
            if ((passedOver[slot >>> 6] & 1L << slot) != 0) {
                lowered[loweredCount++] = key - fall;
            } else {
                kept[keptCount++] = key;
            }
        }
        lowered[loweredCount] = Long.MAX_VALUE;
        kept[keptCount] = Long.MAX_VALUE;
        int fromLowered = 0;
        int fromKept = 0;
        for (int rank = 0; rank < keys.length; rank++) {
            keys[rank] = lowered[fromLowered] < kept[fromKept] ? lowered[fromLowered++] : kept[fromKept++];
        }
    }
}
