package poolshift.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import poolshift.model.Motor;
import poolshift.model.Schedule;
import poolshift.model.Task;

/** Decides which motors that are locked on must stop for a limit. They have the first claim to its room. */
final class Locks {
    private Locks() {}

    /** The problem with each lock ended at the first slot in which the other locked motors leave it no room. */
    static Problem cutToLimits(Problem problem, LimitTree tree) {
        List<Task> tasks = new ArrayList<>(problem.tasks());
        List<Integer> locked = new ArrayList<>();
        for (int row = 0; row < tasks.size(); row++) {
            if (lockedOnUntil(tasks.get(row)) > tasks.get(row).fromSlot()) {
                locked.add(row);
            }
        }
        Schedule inForce = problem.inForce();
        if (inForce != null) {
            // Those that the plan in force stops first are the first to stop again.
            locked.sort(Comparator.comparingInt(
                    row -> -inForce.next(row, tasks.get(row).fromSlot(), false)));
        }
        Room room = new Room(tree);
        for (int slot = 0; slot < problem.slots(); slot++) {
            for (int row : locked) {
                Task task = tasks.get(row);
                if (slot < task.fromSlot() || slot >= lockedOnUntil(task)) {
                    continue;
                }
                if (room.fits(row, slot, task.powerW())) {
                    room.take(row, slot, task.powerW());
                } else {
                    tasks.set(row, lockedFor(task, slot - task.fromSlot()));
                }
            }
        }
        return new Problem(tasks, problem.target(), problem.limits(), inForce);
    }

    /** The first slot in which a task's motor may be off. */
    static int lockedOnUntil(Task task) {
        return task.fromSlot()
                + (task.motor().running()
                        ? Math.min(task.windowSlots(), task.motor().lockedSlots())
                        : 0);
    }

    private static Task lockedFor(Task task, int slots) {
        Motor motor = task.motor();
        return new Task(
                task.pumpId(),
                task.powerW(),
                task.fromSlot(),
                task.untilSlot(),
                task.minSlots(),
                task.maxSlots(),
                new Motor(motor.minOnSlots(), motor.minOffSlots(), motor.startsLeft(), true, slots),
                task.group(),
                task.lostSlots());
    }
}
