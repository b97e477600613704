package poolshift.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import poolshift.model.Motor;
import poolshift.model.Profile;
import poolshift.model.Schedule;
import poolshift.model.Task;
import poolshift.plan.Violation.Rule;

class PaperPoliciesTest {

    @Property(tries = 300, seed = "1")
    void edpAgreesWithAPlainReadingOfThePaper(@ForAll Random random, @ForAll boolean equalPowers) {
        Problem ranged = Problems.small(random, 20, 100, equalPowers, false);
        List<Task> tasks = ranged.tasks().stream()
                .filter(task -> task.minSlots() > 0 && task.minSlots() == task.maxSlots())
                .toList();
        Problem problem = new Problem(tasks, ranged.target());
        assertThat(Policy.EDP.plan(problem)).isEqualTo(edpBySorting(problem));
    }

    private static Schedule edpBySorting(Problem problem) {
        List<Task> tasks = problem.tasks();
        Schedule schedule = new Schedule(tasks.size(), problem.slots());
        long[] supply = problem.target().toWatts();
        List<Integer> order = IntStream.range(0, tasks.size())
                .boxed()
                .sorted(Comparator.comparing(row -> tasks.get(row).untilSlot()))
                .toList();
        for (int row : order) {
            Task task = tasks.get(row);
            List<Task> unplaced =
                    order.stream().skip(order.indexOf(row)).map(tasks::get).toList();
            List<Integer> chosen = IntStream.range(task.fromSlot(), task.untilSlot())
                    .boxed()
                    .sorted(Comparator.<Integer, Boolean>comparing(slot -> supply[slot] < task.powerW())
                            .thenComparing(slot -> unplaced.stream()
                                            .mapToLong(other -> other.allows(slot) ? other.powerW() : 0)
                                            .sum()
                                    - supply[slot]))
                    .limit(task.minSlots())
                    .toList();
            for (int slot : chosen) {
                schedule.set(row, slot, true);
                supply[slot] -= task.powerW();
            }
        }
        return schedule;
    }

    @Property(tries = 300, seed = "2")
    void edpFinishesEveryPumpAndTheCausalPoliciesStayWithinTheSupply(@ForAll Random random) {
        Problem problem = Problems.small(random, 20, 100, false, false);
        assertThat(ScheduleChecker.violations(problem.tasks(), Policy.EDP.plan(problem), false))
                .isEmpty();
        for (Policy policy : List.of(Policy.EDF, Policy.LLF)) {
            Schedule schedule = policy.plan(problem);
            Profile load = schedule.load(problem.tasks());
            assertThat(IntStream.range(0, problem.slots()))
                    .allMatch(slot -> load.wattsAt(slot) <= problem.target().wattsAt(slot));
            assertThat(ScheduleChecker.violations(problem.tasks(), schedule, false))
                    .allMatch(violation -> violation.rule() == Rule.TOO_FEW_SLOTS);
        }
    }

    @Test
    void supplyLeftOverGoesToPumpsBelowTheirMost() {
        Problem problem =
                new Problem(List.of(new Task("p", 1000, 0, 5, 1, 3, Motor.FREE)), Profile.ofKw(1, 0, 1, 1, 1));
        for (Policy policy : Policy.values()) {
            Schedule schedule = policy.plan(problem);
            assertThat(schedule.slotsOn(0)).as(policy.label()).isEqualTo(3);
            assertThat(schedule.isOn(0, 1)).as(policy.label()).isFalse();
        }
    }
}
