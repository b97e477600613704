package poolshift.flex;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import poolshift.model.Schedule;
import poolshift.model.Task;
import poolshift.plan.Problem;

/**
 * Tries to turn a nearly exact schedule of mixed powers into an exact one, which proves a profile adequate. It hands
 * one slot's whole residual to another, by moving pumps both ways whose powers differ by just that much.
 */
final class Balancer {
    private static final int MAX_TRIES = 5_000;
    private static final int MAX_PUMPS_READ = 50_000_000;
    private static final int MAX_MOVERS = 64;
    private static final int MAX_MOVERS_OF_A_POWER = 6;

    /** A larger residual is no matter of rounding, and would make the table of sums large. */
    private static final int MAX_WATTS = 50_000;

    private final List<Task> tasks;
    private final Schedule schedule;
    private final long[] residualW;

    /** Stands for the hours between a pump's least and most. A residual handed to it is gone. */
    private final int reserve;

    /** A pump that would take so many watts out of the slot in hand; negative if it would come in. */
    private record Mover(int row, int watts) {}

    private Balancer(Problem problem, Schedule near) {
        tasks = problem.tasks();
        schedule = near.copy();
        reserve = problem.slots();
        residualW = near.load(tasks).toWatts();
        for (int slot = 0; slot < reserve; slot++) {
            residualW[slot] -= problem.target().wattsAt(slot);
        }
    }

    /** A schedule with the same windows and hours, which follows the target exactly if the search succeeded. */
    static Schedule balanced(Problem problem, Schedule near) {
        Balancer balancer = new Balancer(problem, near);
        Random random = new Random(1);
        int tries = Math.min(MAX_TRIES, MAX_PUMPS_READ / Math.max(1, near.tasks()));
        for (int[] off = balancer.slotsOff(); off.length > 0 && tries > 0; off = balancer.slotsOff(), tries--) {
            int slot = off[random.nextInt(off.length)];
            // Mostly to another slot that is off, which leaves one fewer; else to any, which may lead on to one.
            int other = random.nextInt(4) > 0 ? off[random.nextInt(off.length)] : random.nextInt(balancer.reserve);
            balancer.handOver(
                    slot, other == slot ? balancer.reserve : other, random.nextInt(Math.max(1, near.tasks())));
        }
        return balancer.schedule;
    }

    private int[] slotsOff() {
        return IntStream.range(0, reserve).filter(slot -> residualW[slot] != 0).toArray();
    }

    private void handOver(int slot, int other, int firstRow) {
        if (Math.abs(residualW[slot]) > MAX_WATTS) {
            return;
        }
        for (Mover mover : summingTo((int) residualW[slot], movers(slot, other, firstRow))) {
            schedule.set(mover.row(), slot, mover.watts() < 0);
            residualW[slot] -= mover.watts();
            if (other != reserve) {
                schedule.set(mover.row(), other, mover.watts() > 0);
                residualW[other] += mover.watts();
            }
        }
    }

    private List<Mover> movers(int slot, int other, int firstRow) {
        List<Mover> movers = new ArrayList<>();
        Map<Integer, Integer> ofPower = new HashMap<>();
        for (int i = 0; i < tasks.size() && movers.size() < MAX_MOVERS; i++) {
            int row = (firstRow + i) % tasks.size();
            Task task = tasks.get(row);
            boolean leaves = schedule.isOn(row, slot);
            int watts = leaves ? task.powerW() : -task.powerW();
            if (task.allows(slot)
                    && task.powerW() <= MAX_WATTS
                    && canSwitch(row, other, leaves)
                    && ofPower.merge(watts, 1, Integer::sum) <= MAX_MOVERS_OF_A_POWER) {
                movers.add(new Mover(row, watts));
            }
        }
        return movers;
    }

    private boolean canSwitch(int row, int slot, boolean on) {
        Task task = tasks.get(row);
        if (slot == reserve) {
            return on ? schedule.slotsOn(row) > task.minSlots() : schedule.slotsOn(row) < task.maxSlots();
        }
        return task.allows(slot) && schedule.isOn(row, slot) != on;
    }

    /** Some of the movers whose watts add up to just this, or none. Bit {@code zero + w} stands for the sum w. */
    private static List<Mover> summingTo(int watts, List<Mover> movers) {
        int zero = MAX_WATTS
                + movers.stream().mapToInt(mover -> Math.max(0, -mover.watts())).sum();
        List<BigInteger> sumsOfFirst = new ArrayList<>(List.of(BigInteger.ONE.shiftLeft(zero)));
        int used = 0;
        for (; !sumsOfFirst.get(used).testBit(zero + watts); used++) {
            if (used == movers.size()) {
                return List.of();
            }
            BigInteger sums = sumsOfFirst.get(used);
            sumsOfFirst.add(sums.or(sums.shiftLeft(movers.get(used).watts())));
        }
        List<Mover> chosen = new ArrayList<>();
        int sum = zero + watts;
        for (int i = used - 1; i >= 0; i--) {
            if (!sumsOfFirst.get(i).testBit(sum)) {
                chosen.add(movers.get(i));
                sum -= movers.get(i).watts();
            }
        }
        return chosen;
    }
}
