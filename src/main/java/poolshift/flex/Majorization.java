package poolshift.flex;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import poolshift.model.Profile;
import poolshift.model.Task;

/** The paper's Theorem 2: an exact test for pumps that share one power and one window. */
final class Majorization {
    private Majorization() {}

    /** Whether the profile is exactly adequate, or null where the theorem does not apply. */
    static @Nullable Boolean test(List<Task> allTasks, Profile supply) {
        List<Task> tasks = allTasks.stream().filter(task -> task.maxSlots() > 0).toList();
        if (tasks.isEmpty() || !tasks.stream().allMatch(task -> alike(task, tasks.get(0)))) {
            return null;
        }
        Task any = tasks.get(0);
        int[] pumpsOn = new int[supply.slots()];
        for (int slot = 0; slot < supply.slots(); slot++) {
            long pumps = supply.wattsAt(slot) / any.powerW();
            if (supply.wattsAt(slot) % any.powerW() != 0
                    || pumps < 0
                    || pumps > (any.allows(slot) ? tasks.size() : 0)) {
                return false;
            }
            pumpsOn[slot] = (int) pumps;
        }
        int[] least = tasks.stream().mapToInt(Task::minSlots).toArray();
        int[] most = tasks.stream().mapToInt(Task::maxSlots).toArray();
        return weaklyMajorized(least, conjugate(pumpsOn, least.length))
                && weaklyMajorized(pumpsOn, conjugate(most, pumpsOn.length));
    }

    private static boolean alike(Task one, Task other) {
        return one.powerW() == other.powerW()
                && one.fromSlot() == other.fromSlot()
                && one.untilSlot() == other.untilSlot();
    }

    /** For each k from 1, how many of the values are at least k. It falls, so it needs no sorting. */
    private static int[] conjugate(int[] values, int length) {
        int[] counts = new int[length];
        for (int value : values) {
            for (int k = 0; k < value; k++) {
                counts[k]++;
            }
        }
        return counts;
    }

    /** Whether the k largest values never sum to more than the first k of {@code falling}. */
    private static boolean weaklyMajorized(int[] values, int[] falling) {
        int[] rising = values.clone();
        Arrays.sort(rising);
        long lead = 0;
        for (int k = 0; k < rising.length && lead >= 0; k++) {
            lead += falling[k] - rising[rising.length - 1 - k];
        }
        return lead >= 0;
    }
}
