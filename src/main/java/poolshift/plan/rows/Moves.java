package poolshift.plan.rows;

import java.util.Arrays;
import java.util.List;
import poolshift.model.Schedule;
import poolshift.model.Task;

/**
 * Which pumps can move from one slot to another, when motors have no limits. Each slot has one bit for each pump, so
 * 64 pumps are tested and moved at once.
 *
 * <p>One more node, the {@link #reserve()}, stands for hours between a pump's least and most: a move from it adds a
 * slot to a pump's run time, and a move to it drops one. Two more do the same for pumps that lack hours: a move from
 * {@link #owed()} makes up a slot, and a move to {@link #forgone()} gives one up.
 */
public final class Moves {
    /** How far {@link #move} looks for pumps that can move without another start. */
    private static final int WORDS_SEARCHED_FOR_NEAT_MOVES = 16;

    /** So few pumps are tested as quickly as they are looked up, and a fleet may have thousands of such parts. */
    private static final int MAX_WORDS_WITHOUT_BLOCKS = 4;

    private final List<Task> tasks;
    private final Schedule schedule;
    private final int reserve;
    private final int words;

    /** For each node, the pumps that can leave it, and those that can enter it. */
    private final long[][] canLeave;

    private final long[][] canEnter;

    /**
     * The pumps are cut into at most 64 blocks. For each pair of nodes this marks the blocks known to hold no pump
     * that can make the move, so a missing move is not searched for twice.
     */
    private final long[][] barrenBlocks;

    private final int wordsPerBlock;
    private final long allBlocks;

    /** The slots that each pump lacks or has lost, once {@link #shareAround} has been called. */
    private int[] missing = {};

    private int evenMissing;

    public Moves(List<Task> tasks, Schedule schedule) {
        this.tasks = tasks;
        this.schedule = schedule;
        reserve = schedule.slots();
        words = Math.max(1, (tasks.size() + Long.SIZE - 1) / Long.SIZE);
        boolean few = words <= MAX_WORDS_WITHOUT_BLOCKS;
        wordsPerBlock = few ? words : (words + Long.SIZE - 1) / Long.SIZE;
        allBlocks = Schedule.span(0, 0, (words + wordsPerBlock - 1) / wordsPerBlock);
        canLeave = new long[nodes()][words];
        canEnter = new long[nodes()][words];
        barrenBlocks = new long[few ? 0 : nodes()][nodes()];
        for (int word = 0; word < words; word++) {
            transpose(word);
        }
    }

    /** Marks only where each row and window switches, then carries the marks along the slots. */
    private void transpose(int word) {
        long[] runSwitches = new long[reserve + 1];
        long[] windowSwitches = new long[reserve + 1];
        for (int row = word * Long.SIZE; row < Math.min(tasks.size(), (word + 1) * Long.SIZE); row++) {
            Task task = tasks.get(row);
            for (int part = 0; part < schedule.words(); part++) {
                for (long rest = schedule.switches(row, part); rest != 0; rest &= rest - 1) {
                    runSwitches[part * Long.SIZE + Long.numberOfTrailingZeros(rest)] ^= 1L << row;
                }
            }
            windowSwitches[task.fromSlot()] ^= 1L << row;
            windowSwitches[task.untilSlot()] ^= 1L << row;
            if (task.minSlots() < task.maxSlots()) {
                updateReserve(row);
            }
        }
        long on = 0;
        long allowed = 0;
        for (int slot = 0; slot < reserve; slot++) {
            on ^= runSwitches[slot];
            allowed ^= windowSwitches[slot];
            canLeave[slot][word] = on;
            canEnter[slot][word] = allowed & ~on;
        }
    }

    public int reserve() {
        return reserve;
    }

    public int owed() {
        return reserve + 1;
    }

    public int forgone() {
        return reserve + 2;
    }

    public int nodes() {
        return reserve + 3;
    }

    /**
     * From now on, pumps that lack more than so many slots are owed one, and those that lack fewer may forgo one.
     *
     * @return whether any is owed one
     */
    public boolean shareAround(int slotsMissing) {
        if (missing.length == 0) {
            missing = new int[tasks.size()];
            Arrays.setAll(
                    missing,
                    row -> Rows.missing(tasks.get(row), schedule, row)
                            + tasks.get(row).lostSlots());
        }
        evenMissing = slotsMissing;
        for (int row = 0; row < missing.length; row++) {
            updateShare(row);
        }
        for (int node = 0; node < barrenBlocks.length; node++) {
            barrenBlocks[node][forgone()] = 0;
        }
        return Arrays.stream(canLeave[owed()]).anyMatch(pumps -> pumps != 0);
    }

