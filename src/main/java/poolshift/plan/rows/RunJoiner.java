package poolshift.plan.rows;

import java.util.Arrays;
import java.util.List;
import poolshift.model.Schedule;
import poolshift.model.Task;

/**
 * Saves starts in one pass through the day, for equal powers and no motor limits. Where one pump pauses just as
 * another starts, and both have as many slots still to run, they trade the rest of their rows. The first then simply
 * goes on, and the load stays as it was.
 */
public final class RunJoiner {
    /** Enough pumps to find partners among, and few enough to stay in the processor's cache. */
    private static final int PUMPS_AT_A_TIME = 1024;

    private static final int MAX_PARTNERS_TRIED = 4;
    private static final int NONE = -1;

    private final List<Task> tasks;
    private final Schedule schedule;

    /** Each pump waits in one linked list: by the slot of its next pause or start, or by its slots left. */
    private final int[] next;

    private final int[] pausingAt;
    private final int[] startingAt;
    private final int[] pausingWithSlotsLeft;
    private final int[] slotsLeft;

    private RunJoiner(List<Task> tasks, Schedule schedule) {
        this.tasks = tasks;
        this.schedule = schedule;
        next = new int[tasks.size()];
        slotsLeft = new int[tasks.size()];
        pausingAt = new int[schedule.slots() + 1];
        startingAt = new int[schedule.slots() + 1];
        pausingWithSlotsLeft = new int[schedule.slots() + 1];
    }

    public static void join(List<Task> tasks, Schedule schedule) {
        RunJoiner joiner = new RunJoiner(tasks, schedule);
        for (int row = 0; row < tasks.size(); row += PUMPS_AT_A_TIME) {
            joiner.join(row, Math.min(tasks.size(), row + PUMPS_AT_A_TIME));
        }
    }

    private void join(int fromRow, int untilRow) {
        Arrays.fill(pausingAt, NONE);
        Arrays.fill(startingAt, NONE);
        Arrays.fill(pausingWithSlotsLeft, NONE);
        for (int row = fromRow; row < untilRow; row++) {
            slotsLeft[row] = schedule.slotsOn(row);
            awaitStart(row, 0);
        }
        for (int slot = 0; slot < schedule.slots(); slot++) {
            int mostLeft = 0;
            while (pausingAt[slot] != NONE) {
                int row = pop(pausingAt, slot);
                push(pausingWithSlotsLeft, slotsLeft[row], row);
                mostLeft = Math.max(mostLeft, slotsLeft[row]);
            }
            while (startingAt[slot] != NONE) {
                startOrHandOver(pop(startingAt, slot), slot);
            }
            for (int left = 1; left <= mostLeft; left++) {
                while (pausingWithSlotsLeft[left] != NONE) {
                    awaitStart(pop(pausingWithSlotsLeft, left), slot);
                }
            }
        }
    }

    private void startOrHandOver(int starter, int slot) {
        int left = slotsLeft[starter];
        for (int tried = 0; tried < MAX_PARTNERS_TRIED && pausingWithSlotsLeft[left] != NONE; tried++) {
            int pauser = pop(pausingWithSlotsLeft, left);
            if (endsInTime(pauser, starter) && endsInTime(starter, pauser)) {
                tradeFrom(slot, pauser, starter);
                awaitPause(pauser, slot);
                awaitStart(starter, slot);
                return;
            }
            awaitStart(pauser, slot);
        }
        awaitPause(starter, slot);
    }

    private boolean endsInTime(int row, int otherRow) {
        return schedule.next(row, tasks.get(otherRow).untilSlot(), true) == schedule.slots();
    }

    private void tradeFrom(int slot, int row, int otherRow) {
        for (int word = slot >>> 6; word < schedule.words(); word++) {
            long differing = (schedule.word(row, word) ^ schedule.word(otherRow, word))
                    & Schedule.span(word, slot, schedule.slots());
            schedule.setWord(row, word, schedule.word(row, word) ^ differing);
            schedule.setWord(otherRow, word, schedule.word(otherRow, word) ^ differing);
        }
    }

    private void awaitStart(int row, int slot) {
        push(startingAt, schedule.next(row, slot, true), row);
    }

    private void awaitPause(int row, int slot) {
        int stop = schedule.next(row, slot, false);
        slotsLeft[row] -= stop - slot;
        if (slotsLeft[row] > 0) {
            push(pausingAt, stop, row);
        }
    }

    private void push(int[] lists, int list, int row) {
        next[row] = lists[list];
        lists[list] = row;
    }

    private int pop(int[] lists, int list) {
        int row = lists[list];
        lists[list] = next[row];
        return row;
    }
}
