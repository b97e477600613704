package poolshift.plan;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import poolshift.model.Profile;
import poolshift.model.Schedule;
import poolshift.model.Task;

/** Answers for small problems, by listing everything that the checker allows. */
public final class BruteForce {
    private BruteForce() {}

    /** Every valid row, each as a schedule of its own. */
    static List<Schedule> rows(Task task, int slots) {
        List<Schedule> rows = new ArrayList<>();
        for (long bits = 0; bits < 1L << task.windowSlots(); bits++) {
            Schedule row = new Schedule(1, slots);
            row.setWord(0, 0, bits << task.fromSlot());
            if (ScheduleChecker.violations(List.of(task), row, true).isEmpty()) {
                rows.add(row);
            }
        }
        return rows;
    }

    /** Every schedule that keeps windows, most hours and the groups' limits. Its rows may lack hours. */
    public static List<Schedule> withinLimits(Problem problem) {
        List<Schedule> schedules = List.of(new Schedule(problem.tasks().size(), problem.slots()));
        for (int row = 0; row < problem.tasks().size(); row++) {
            Task task = problem.tasks().get(row);
            List<Schedule> withRow = new ArrayList<>();
            for (long bits = 0; bits < 1L << task.windowSlots(); bits++) {
                for (Schedule schedule : Long.bitCount(bits) > task.maxSlots() ? List.<Schedule>of() : schedules) {
                    Schedule copy = schedule.copy();
                    copy.setWord(row, 0, bits << task.fromSlot());
                    withRow.add(copy);
                }
            }
            schedules = withRow;
        }
        return schedules.stream()
                .filter(schedule -> ScheduleChecker.violations(problem, schedule, false).stream()
                        .noneMatch(violation -> violation.rule() == Violation.Rule.OVER_LIMIT))
                .toList();
    }

    /** Every load that a valid schedule has. */
    public static Set<Profile> loads(Problem problem) {
        Set<Profile> loads = Set.of(Profile.ofWatts(new long[problem.slots()]));
        for (Task task : problem.tasks()) {
            Set<Profile> withTask = new HashSet<>();
            for (Schedule row : rows(task, problem.slots())) {
                for (Profile load : loads) {
                    long[] watts = load.toWatts();
                    for (int slot = 0; slot < watts.length; slot++) {
                        watts[slot] += row.isOn(0, slot) ? task.powerW() : 0;
                    }
                    withTask.add(Profile.ofWatts(watts));
                }
            }
            loads = withTask;
        }
        return loads;
    }

    public static long leastMismatch(Set<Profile> loads, Profile target) {
        return loads.stream().mapToLong(target::mismatchWattSlots).min().orElseThrow();
    }

    static long squares(Profile load, Profile target) {
        return LongStream.range(0, load.slots())
                .map(slot -> load.wattsAt((int) slot) - target.wattsAt((int) slot))
                .map(watts -> watts * watts)
                .sum();
    }
}
