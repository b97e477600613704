package poolshift.control.solving;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import poolshift.model.GridEvent;
import poolshift.model.Horizon;
import poolshift.model.Profile;
import poolshift.model.Task;
import poolshift.plan.Limit;
import poolshift.plan.Problem;
import poolshift.plan.Tasks;

/**
 * Gives an event's target precedence over the forecast. The planner spreads a day's surplus or deficit over all its
 * slots, so the other slots are raised or lowered until the day has none.
 */
final class TargetsFirst {
    private final List<Task> tasks;
    private final BitSet asked;
    private final long[] targetW;
    private final long[] availableW;

    private TargetsFirst(Problem problem, BitSet asked) {
        this.asked = asked;
        tasks = problem.tasks();
        targetW = problem.target().toWatts();
        availableW = Tasks.availableWatts(tasks, problem.slots());
        for (Limit limit : problem.limits()) {
            for (int slot = limit.fromSlot();
                    slot < limit.untilSlot() && limit.group().isFleet();
                    slot++) {
                availableW[slot] = Math.min(availableW[slot], limit.watts());
            }
        }
    }

    static Problem of(Problem problem, List<GridEvent> events, Horizon horizon) {
        BitSet asked = new BitSet();
        for (GridEvent event : events) {
            for (int slot = 0; slot < horizon.slots() && !event.isLimit(); slot++) {
                asked.set(
                        slot,
                        asked.get(slot) || event.overlapMs(horizon.startMsOf(slot), horizon.startMsOf(slot + 1)) > 0);
            }
        }
        if (asked.isEmpty()) {
            return problem;
        }
        TargetsFirst first = new TargetsFirst(problem, asked);
        // Hours can move only across a boundary that some window spans.
        BitSet spanned = new BitSet();
        problem.tasks()
                .forEach(task -> spanned.set(task.fromSlot() + 1, Math.max(task.fromSlot() + 1, task.untilSlot())));
        for (int from = 0; from < problem.slots(); from = spanned.nextClearBit(from + 1)) {
            int until = spanned.nextClearBit(from + 1);
            if (!asked.get(from, until).isEmpty()) {
                first.balance(from, until);
            }
        }
        return new Problem(problem.tasks(), Profile.ofWatts(first.targetW), problem.limits(), problem.inForce());
    }

    private void balance(int from, int until) {
        long least = 0;
        long most = 0;
        for (Task task : tasks) {
            if (from <= task.fromSlot() && task.fromSlot() < until) {
                least += task.leastWattSlots();
                most += (long) task.powerW() * task.maxSlots();
            }
        }
        long wanted = Math.max(least, Math.min(most, takenWattSlots(from, until, 0)));
        long lowW = -Arrays.stream(targetW, from, until).max().orElse(0) - 1;
        long highW = Arrays.stream(availableW, from, until).max().orElse(0);
        while (highW - lowW > 1) {
            long middleW = lowW + (highW - lowW) / 2;
            long taken = takenWattSlots(from, until, middleW);
            // Of the offsets that balance the day, the one nearest to none.
            if (taken > wanted || (taken == wanted && middleW >= 0)) {
                highW = middleW;
            } else {
                lowW = middleW;
            }
        }
        for (int slot = from; slot < until; slot++) {
            targetW[slot] = shiftedW(slot, highW);
        }
    }

    private long takenWattSlots(int from, int until, long offsetW) {
        return IntStream.range(from, until)
                .mapToLong(slot -> shiftedW(slot, offsetW))
                .sum();
    }

    private long shiftedW(int slot, long offsetW) {
        return Math.max(0, Math.min(availableW[slot], targetW[slot] + (asked.get(slot) ? 0 : offsetW)));
    }
}