    /** How many pumps can make a move, counting no further than {@code enough}. */
    public int count(int from, int to, int enough) {
        int found = 0;
        for (long blocks = blocksToTry(from, to); blocks != 0; blocks &= blocks - 1) {
            int block = Long.numberOfTrailingZeros(blocks);
            int before = found;
            for (int word = block * wordsPerBlock; word < endOf(block); word++) {
                found += Long.bitCount(canLeave[from][word] & canEnter[to][word]);
                if (found >= enough) {
                    return enough;
                }
            }
            if (found == before && barrenBlocks.length > 0) {
                barrenBlocks[from][to] |= 1L << block;
            }
        }
        return found;
    }

    private long blocksToTry(int from, int to) {
        return barrenBlocks.length == 0 ? allBlocks : allBlocks & ~barrenBlocks[from][to];
    }

    /** Moves as many pumps as {@link #count} has found, first those that need no further start for it. */
    public void move(int from, int to, int pumps) {
        long blocks = blocksToTry(from, to);
        int firstWord = Long.numberOfTrailingZeros(blocks) * wordsPerBlock;
        int left = pumps;
        long changedBlocks = 0;
        for (int neatness = 2; neatness >= 0 && left > 0; neatness--) {
            int endWord = neatness == 0 ? words : Math.min(words, firstWord + WORDS_SEARCHED_FOR_NEAT_MOVES);
            for (int word = firstWord; word < endWord && left > 0; word++) {
                long movers = canLeave[from][word] & canEnter[to][word] & neat(from, to, word, neatness);
                for (; movers != 0 && left > 0; movers &= movers - 1, left--) {
                    moveOne(word * Long.SIZE + Long.numberOfTrailingZeros(movers), from, to);
                    changedBlocks |= 1L << (word / wordsPerBlock);
                }
            }
        }
        for (int other = 0; other < barrenBlocks.length; other++) {
            barrenBlocks[to][other] &= ~changedBlocks;
            barrenBlocks[other][from] &= ~changedBlocks;
        }
    }

    /** The pumps that meet so many of two wishes: to leave from the end of a run, and to arrive beside one. */
    private long neat(int from, int to, int word, int neatness) {
        if (neatness == 0) {
            return -1;
        }
        long atEnd = from >= reserve ? -1 : ~(on(from - 1, word) & on(from + 1, word));
        long beside =
                to >= reserve ? -1 : (to - 1 == from ? 0 : on(to - 1, word)) | (to + 1 == from ? 0 : on(to + 1, word));
        return neatness == 2 ? atEnd & beside : atEnd | beside;
    }

    private long on(int slot, int word) {
        return slot < 0 || slot >= reserve ? 0 : canLeave[slot][word];
    }

    private void moveOne(int row, int from, int to) {
        set(row, from, false);
        set(row, to, true);
        if (from == reserve || to == reserve) {
            updateReserve(row);
        }
        if (from == owed() || to == forgone()) {
            missing[row] += from == owed() ? -1 : 1;
            updateShare(row);
        }
    }

    private void updateShare(int row) {
        mark(
                canLeave[owed()],
                row,
                missing[row] > evenMissing && missing[row] > tasks.get(row).lostSlots());
        mark(canEnter[forgone()], row, missing[row] < evenMissing);
    }

    private void set(int row, int node, boolean on) {
        if (node < reserve) {
            schedule.set(row, node, on);
            mark(canLeave[node], row, on);
            mark(canEnter[node], row, !on);
        }
    }

    private void updateReserve(int row) {
        int slotsOn = schedule.slotsOn(row);
        mark(canLeave[reserve], row, slotsOn < tasks.get(row).maxSlots());
        mark(canEnter[reserve], row, slotsOn > tasks.get(row).minSlots());
    }

    private static void mark(long[] pumps, int row, boolean value) {
        pumps[row >>> 6] = value ? pumps[row >>> 6] | 1L << row : pumps[row >>> 6] & ~(1L << row);
    }

    private int endOf(int block) {
        return Math.min(words, (block + 1) * wordsPerBlock);
    }
}
