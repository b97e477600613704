package poolshift.plan;

import java.util.ArrayList;
import java.util.List;
import poolshift.model.Motor;
import poolshift.model.Schedule;
import poolshift.model.Task;
import poolshift.plan.Violation.Rule;

/** Judges a schedule slot by slot. It shares no code with the planners, so a mistake cannot agree with itself. */
public final class ScheduleChecker {
    private final List<Violation> found;
    private final Schedule schedule;
    private final Task task;
    private final int row;

    private ScheduleChecker(List<Violation> found, Schedule schedule, Task task, int row) {
        this.found = found;
        this.schedule = schedule;
        this.task = task;
        this.row = row;
    }

    /** Every rule that the schedule breaks, row by row. It is valid if there is none. */
    public static List<Violation> violations(List<Task> tasks, Schedule schedule, boolean withMotorLimits) {
        if (schedule.tasks() != tasks.size()) {
            throw new IllegalArgumentException(schedule.tasks() + " rows for " + tasks.size() + " tasks");
        }
        List<Violation> found = new ArrayList<>();
        for (int row = 0; row < tasks.size(); row++) {
            ScheduleChecker checker = new ScheduleChecker(found, schedule, tasks.get(row), row);
            checker.checkWindowAndHours();
            if (withMotorLimits) {
                checker.checkMotor();
            }
        }
        return found;
    }

    /** The same for a whole problem. */
    public static List<Violation> violations(Problem problem, Schedule schedule, boolean withMotorLimits) {
        return violations(problem.tasks(), schedule, withMotorLimits);
    }

    private void checkWindowAndHours() {
        int slotsRun = 0;
        for (int slot = 0; slot < schedule.slots(); slot++) {
            if (schedule.isOn(row, slot)) {
                slotsRun++;
                if (!task.allows(slot)) {
                    report(Rule.OUTSIDE_WINDOW, slot, 1, 0);
                }
            }
        }
        if (slotsRun < task.minSlots()) {
            report(Rule.TOO_FEW_SLOTS, task.fromSlot(), slotsRun, task.minSlots());
        }
        if (slotsRun > task.maxSlots()) {
            report(Rule.TOO_MANY_SLOTS, task.fromSlot(), slotsRun, task.maxSlots());
        }
    }

    private void checkMotor() {
        Motor motor = task.motor();
        boolean on = motor.running();
        boolean switched = false;
        int since = task.fromSlot();
        int starts = 0;
        for (int slot = task.fromSlot(); slot < task.untilSlot(); slot++) {
            if (schedule.isOn(row, slot) == on) {
                continue;
            }
            int lasted = slot - since;
            if (!switched && lasted < motor.lockedSlots()) {
                report(Rule.LOCK_BROKEN, slot, lasted, motor.lockedSlots());
            } else if (switched && on && lasted < motor.minOnSlots()) {
                report(Rule.RUN_TOO_SHORT, since, lasted, motor.minOnSlots());
            } else if (switched && !on && lasted < motor.minOffSlots()) {
                report(Rule.PAUSE_TOO_SHORT, since, lasted, motor.minOffSlots());
            }
            on = !on;
            switched = true;
            since = slot;
            starts += on ? 1 : 0;
        }
        if (switched && on && task.untilSlot() - since < motor.minOnSlots()) {
            report(Rule.RUN_TOO_SHORT, since, task.untilSlot() - since, motor.minOnSlots());
        }
        if (starts > motor.startsLeft()) {
            report(Rule.TOO_MANY_STARTS, task.fromSlot(), starts, motor.startsLeft());
        }
    }

    private void report(Rule rule, int slot, int count, int limit) {
        found.add(new Violation(rule, row, task.pumpId(), slot, count, limit));
    }
}
