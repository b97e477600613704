package poolshift.model;

import java.util.Arrays;
import java.util.List;

/** Which task runs in which slot: one row of bits a task. Whoever makes one fills it, then hands it on. */
public final class Schedule {
    private final int tasks;
    private final int slots;
    private final int wordsPerRow;
    private final long[] bits;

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
        for (int slot = 0; slot < slots; slot++) {
            if (isOn(task, slot) && (slot == 0 || !isOn(task, slot - 1))) {
                count++;
            }
        }
        return count;
    }

    /** The power that these tasks, one a row, draw together. */
    public Profile load(List<Task> rows) {
        long[] watts = new long[slots];
        for (int task = 0; task < tasks; task++) {
            int powerW = rows.get(task).powerW();
            for (int word = 0; word < wordsPerRow; word++) {
                for (long rest = bits[task * wordsPerRow + word]; rest != 0; rest &= rest - 1) {
                    watts[word * Long.SIZE + Long.numberOfTrailingZeros(rest)] += powerW;
                }
            }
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
