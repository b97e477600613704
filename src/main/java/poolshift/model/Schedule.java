package poolshift.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Which task runs in which slot: one row of bits a task. Whoever makes one fills it, then hands it on. */
public final class Schedule {
    private final int tasks;
    private final int slots;
    private final int wordsPerRow;
    private final long[] bits;

    /** The slots from one up to but not including another. */
    public record Run(int fromSlot, int untilSlot) {}

    /** A schedule with everything off. */
    public Schedule(int tasks, int slots) {
        this.tasks = tasks;
        this.slots = slots;
        this.wordsPerRow = (slots + Long.SIZE - 1) / Long.SIZE;
        this.bits = new long[tasks * wordsPerRow];
    }

    public int tasks() {
        return tasks;
    }

    public int slots() {
        return slots;
    }

    public boolean isOn(int task, int slot) {
        return (bits[task * wordsPerRow + (slot >>> 6)] & (1L << slot)) != 0;
    }

    public void set(int task, int slot, boolean on) {
        int word = task * wordsPerRow + (slot >>> 6);
        bits[word] = on ? bits[word] | (1L << slot) : bits[word] & ~(1L << slot);
    }

    /** Turns a row on from one slot up to but not including another. */
    public void setRun(int task, int fromSlot, int untilSlot) {
        for (int word = fromSlot >>> 6; word * Long.SIZE < untilSlot; word++) {
            bits[task * wordsPerRow + word] |= span(word, fromSlot, untilSlot);
        }
    }

    public void clear(int task) {
        Arrays.fill(bits, task * wordsPerRow, (task + 1) * wordsPerRow, 0);
    }

    public Schedule copy() {
        Schedule copy = new Schedule(tasks, slots);
        System.arraycopy(bits, 0, copy.bits, 0, bits.length);
        return copy;
    }

    /** The number of 64-slot words in a row. */
    public int words() {
        return wordsPerRow;
    }

    /** 64 slots of a row, the earliest in the lowest bit. */
    public long word(int task, int word) {
        return bits[task * wordsPerRow + word];
    }

    public void setWord(int task, int word, long slotsOn) {
        bits[task * wordsPerRow + word] = slotsOn;
    }

    /** The bits of a word that stand for the slots from one up to but not including another. */
    public static long span(int word, int fromSlot, int untilSlot) {
        int low = Math.max(0, fromSlot - word * Long.SIZE);
        int high = Math.min(Long.SIZE, untilSlot - word * Long.SIZE);
        return low < high ? (-1L << low) & (-1L >>> (Long.SIZE - high)) : 0;
    }

    /** The bits of a word whose slot differs from the one before it. Before slot 0 everything is off. */
    public long switches(int task, int word) {
        long slotsOn = word(task, word);
        return slotsOn ^ (slotsOn << 1 | (word == 0 ? 0 : word(task, word - 1) >>> 63));
    }

    /** The first slot from this one on in which a row is as given, or the number of slots if there is none. */
    public int next(int task, int slot, boolean on) {
        long ahead = -1L << slot;
        for (int word = slot >>> 6; word < wordsPerRow; word++, ahead = -1) {
            long matching = (on ? word(task, word) : ~word(task, word)) & ahead;
            if (matching != 0) {
                return word * Long.SIZE + Long.numberOfTrailingZeros(matching);
            }
        }
        return slots;
    }

    public int slotsOn(int task) {
        int count = 0;
        for (int word = 0; word < wordsPerRow; word++) {
            count += Long.bitCount(bits[task * wordsPerRow + word]);
        }
        return count;
    }

    /** The number of unbroken runs in a row. */
    public int runs(int task) {
        int count = 0;
        for (int word = 0; word < wordsPerRow; word++) {
            count += Long.bitCount(switches(task, word) & word(task, word));
        }
        return count;
    }

    /** The number of unbroken runs in all rows. */
    public long runs() {
        long count = 0;
        for (int task = 0; task < tasks; task++) {
            count += runs(task);
        }
        return count;
    }

    /** The unbroken runs of a row, in order. */
    public List<Run> runsOf(int task) {
        List<Run> runs = new ArrayList<>();
        for (int slot = next(task, 0, true); slot < slots; slot = next(task, next(task, slot, false), true)) {
            runs.add(new Run(slot, next(task, slot, false)));
        }
        return runs;
    }

    /** The power that these tasks, one a row, draw together. */
    public Profile load(List<Task> rows) {
        long[] stepsW = new long[slots + 1];
        for (int task = 0; task < tasks; task++) {
            int stepW = rows.get(task).powerW();
            for (int word = 0; word < wordsPerRow; word++) {
                for (long rest = switches(task, word); rest != 0; rest &= rest - 1) {
                    stepsW[word * Long.SIZE + Long.numberOfTrailingZeros(rest)] += stepW;
                    stepW = -stepW;
                }
            }
        }
        long[] watts = Arrays.copyOf(stepsW, slots);
        for (int slot = 1; slot < slots; slot++) {
            watts[slot] += watts[slot - 1];
        }
        return Profile.ofWatts(watts);
    }

    /** A row as text, such as {@code 001110}. */
    public String row(int task) {
        StringBuilder row = new StringBuilder(slots);
        for (int slot = 0; slot < slots; slot++) {
            row.append(isOn(task, slot) ? '1' : '0');
        }
        return row.toString();
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Schedule that && slots == that.slots && Arrays.equals(bits, that.bits);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bits);
    }
}
