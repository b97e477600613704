package poolshift.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import poolshift.model.Profile;
import poolshift.model.Schedule;
import poolshift.model.Task;
import poolshift.plan.rows.Rows;

/** Where {@code edp+} begins: a schedule that keeps windows and limits, and hours where it finds room for them. */
final class FirstDraft {
    private FirstDraft() {}

    /** The rows in force, cut to their windows, limits and hours, and EDP's rows for the tasks that have none. */
    static Schedule of(Problem problem, LimitTree tree) {
        Schedule inForce = problem.inForce();
        if (inForce == null) {
            return Edp.plan(problem, tree);
        }
        List<Task> tasks = problem.tasks();
        Schedule draft = new Schedule(tasks.size(), problem.slots());
        List<Integer> emptyRows = new ArrayList<>();
        for (int row = 0; row < tasks.size(); row++) {
            Task task = tasks.get(row);
            for (int word = 0; word < Math.min(draft.words(), inForce.words()); word++) {
                draft.setWord(
                        row, word, inForce.word(row, word) & Schedule.span(word, task.fromSlot(), task.untilSlot()));
            }
            if (task.minSlots() > 0 && draft.slotsOn(row) == 0) {
                emptyRows.add(row);
            }
        }
        Room room = new Room(tree, tasks, draft);
        if (!tree.isFlat()) {
            cutToLimits(tasks, draft, room);
        }
        if (!emptyRows.isEmpty()) {
            fillByEdp(problem, draft, room, emptyRows);
        }
        long[] residualW = Rows.residualWatts(tasks, draft, problem.target());
        for (int row = 0; row < tasks.size(); row++) {
            Task task = tasks.get(row);
            boolean switched = true;
            while (switched && (draft.slotsOn(row) < task.minSlots() || draft.slotsOn(row) > task.maxSlots())) {
                switched = switchOneSlot(task, draft, row, residualW, room);
            }
        }
        return draft;
    }

    private static void cutToLimits(List<Task> tasks, Schedule draft, Room room) {
        for (int row = tasks.size() - 1; row >= 0; row--) {
            Task task = tasks.get(row);
            for (int slot = task.fromSlot(); slot < task.untilSlot(); slot++) {
                if (draft.isOn(row, slot) && !room.fits(row, slot, 0)) {
                    draft.set(row, slot, false);
                    room.take(row, slot, -task.powerW());
                }
            }
        }
    }

    private static void fillByEdp(Problem problem, Schedule draft, Room room, List<Integer> rows) {
        long[] supplyLeftW = Rows.residualWatts(problem.tasks(), draft, problem.target());
        Arrays.setAll(supplyLeftW, slot -> -supplyLeftW[slot]);
        Problem rest = new Problem(rows.stream().map(problem.tasks()::get).toList(), Profile.ofWatts(supplyLeftW));
        Schedule placed = Edp.plan(rest, room, rows::get);
        for (int i = 0; i < rows.size(); i++) {
            Rows.copy(placed, i, draft, rows.get(i));
        }
    }

    /** Lengthens or shortens one of a row's runs, at the end where that suits the target best, if one has room. */
    private static boolean switchOneSlot(Task task, Schedule draft, int row, long[] residualW, Room room) {
        boolean on = draft.slotsOn(row) < task.minSlots();
        int sign = on ? 1 : -1;
        long watts = (long) sign * task.powerW();
        int best = -1;
        for (int slot = task.fromSlot(); slot < task.untilSlot(); slot++) {
            boolean atEdge = isOn(draft, row, slot - 1) == on || isOn(draft, row, slot + 1) == on;
            if (draft.isOn(row, slot) != on
                    && atEdge
                    && room.fits(row, slot, watts)
                    && (best < 0 || sign * residualW[slot] < sign * residualW[best])) {
                best = slot;
            }
        }
        if (best >= 0) {
            draft.set(row, best, on);
            residualW[best] += watts;
            room.take(row, best, watts);
        }
        return best >= 0;
    }

    private static boolean isOn(Schedule draft, int row, int slot) {
        return slot >= 0 && slot < draft.slots() && draft.isOn(row, slot);
    }
}
