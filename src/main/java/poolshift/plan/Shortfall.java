package poolshift.plan;

import java.util.ArrayList;
import java.util.List;
import poolshift.model.Schedule;
import poolshift.model.Task;

/**
 * The slots that a limit keeps one task from getting.
 *
 * @param task the row
 */
public record Shortfall(int task, int slots, Limit limit) {

    /** One for each row that has fewer than its least slots, and whose window a limit on its group touches. */
    public static List<Shortfall> of(Problem problem, Schedule schedule) {
        List<Shortfall> shortfalls = new ArrayList<>();
        for (int row = 0; row < schedule.tasks() && !problem.limits().isEmpty(); row++) {
            Task task = problem.tasks().get(row);
            int missing = task.minSlots() - schedule.slotsOn(row);
            for (Limit limit : missing > 0 ? problem.limits() : List.<Limit>of()) {
                if (limit.group().contains(task.group())
                        && limit.fromSlot() < task.untilSlot()
                        && task.fromSlot() < limit.untilSlot()) {
                    shortfalls.add(new Shortfall(row, missing, limit));
                    break;
                }
            }
        }
        return shortfalls;
    }
}
