package poolshift.plan;

import static poolshift.plan.LimitTree.TOP;

import java.util.Arrays;
import java.util.List;
import poolshift.model.Schedule;
import poolshift.model.Task;
import poolshift.plan.rows.Rows;

/** What the limits have left in each slot, as a planner switches pumps on and off. */
public final class Room {
    private final LimitTree tree;

    /** By part and slot, and negative where a limit is exceeded. */
    private final long[][] leftW;

    /** With every pump off. */
    public Room(Problem problem) {
        this(new LimitTree(problem));
    }

    Room(LimitTree tree) {
        this.tree = tree;
        leftW = new long[tree.parts()][];
        Arrays.setAll(leftW, part -> tree.ceilingsW(part).clone());
    }

    Room(LimitTree tree, List<Task> tasks, Schedule schedule) {
        this(tree);
        for (int row = 0; row < tasks.size() && !tree.isFlat(); row++) {
            takeRow(schedule, row, tasks.get(row).powerW());
        }
    }

    /** Whether every limit on a row's task has so much left. */
    public boolean fits(int row, int slot, long watts) {
        return leftW(tree.partOf(row), slot) >= watts;
    }

    /** Negative watts give room back. */
    public void take(int row, int slot, long watts) {
        takeFrom(tree.partOf(row), slot, watts);
    }

    LimitTree tree() {
        return tree;
    }

    /** The least that a part and those above it have left. */
    long leftW(int part, int slot) {
        long leastW = LimitTree.NO_LIMIT_W;
        for (int above = part; above != TOP; above = tree.parent(above)) {
            leastW = Math.min(leastW, leftW[above][slot]);
        }
        return leastW;
    }

    void takeFrom(int part, int slot, long watts) {
        for (int above = part; above != TOP; above = tree.parent(above)) {
            leftW[above][slot] -= watts;
        }
    }

    /** Takes room in each slot that a row runs in. */
    void takeRow(Schedule schedule, int row, long watts) {
        for (int part = tree.partOf(row); part != TOP; part = tree.parent(part)) {
            Rows.addWhereOn(schedule, row, leftW[part], -watts);
        }
    }

    /** What one part's own limits have left in each slot. A search that goes a part at a time changes it in place. */
    long[] ownW(int part) {
        return leftW[part];
    }

    boolean isExceeded() {
        return Arrays.stream(leftW).flatMapToLong(Arrays::stream).anyMatch(watts -> watts < 0);
    }

    /** Whether a limit is exceeded in a slot that a row runs in. */
    boolean crowds(Schedule schedule, int row) {
        for (int word = 0; word < schedule.words(); word++) {
            for (long rest = schedule.word(row, word); rest != 0; rest &= rest - 1) {
                if (!fits(row, word * Long.SIZE + Long.numberOfTrailingZeros(rest), 0)) {
                    return true;
                }
            }
        }
        return false;
    }
}
