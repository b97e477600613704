package poolshift.plan;

import java.util.List;
import java.util.stream.IntStream;
import poolshift.model.Profile;
import poolshift.model.Schedule;
import poolshift.model.Task;
import poolshift.plan.rows.Rows;
import poolshift.plan.rows.RunJoiner;
import poolshift.plan.rows.StartTrimmer;

/**
 * Starts from the EDP plan, or from the plan in force, and improves it. In order of priority it keeps windows,
 * limits and motors' limits, and seeks the least energy short, fairly shared, a load close to the target, and then few
 * starts and little change.
 */
final class EdpPlus {
    /** Beyond this, trying pairs of pumps takes longer than one pass through the day, and saves fewer starts. */
    private static final int MAX_PUMPS_PAIRED = 4000;

    private EdpPlus() {}

    static Schedule plan(Problem asked) {
        LimitTree tree = new LimitTree(asked);
        Problem problem = tree.isFlat() ? asked : Locks.cutToLimits(asked, tree);
        List<Task> tasks = problem.tasks();
        Schedule schedule = FirstDraft.of(problem, tree);
        int powerW = Tasks.commonPowerW(tasks);
        boolean unlimited = Tasks.unlimited(tasks);
        if (powerW > 0 && (unlimited || problem.inForce() == null)) {
            // The optimum without motor limits is the optimum with them, if it happens to keep them.
            Profile load = Leveller.level(problem, tree, schedule, powerW);
            if (problem.inForce() == null) {
                schedule = dealtAgainIfRagged(problem, tree, schedule, load, powerW);
            }
            saveStarts(problem, tree, schedule, problem.inForce() == null && tasks.size() > MAX_PUMPS_PAIRED);
            if (unlimited || keepsLimits(tasks, schedule)) {
                return schedule;
            }
        }
        schedule = Descent.improve(problem, tree, schedule);
        saveStarts(problem, tree, schedule, false);
        return schedule;
    }

    /** Pumps trade slots only within a part, so every group's load stays as it is. */
    private static void saveStarts(Problem problem, LimitTree tree, Schedule schedule, boolean inOnePass) {
        Schedule inForce = problem.inForce();
        for (int part = 0; part < tree.parts(); part++) {
            List<Task> tasks = tree.tasksOf(part, problem.tasks());
            Schedule rows = tree.rowsOf(part, schedule);
            if (inOnePass) {
                RunJoiner.join(tasks, rows);
            } else {
                StartTrimmer.trim(tasks, rows, inForce == null ? null : tree.rowsOf(part, inForce), schedule.tasks());
            }
            tree.putBack(part, rows, schedule);
        }
    }

    /**
     * EDP makes long runs for a target that it can meet, and ragged ones for any other. So where a plan has over twice
     * the starts that its load calls for, EDP gets that load as its target.
     */
    private static Schedule dealtAgainIfRagged(
            Problem problem, LimitTree tree, Schedule optimum, Profile load, int powerW) {
        long risesW = 0;
        for (int slot = 0; slot < load.slots(); slot++) {
            risesW += Math.max(0, load.wattsAt(slot) - (slot == 0 ? 0 : load.wattsAt(slot - 1)));
        }
        long runs = optimum.runs();
        if (load.equals(problem.target()) || runs <= 2 * Math.max(optimum.tasks(), risesW / powerW)) {
            return optimum;
        }
        Schedule again = Edp.plan(new Problem(problem.tasks(), load, problem.limits(), null), tree);
        Leveller.level(problem, tree, again, powerW);
        return again.runs() < runs ? again : optimum;
    }

    private static boolean keepsLimits(List<Task> tasks, Schedule schedule) {
        return IntStream.range(0, tasks.size()).allMatch(row -> Rows.keepsLimits(tasks.get(row), schedule, row));
    }
}
