package poolshift.study;

import java.time.LocalDate;
import java.util.Map;
import java.util.Objects;
import poolshift.plan.Policy;

/**
 * One day of a {@link Study}.
 *
 * @param passesBattery whether all five conditions of Theorem 1 hold
 */
public record StudyDay(LocalDate date, boolean passesBattery, Map<Policy, Score> scores) {

    public Score score(Policy policy) {
        return Objects.requireNonNull(scores.get(policy));
    }

    /** The paper's pumps have equal powers and no limits, so {@code edp+} is exact if any schedule is. */
    public boolean adequate() {
        return score(Policy.EDP_PLUS).exactDays() == 1;
    }
}
