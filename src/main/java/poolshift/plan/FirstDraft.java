package poolshift.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import poolshift.model.Profile;
import poolshift.model.Schedule;
import poolshift.model.Task;

/** Where {@code edp+} begins: a schedule that keeps windows and hours, but perhaps not motor limits. */
final class FirstDraft {
    private FirstDraft() {}

    /** The rows in force, cut to their windows and hours, and EDP's rows for the tasks that have none. */
    static Schedule of(Problem problem) {
        Schedule inForce = problem.inForce();
        if (inForce == null) {
            return Edp.plan(problem);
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
        if (!emptyRows.isEmpty()) {
            fillByEdp(problem, draft, emptyRows);
        }
        long[] residualW = Rows.residualWatts(problem, draft);
        for (int row = 0; row < tasks.size(); row++) {
            Task task = tasks.get(row);
            while (draft.slotsOn(row) < task.minSlots() || draft.slotsOn(row) > task.maxSlots()) {
                switchOneSlot(task, draft, row, residualW, draft.slotsOn(row) < task.minSlots());
            }
        }
        return draft;
    }

    private static void fillByEdp(Problem problem, Schedule draft, List<Integer> rows) {
        long[] supplyLeftW = Rows.residualWatts(problem, draft);
        Arrays.setAll(supplyLeftW, slot -> -supplyLeftW[slot]);
        Schedule placed =
                Edp.plan(new Problem(rows.stream().map(problem.tasks()::get).toList(), Profile.ofWatts(supplyLeftW)));
        for (int i = 0; i < rows.size(); i++) {
            for (int word = 0; word < draft.words(); word++) {
                draft.setWord(rows.get(i), word, placed.word(i, word));
            }
        }
    }

    /** Lengthens or shortens one of a row's runs, at the end where that suits the target best. */
    private static void switchOneSlot(Task task, Schedule draft, int row, long[] residualW, boolean on) {
        int sign = on ? 1 : -1;
        int best = -1;
        for (int slot = task.fromSlot(); slot < task.untilSlot(); slot++) {
            boolean atEdge = isOn(draft, row, slot - 1) == on || isOn(draft, row, slot + 1) == on;
            if (draft.isOn(row, slot) != on
                    && atEdge
                    && (best < 0 || sign * residualW[slot] < sign * residualW[best])) {
                best = slot;
            }
        }
        draft.set(row, best, on);
        residualW[best] += (long) sign * task.powerW();
    }

    private static boolean isOn(Schedule draft, int row, int slot) {
        return slot >= 0 && slot < draft.slots() && draft.isOn(row, slot);
    }
}
