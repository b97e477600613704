package poolshift.plan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import poolshift.model.Schedule;
import poolshift.model.Task;
import poolshift.plan.rows.Rows;

/**
 * The slots that a limit keeps one task from getting.
 *
 * @param task the row
 */
public record Shortfall(int task, int slots, Limit limit) {

    /**
     * One for each row that has fewer than its least slots, and that a limit has no room for in a slot where it is off.
     * It is put down to the event that is full in most such slots, and in a tie to the wider group's.
     */
    public static List<Shortfall> of(Problem problem, Schedule schedule) {
        List<Shortfall> shortfalls = new ArrayList<>();
        LimitTree tree = new LimitTree(problem);
        Room room = new Room(tree, problem.tasks(), schedule);
        for (int row = 0; row < schedule.tasks() && !tree.isFlat(); row++) {
            Task task = problem.tasks().get(row);
            int missing = Rows.missing(task, schedule, row);
            Limit cause = missing == 0 ? null : cause(task, schedule, row, room);
            if (cause != null) {
                shortfalls.add(new Shortfall(row, missing, cause));
            }
        }
        return shortfalls;
    }

    private static @Nullable Limit cause(Task task, Schedule schedule, int row, Room room) {
        LimitTree tree = room.tree();
        Limit cause = null;
        int mostSlots = 0;
        for (int part = tree.partOf(row); part != LimitTree.TOP; part = tree.parent(part)) {
            Map<String, Integer> fullSlots = new HashMap<>();
            int slots = 0;
            Limit last = null;
            for (int slot = task.fromSlot(); slot < task.untilSlot(); slot++) {
                if (room.ownW(part)[slot] < task.powerW() && !schedule.isOn(row, slot)) {
                    Limit limit = tree.limit(part, slot);
                    if (last != null && !last.eventId().equals(limit.eventId())) {
                        fullSlots.put(last.eventId(), slots);
                        slots = fullSlots.getOrDefault(limit.eventId(), 0);
                    }
                    last = limit;
                    if (++slots >= mostSlots) {
                        mostSlots = slots;
                        cause = limit;
                    }
                }
            }
        }
        return cause;
    }

    /** The energy of all of a schedule's shortfalls. */
    public static long wattSlots(Problem problem, Schedule schedule) {
        return of(problem, schedule).stream()
                .mapToLong(each ->
                        (long) each.slots() * problem.tasks().get(each.task()).powerW())
                .sum();
    }
}
