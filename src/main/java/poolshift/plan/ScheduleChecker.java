package poolshift.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import poolshift.model.Group;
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

    /** Those of the task's group and of the groups above it. */
    private final List<Meter> meters;

    /** The lowest limit on one group in each slot, and what the group draws. */
    private static final class Meter {
        static final long NONE = Long.MAX_VALUE;

        final long[] limitW;
        final long[] loadW;
        final boolean[] reported;

        Meter(int slots) {
            limitW = new long[slots];
            Arrays.fill(limitW, NONE);
            loadW = new long[slots];
            reported = new boolean[slots];
        }
    }

    private ScheduleChecker(List<Violation> found, Schedule schedule, Task task, int row, List<Meter> meters) {
        this.found = found;
        this.schedule = schedule;
        this.task = task;
        this.row = row;
        this.meters = meters;
    }

    /** Every rule that the schedule breaks, row by row. It is valid if there is none. */
    public static List<Violation> violations(List<Task> tasks, Schedule schedule, boolean withMotorLimits) {
        return violations(tasks, List.of(), schedule, withMotorLimits);
    }

    /**
     * The same, with the problem's limits. A row may lack hours if a limit on its group touches its window, and a motor
     * that is locked on may stop in a slot where a limit has no room for it.
     */
    public static List<Violation> violations(Problem problem, Schedule schedule, boolean withMotorLimits) {
        return violations(problem.tasks(), problem.limits(), schedule, withMotorLimits);
    }

    private static List<Violation> violations(
            List<Task> tasks, List<Limit> limits, Schedule schedule, boolean withMotorLimits) {
        if (schedule.tasks() != tasks.size()) {
            throw new IllegalArgumentException(schedule.tasks() + " rows for " + tasks.size() + " tasks");
        }
        Map<Group, List<Meter>> meters = meters(tasks, limits, schedule);
        List<Violation> found = new ArrayList<>();
        for (int row = 0; row < tasks.size(); row++) {
            Task task = tasks.get(row);
            ScheduleChecker checker =
                    new ScheduleChecker(found, schedule, task, row, meters.getOrDefault(task.group(), List.of()));
            checker.checkWindowAndHours();
            checker.checkLimits();
            if (withMotorLimits) {
                checker.checkMotor();
            }
        }
        return found;
    }

    /** For each task's group, the meters that count it, with the schedule's load on them. */
    private static Map<Group, List<Meter>> meters(List<Task> tasks, List<Limit> limits, Schedule schedule) {
        Map<Group, Meter> limited = new HashMap<>();
        for (Limit limit : limits) {
            Meter meter = limited.computeIfAbsent(limit.group(), group -> new Meter(schedule.slots()));
            for (int slot = Math.max(0, limit.fromSlot());
                    slot < Math.min(schedule.slots(), limit.untilSlot());
                    slot++) {
                meter.limitW[slot] = Math.min(meter.limitW[slot], Math.max(0, limit.watts()));
            }
        }
        Map<Group, List<Meter>> meters = new HashMap<>();
        for (int row = 0; row < tasks.size() && !limits.isEmpty(); row++) {
            Task task = tasks.get(row);
            for (Meter meter : meters.computeIfAbsent(task.group(), group -> metersOver(group, limited))) {
                for (int slot = 0; slot < schedule.slots(); slot++) {
                    meter.loadW[slot] += schedule.isOn(row, slot) ? task.powerW() : 0;
                }
            }
        }
        return meters;
    }

    private static List<Meter> metersOver(Group group, Map<Group, Meter> limited) {
        List<Meter> meters = group.isFleet() ? new ArrayList<>() : metersOver(group.parent(), limited);
        Meter own = limited.get(group);
        if (own != null) {
            meters.add(own);
        }
        return meters;
    }

    private void checkLimits() {
        for (Meter meter : meters) {
            for (int slot = 0; slot < schedule.slots(); slot++) {
                if (meter.loadW[slot] > meter.limitW[slot] && schedule.isOn(row, slot) && !meter.reported[slot]) {
                    meter.reported[slot] = true;
                    report(Rule.OVER_LIMIT, slot, toInt(meter.loadW[slot]), toInt(meter.limitW[slot]));
                }
            }
        }
    }

    private static int toInt(long watts) {
        return (int) Math.min(Integer.MAX_VALUE, watts);
    }

    private boolean aLimitTouchesTheWindow() {
        return meters.stream().anyMatch(meter -> Arrays.stream(meter.limitW, task.fromSlot(), task.untilSlot())
                .anyMatch(watts -> watts != Meter.NONE));
    }

    private boolean hasNoRoomIn(int slot) {
        return meters.stream().anyMatch(meter -> meter.loadW[slot] + task.powerW() > meter.limitW[slot]);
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
        if (slotsRun < task.minSlots() && !aLimitTouchesTheWindow()) {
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
            if (!switched && lasted < motor.lockedSlots() && !(on && hasNoRoomIn(slot))) {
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
