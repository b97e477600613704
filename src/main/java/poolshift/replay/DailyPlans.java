package poolshift.replay;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import poolshift.model.FleetDay;
import poolshift.model.Horizon;
import poolshift.model.Profile;
import poolshift.model.Schedule;
import poolshift.model.Task;
import poolshift.plan.Policy;
import poolshift.plan.Problem;

/**
 * One plan for each day, followed to the letter. Where windows cross midnight, tomorrow's tasks are planned along with
 * today's, so that no supply is counted twice.
 */
record DailyPlans(Replay replay, List<Day> days, Tally tally, Policy policy, Function<Day, double[]> supplyKw)
        implements Runner {

    @Override
    public void runDay(int index) {
        Horizon today = days.get(index).horizon();
        int last = replay.isOvernight() ? Math.min(index + 1, days.size() - 1) : index;
        List<Task> tasks = new ArrayList<>();
        int slots = 0;
        for (Day day : days.subList(index, last + 1)) {
            FleetDay work = FleetDay.of(replay.fleet(), day.date(), replay.slot(), replay.zone());
            int offset = offset(today, day);
            work.tasks().forEach(task -> tasks.add(later(task, offset)));
            slots = Math.max(slots, offset + work.horizon().slots());
        }
        double[] targetKw = new double[slots];
        for (Day day : days.subList(Math.max(0, index - 1), Math.min(days.size(), last + 2))) {
            double[] kw = supplyKw.apply(day);
            int offset = offset(today, day);
            for (int slot = Math.max(0, -offset); slot < Math.min(kw.length, slots - offset); slot++) {
                targetKw[offset + slot] += kw[slot];
            }
        }
        for (int slot = 0; slot < today.slots(); slot++) {
            targetKw[slot] = Math.max(0, targetKw[slot] - tally.loadKw(index, slot));
        }
        Schedule schedule = policy.plan(new Problem(tasks, Profile.ofKw(targetKw)));
        for (int pump = 0; pump < replay.fleet().size(); pump++) {
            for (Schedule.Run run : schedule.runsOf(pump)) {
                tally.ran(pump, today.startMsOf(run.fromSlot()), today.startMsOf(run.untilSlot()));
            }
        }
    }

    private static int offset(Horizon today, Day other) {
        return today.slotAt(other.horizon().startMsOf(0));
    }

    private static Task later(Task task, int slots) {
        return new Task(
                task.pumpId(),
                task.powerW(),
                task.fromSlot() + slots,
                task.untilSlot() + slots,
                task.minSlots(),
                task.maxSlots(),
                task.motor());
    }
}
