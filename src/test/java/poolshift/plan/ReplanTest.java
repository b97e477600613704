package poolshift.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static poolshift.plan.Problems.mismatch;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import poolshift.model.Schedule;
import poolshift.plan.Problems.Sky;

class ReplanTest {

    static Stream<Problem> problems() {
        return Stream.of(Sky.values())
                .flatMap(sky -> Stream.of(Problems.poolPumps(200, sky, 1), Problems.mixedPumps(200, sky, 1)));
    }

    @ParameterizedTest(name = "problem {index}")
    @MethodSource("problems")
    void keepsThePlanInForceAsFarAsNothingIsGained(Problem problem) {
        Schedule inForce = Policy.EDP_PLUS.plan(problem);
        Schedule untouched = inForce.copy();
        assertThat(Policy.EDP_PLUS.plan(new Problem(problem.tasks(), problem.target(), inForce)))
                .isEqualTo(inForce);

        Problem changed = Problems.afterSmallChange(problem, inForce);
        Schedule again = Policy.EDP_PLUS.plan(changed);

        Schedule fresh = Policy.EDP_PLUS.plan(new Problem(changed.tasks(), changed.target()));
        assertThat(inForce).isEqualTo(untouched);
        assertThat(ScheduleChecker.violations(changed.tasks(), again, true)).isEmpty();
        assertThat(mismatch(changed, again))
                .isLessThanOrEqualTo(mismatch(changed, fresh) + problem.target().totalWattSlots() / 200);
        assertThat(rowsChanged(inForce, again)).isLessThan(rowsChanged(inForce, fresh) / 2);
    }

    @ParameterizedTest(name = "problem {index}")
    @MethodSource("problems")
    void aPlanInForceThatIsEmptyOrFarOffIsNoHandicap(Problem problem) {
        long fresh = mismatch(problem, Policy.EDP_PLUS.plan(problem));
        Schedule empty = new Schedule(problem.tasks().size(), problem.slots());
        Schedule early = empty.copy();
        for (int row = 0; row < early.tasks(); row++) {
            int from = problem.tasks().get(row).fromSlot();
            early.setRun(row, from, from + problem.tasks().get(row).minSlots());
        }
        for (Schedule inForce : new Schedule[] {empty, early}) {
            assertThat(mismatch(problem, Policy.EDP_PLUS.plan(new Problem(problem.tasks(), problem.target(), inForce))))
                    .isLessThanOrEqualTo(fresh + problem.target().totalWattSlots() / 200);
        }
    }

    private static long rowsChanged(Schedule before, Schedule after) {
        return IntStream.range(0, before.tasks())
                .filter(row -> !before.row(row).equals(after.row(row)))
                .count();
    }
}
