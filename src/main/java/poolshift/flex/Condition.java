package poolshift.flex;

import static poolshift.flex.Certificate.kwh;
import static poolshift.model.Figures.count;
import static poolshift.model.Figures.plain;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import poolshift.model.Horizon;
import poolshift.model.Profile;
import poolshift.model.Task;

/**
 * One of the five conditions of Theorem 1, tested on a profile. Each is necessary, and together they are not enough.
 *
 * @param breach where it breaks, with the figures; null if it holds
 */
public record Condition(int number, String name, @Nullable String breach) {

    /** Conditions (1) to (5), in order. */
    public static List<Condition> test(List<Task> tasks, Profile supply, Horizon horizon) {
        Tests tests = new Tests(tasks, supply, horizon, Battery.of(tasks, horizon));
        return List.of(
                new Condition(1, "power within the fleet's", tests.power()),
                new Condition(2, "enough energy in time", tests.leastEnergy()),
                new Condition(3, "not too much energy too soon", tests.mostEnergy()),
                new Condition(4, "enough slots for each pump", tests.usableSlots()),
                new Condition(5, "not too many full slots", tests.fullSlots()));
    }

    public boolean holds() {
        return breach == null;
    }

    private record Tests(List<Task> tasks, Profile supply, Horizon horizon, Battery battery) {

        @Nullable
        String power() {
            BitSet over = new BitSet();
            for (int slot = 0; slot < supply.slots(); slot++) {
                over.set(slot, supply.wattsAt(slot) < 0 || supply.wattsAt(slot) > battery.maxWattsAt(slot));
            }
            int first = over.nextSetBit(0);
            return first < 0
                    ? null
                    : "%s; at %s you offer %s kW, and the pumps can draw %s kW"
                            .formatted(
                                    Clock.spans(horizon, over),
                                    Clock.at(horizon, first),
                                    plain(supply.wattsAt(first) / 1000.0, 3),
                                    plain(battery.maxWattsAt(first) / 1000.0, 3));
        }

        @Nullable
        String leastEnergy() {
            return energyBreach("must", battery::minWattSlotsBy, (offered, limit) -> offered < limit);
        }

        @Nullable
        String mostEnergy() {
            return energyBreach("can", battery::maxWattSlotsBy, (offered, limit) -> offered > limit);
        }

        private @Nullable String energyBreach(String verb, IntToLongFunction limitBy, BiPredicate<Long, Long> breaks) {
            long offered = 0;
            for (int boundary = 1; boundary <= supply.slots(); boundary++) {
                offered += supply.wattsAt(boundary - 1);
                long limit = limitBy.applyAsLong(boundary);
                if (breaks.test(offered, limit)) {
                    return "by %s you offer %s, and the pumps %s have taken %s"
                            .formatted(Clock.at(horizon, boundary), kwh(horizon, offered), verb, kwh(horizon, limit));
                }
            }
            return null;
        }

        @Nullable
        String usableSlots() {
            List<String> breaches = new ArrayList<>();
            for (Task task : tasks) {
                long usable = slotsWhere(task, slot -> supply.wattsAt(slot) >= task.powerW());
                if (usable < task.minSlots()) {
                    breaches.add("pump " + task.pumpId() + " needs " + count(task.minSlots(), "slot")
                            + ", and the supply reaches its power in " + usable + " of its window");
                }
            }
            return firstOf(breaches);
        }

        /** The paper sums the pumps that are active at t here, and means those at k. */
        @Nullable
        String fullSlots() {
            List<String> breaches = new ArrayList<>();
            for (Task task : tasks) {
                long full = slotsWhere(task, slot -> supply.wattsAt(slot) == battery.maxWattsAt(slot));
                if (task.maxSlots() > 0 && full > task.maxSlots()) {
                    breaches.add("pump " + task.pumpId() + " may run " + count(task.maxSlots(), "slot")
                            + ", and the supply needs every pump in " + full + " of its window");
                }
            }
            return firstOf(breaches);
        }

        private static long slotsWhere(Task task, IntPredicate test) {
            return IntStream.range(task.fromSlot(), task.untilSlot())
                    .filter(test)
                    .count();
        }

        private static @Nullable String firstOf(List<String> breaches) {
            if (breaches.isEmpty()) {
                return null;
            }
            return breaches.get(0)
                    + (breaches.size() > 1 ? "; so for " + count(breaches.size(), "pump") + " in all" : "");
        }
    }
}
