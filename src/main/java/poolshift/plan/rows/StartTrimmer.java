package poolshift.plan.rows;

import java.util.List;
import org.jspecify.annotations.Nullable;
import poolshift.model.Schedule;
import poolshift.model.Task;

/**
 * Saves starts without changing the load. Two pumps of the same power deal out again the slots in which just one of
 * them runs and both may: one takes the earlier of those slots, and the other the later.
 */
public final class StartTrimmer {
    /** The pairs tried in all, unless that would be too few for each pump. */
    private static final int PAIRS = 20_000;

    private static final int LEAST_ROUNDS = 2;

    /** A prime above any fleet's size, so that its multiples reach every other pump in a scattered order. */
    private static final long STRIDE = 1_000_000_007;

    private final List<Task> tasks;
    private final Schedule schedule;
    private final long[] firstBefore;
    private final long[] secondBefore;
    private final long[] contested;

    private StartTrimmer(List<Task> tasks, Schedule schedule) {
        this.tasks = tasks;
        this.schedule = schedule;
        firstBefore = new long[schedule.words()];
        secondBefore = new long[schedule.words()];
        contested = new long[schedule.words()];
    }

    /**
     * With a plan in force, only a pump that now starts more often than it did there looks for a partner.
     *
     * @param fleetTasks the number of tasks that share the effort, of which these may be a part
     */
    public static void trim(List<Task> tasks, Schedule schedule, @Nullable Schedule inForce, int fleetTasks) {
        int[] startsAccepted = new int[tasks.size()];
        int[] seekers = new int[tasks.size()];
        for (int row = 0; row < tasks.size(); row++) {
            seekers[row] = row;
            int least = tasks.get(row).motor().running() ? 0 : 1;
            startsAccepted[row] = inForce == null ? least : Math.max(least, Rows.starts(tasks.get(row), inForce, row));
        }
        StartTrimmer trimmer = new StartTrimmer(tasks, schedule);
        int seeking = tasks.size();
        long pairsLeft = (long) PAIRS * tasks.size() / Math.max(1, fleetTasks);
        int mostRounds = inForce == null ? 8 * tasks.size() : tasks.size();
        for (int round = 1; round < mostRounds && seeking > 0 && (pairsLeft > 0 || round <= LEAST_ROUNDS); round++) {
            int offset = (int) (round * STRIDE % tasks.size());
            int stillSeeking = 0;
            for (int i = 0; i < seeking; i++) {
                int row = seekers[i];
                if (Rows.starts(tasks.get(row), schedule, row) > startsAccepted[row]) {
                    trimmer.redeal(row, (row + offset) % tasks.size());
                    seekers[stillSeeking++] = row;
                }
            }
            seeking = stillSeeking;
            pairsLeft -= seeking;
        }
    }

    private void redeal(int first, int second) {
        Task one = tasks.get(first);
        Task other = tasks.get(second);
        if (one.powerW() != other.powerW()) {
            return;
        }
        int fromSlot = Math.max(one.fromSlot(), other.fromSlot());
        int untilSlot = Math.min(one.untilSlot(), other.untilSlot());
        int firstShare = 0;
        int secondShare = 0;
        for (int word = 0; word < contested.length; word++) {
            firstBefore[word] = schedule.word(first, word);
            secondBefore[word] = schedule.word(second, word);
            contested[word] = (firstBefore[word] ^ secondBefore[word]) & Schedule.span(word, fromSlot, untilSlot);
            firstShare += Long.bitCount(contested[word] & firstBefore[word]);
            secondShare += Long.bitCount(contested[word] & secondBefore[word]);
        }
        if (firstShare == 0 || secondShare == 0) {
            return;
        }
        int startsBefore = starts(first, second);
        if (!deal(first, firstShare, second, startsBefore) && !deal(second, secondShare, first, startsBefore)) {
            for (int word = 0; word < contested.length; word++) {
                schedule.setWord(first, word, firstBefore[word]);
                schedule.setWord(second, word, secondBefore[word]);
            }
        }
    }

    /** Gives one pump the earliest contested slots and the other the rest, and tells whether that is better. */
    private boolean deal(int earlier, int share, int later, int startsToBeat) {
        int left = share;
        for (int word = 0; word < contested.length; word++) {
            long late = contested[word];
            for (; left > 0 && late != 0; left--) {
                late &= late - 1;
            }
            schedule.setWord(earlier, word, (schedule.word(earlier, word) | contested[word]) & ~late);
            schedule.setWord(later, word, (schedule.word(later, word) & ~contested[word]) | late);
        }
        return starts(earlier, later) < startsToBeat
                && Rows.keepsLimits(tasks.get(earlier), schedule, earlier)
                && Rows.keepsLimits(tasks.get(later), schedule, later);
    }

    private int starts(int first, int second) {
        return Rows.starts(tasks.get(first), schedule, first) + Rows.starts(tasks.get(second), schedule, second);
    }
}
