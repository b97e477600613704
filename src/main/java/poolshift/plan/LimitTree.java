package poolshift.plan;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import poolshift.model.Group;
import poolshift.model.Schedule;
import poolshift.model.Task;
import poolshift.plan.rows.Rows;

/**
 * A problem's limits as a tree of parts. A part is a group with a limit that its pumps could exceed, and it holds the
 * tasks that no deeper part does. Above them all is {@link #TOP}, which has no limit. A parent's number is lower than
 * its children's.
 */
final class LimitTree {
    static final int TOP = 0;

    /** Far above any load, and far below an overflow. */
    static final long NO_LIMIT_W = 1L << 60;

    /** A group that limits name, and what its tasks and those below could draw. */
    private static final class Branch {
        final long[] ceilingW;
        final @Nullable Limit[] tightest;
        final long[] stepsW;

        @Nullable
        Branch above;

        long powerW;
        int grainW;
        int part;

        Branch(int slots) {
            ceilingW = new long[slots];
            Arrays.fill(ceilingW, NO_LIMIT_W);
            tightest = new Limit[slots];
            stepsW = new long[slots + 1];
        }

        void add(Limit limit) {
            for (int slot = Math.max(0, limit.fromSlot());
                    slot < Math.min(ceilingW.length, limit.untilSlot());
                    slot++) {
                if (limit.watts() < ceilingW[slot]) {
                    ceilingW[slot] = Math.max(0, limit.watts());
                    tightest[slot] = limit;
                }
            }
        }

        void add(Task task) {
            stepsW[task.fromSlot()] += task.powerW();
            stepsW[task.untilSlot()] -= task.powerW();
            powerW += task.powerW();
            if (grainW == 0 || task.powerW() % grainW != 0) {
                grainW = BigInteger.valueOf(grainW)
                        .gcd(BigInteger.valueOf(task.powerW()))
                        .intValue();
            }
        }

        /** Drops each ceiling that is out of reach, cuts the others to what pumps add up to, and tells if any is left. */
        boolean tighten() {
            boolean binds = false;
            long availableW = 0;
            for (int slot = 0; slot < ceilingW.length; slot++) {
                availableW += stepsW[slot];
                binds |= ceilingW[slot] < availableW;
                ceilingW[slot] = ceilingW[slot] < availableW ? ceilingW[slot] / grainW * grainW : NO_LIMIT_W;
            }
            return binds;
        }
    }

    private final List<Branch> branches = new ArrayList<>();
    private final int[] parents;
    private final int[][] children;

    /** Both are empty where there is only the top. */
    private final int[] partOfRow;

    private final int[][] rowsOfPart;

    LimitTree(Problem problem) {
        List<Task> tasks = problem.tasks();
        Branch top = new Branch(problem.slots());
        branches.add(top);
        SortedMap<Group, Branch> named = new TreeMap<>();
        for (Limit limit : problem.limits()) {
            named.computeIfAbsent(limit.group(), group -> new Branch(problem.slots()))
                    .add(limit);
        }
        Map<Group, Branch> nearest = new HashMap<>(named);
        named.forEach((group, branch) -> branch.above = group.isFleet() ? top : nearest(group.parent(), nearest, top));
        Branch[] ofRow = new Branch[named.isEmpty() ? 0 : tasks.size()];
        for (int row = 0; row < ofRow.length; row++) {
            Task task = tasks.get(row);
            ofRow[row] = nearest(task.group(), nearest, top);
            boolean mayRun = task.maxSlots() > 0 || task.motor().running();
            for (Branch branch = ofRow[row]; mayRun && branch != null; branch = branch.above) {
                branch.add(task);
            }
        }
        for (Branch branch : named.values()) {
            branch.part = partAbove(branch);
            if (branch.tighten()) {
                branch.part = branches.size();
                branches.add(branch);
            }
        }
        parents = branches.stream().mapToInt(LimitTree::partAbove).toArray();
        children = indicesByValue(parents, 1, parts());
        partOfRow = new int[isFlat() ? 0 : ofRow.length];
        Arrays.setAll(partOfRow, row -> ofRow[row].part);
        rowsOfPart = indicesByValue(partOfRow, 0, parts());
    }

    private static Branch nearest(Group group, Map<Group, Branch> known, Branch top) {
        Branch branch = known.get(group);
        if (branch == null) {
            branch = group.isFleet() ? top : nearest(group.parent(), known, top);
            known.put(group, branch);
        }
        return branch;
    }

    private static int partAbove(Branch branch) {
        return branch.above == null ? TOP : branch.above.part;
    }

    private static int[][] indicesByValue(int[] values, int fromIndex, int count) {
        int[] sizes = new int[count];
        for (int i = fromIndex; i < values.length; i++) {
            sizes[values[i]]++;
        }
        int[][] indices = Arrays.stream(sizes).mapToObj(int[]::new).toArray(int[][]::new);
        for (int i = values.length - 1; i >= fromIndex; i--) {
            indices[values[i]][--sizes[values[i]]] = i;
        }
        return indices;
    }

    int parts() {
        return branches.size();
    }

    /** Whether no schedule could break a limit. */
    boolean isFlat() {
        return parts() == 1;
    }

    int parent(int part) {
        return parents[part];
    }

    int[] children(int part) {
        return children[part];
    }

    int partOf(int row) {
        return partOfRow.length == 0 ? TOP : partOfRow[row];
    }

    /** The power of a part's tasks and of those below it, in a tree that is not flat. */
    long powerW(int part) {
        return branches.get(part).powerW;
    }

    /** The part's own ceiling in each slot, not to be changed. */
    long[] ceilingsW(int part) {
        return branches.get(part).ceilingW;
    }

    /** The limit that sets a ceiling. */
    Limit limit(int part, int slot) {
        return Objects.requireNonNull(branches.get(part).tightest[slot]);
    }

    List<Task> tasksOf(int part, List<Task> tasks) {
        return isFlat()
                ? tasks
                : IntStream.of(rowsOfPart[part]).mapToObj(tasks::get).toList();
    }

    /** The rows of a part's tasks. Whoever changes them must {@link #putBack} the result. */
    Schedule rowsOf(int part, Schedule whole) {
        if (isFlat()) {
            return whole;
        }
        Schedule rows = new Schedule(rowsOfPart[part].length, whole.slots());
        for (int i = 0; i < rows.tasks(); i++) {
            Rows.copy(whole, rowsOfPart[part][i], rows, i);
        }
        return rows;
    }

    void putBack(int part, Schedule rows, Schedule whole) {
        for (int i = 0; i < rowsOfPart[part].length; i++) {
            Rows.copy(rows, i, whole, rowsOfPart[part][i]);
        }
    }
}
