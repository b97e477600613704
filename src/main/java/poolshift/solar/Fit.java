package poolshift.solar;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import poolshift.model.FleetDay;
import poolshift.model.Forecast;
import poolshift.model.Profile;
import poolshift.model.Task;
import poolshift.plan.Tasks;

/**
 * A forecast taken as a shape, as the paper does: scaled to the fleet's least energy, rounded to whole pumps
 * where their powers are equal, and with what exceeds the fleet's power moved to the nearest slots.
 *
 * @param factor what the forecast was multiplied by; 0 if it has no energy, and the target is then 0 too
 */
public record Fit(Profile target, double factor) {

    public static Fit of(FleetDay day, Forecast forecast) {
        return of(day.tasks(), forecast.meanKw(day.horizon()));
    }

    /** The shape has one value for each slot that the tasks count in. */
    public static Fit of(List<Task> tasks, double[] shapeKw) {
        long leastWattSlots = tasks.stream().mapToLong(Task::leastWattSlots).sum();
        double factor = leastWattSlots / (1000 * Arrays.stream(shapeKw).sum());
        if (!Double.isFinite(factor) || factor <= 0) {
            return new Fit(Profile.ofWatts(new long[shapeKw.length]), 0);
        }
        int unitW = Math.max(1, Tasks.commonPowerW(tasks));
        long[] watts = apportion(shapeKw, leastWattSlots / unitW, unitW);
        moveExcess(watts, Tasks.availableWatts(tasks, shapeKw.length));
        return new Fit(Profile.ofWatts(watts), factor);
    }

    /** Shares out whole units in proportion to the shape, by largest remainder, so that none is lost. */
    private static long[] apportion(double[] shape, long units, int unitW) {
        double total = Arrays.stream(shape).sum();
        double[] share = Arrays.stream(shape).map(each -> each / total * units).toArray();
        long[] whole = Arrays.stream(share).mapToLong(each -> (long) each).toArray();
        IntStream.range(0, shape.length)
                .boxed()
                .sorted(Comparator.comparingDouble(slot -> Math.floor(share[slot]) - share[slot]))
                .limit(Math.max(0, units - Arrays.stream(whole).sum()))
                .forEach(slot -> whole[slot]++);
        return Arrays.stream(whole).map(each -> each * unitW).toArray();
    }

    /** Of two slots that are as near, the earlier fills first. */
    private static void moveExcess(long[] watts, long[] capacityW) {
        for (int slot = 0; slot < watts.length; slot++) {
            for (int distance = 1; distance < watts.length && watts[slot] > capacityW[slot]; distance++) {
                move(watts, capacityW, slot, slot - distance);
                move(watts, capacityW, slot, slot + distance);
            }
        }
    }

    private static void move(long[] watts, long[] capacityW, int from, int to) {
        if (to >= 0 && to < watts.length) {
            long moved = Math.max(0, Math.min(watts[from] - capacityW[from], capacityW[to] - watts[to]));
            watts[from] -= moved;
            watts[to] += moved;
        }
    }
}
