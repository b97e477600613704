package poolshift.plan;

import java.util.List;
import poolshift.model.Schedule;
import poolshift.model.Task;

/**
 * Starts from the EDP plan, or from the plan in force, and improves it. In order of priority it seeks each pump's
 * hours and window, its motor's limits, a load close to the target, and then few starts and little change.
 */
final class EdpPlus {
    private EdpPlus() {}

    static Schedule plan(Problem problem) {
        List<Task> tasks = problem.tasks();
        Schedule schedule = FirstDraft.of(problem);
        int powerW = Tasks.commonPowerW(tasks);
        boolean unlimited = Tasks.unlimited(tasks);
        if (powerW > 0 && (unlimited || problem.inForce() == null)) {
            // The optimum without limits is the optimum with them, if it happens to keep them.
            Leveller.level(problem, schedule, powerW);
            StartTrimmer.trim(problem, schedule);
            if (unlimited || keepsLimits(tasks, schedule)) {
                return schedule;
            }
        }
        schedule = Descent.improve(problem, schedule);
        StartTrimmer.trim(problem, schedule);
        return schedule;
    }

    private static boolean keepsLimits(List<Task> tasks, Schedule schedule) {
        for (int row = 0; row < tasks.size(); row++) {
            if (!Rows.keepsLimits(tasks.get(row), schedule, row)) {
                return false;
            }
        }
        return true;
    }
}
