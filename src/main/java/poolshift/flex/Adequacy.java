package poolshift.flex;

import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import poolshift.model.Horizon;
import poolshift.model.Profile;
import poolshift.model.Schedule;
import poolshift.model.Task;
import poolshift.plan.Bottlenecks;
import poolshift.plan.Limit;
import poolshift.plan.LowerBound;
import poolshift.plan.Policy;
import poolshift.plan.Problem;
import poolshift.plan.ScheduleChecker;
import poolshift.plan.Shortfall;
import poolshift.plan.Tasks;

/**
 * Whether a profile is exactly adequate for a fleet, in the paper's sense, which knows no motor limits.
 *
 * @param majorization Theorem 2's answer, or null where it does not apply
 * @param certificate present just when the verdict is inadequate
 * @param nearest the closest load found that the fleet can follow; with equal powers there is none closer
 * @param lowerBoundWattSlots no load is closer than this
 * @param withLimits the closest load found that also keeps the motor limits
 */
public record Adequacy(
        Verdict verdict,
        List<Condition> conditions,
        @Nullable Boolean majorization,
        @Nullable Certificate certificate,
        Profile nearest,
        long lowerBoundWattSlots,
        Profile withLimits) {

    private record Proof(Verdict verdict, @Nullable Certificate certificate) {}

    public static Adequacy of(List<Task> tasks, Profile supply, Horizon horizon) {
        return of(tasks, supply, List.of(), horizon);
    }

    /** Adequate only if a schedule that keeps these limits follows the supply and gives every pump its hours. */
    public static Adequacy of(List<Task> tasks, Profile supply, List<Limit> limits, Horizon horizon) {
        Problem free = new Problem(Tasks.withoutLimits(tasks), supply, limits, null);
        Schedule schedule = Policy.EDP_PLUS.plan(free);
        Schedule sparing =
                Tasks.unlimited(tasks) ? schedule : Policy.EDP_PLUS.plan(new Problem(tasks, supply, limits, null));
        Profile withLimits = sparing.load(tasks);
        boolean sparingIsNearer =
                withLimits.mismatchWattSlots(supply) < schedule.load(tasks).mismatchWattSlots(supply)
                        && Shortfall.wattSlots(free, sparing) <= Shortfall.wattSlots(free, schedule);
        Schedule best = sparingIsNearer ? sparing : schedule;
        Profile nearest = best.load(tasks);
        Proof proof = follows(free, best) ? new Proof(Verdict.ADEQUATE, null) : prove(free, schedule);
        boolean adequate = proof.verdict() == Verdict.ADEQUATE;
        return new Adequacy(
                proof.verdict(),
                Condition.test(tasks, supply, horizon),
                Majorization.test(tasks, supply),
                proof.certificate(),
                adequate ? supply : nearest,
                adequate ? 0 : LowerBound.wattSlots(free, schedule),
                adequate && Tasks.unlimited(tasks) ? supply : withLimits);
    }

    private static boolean follows(Problem problem, Schedule schedule) {
        return schedule.load(problem.tasks()).equals(problem.target())
                && ScheduleChecker.violations(problem.tasks(), schedule, false).isEmpty()
                && ScheduleChecker.violations(problem, schedule, false).isEmpty();
    }

    /** With equal powers, one of the first three tests always finds the reason. */
    private static Proof prove(Problem problem, Schedule near) {
        Profile supply = problem.target();
        long lacking = LowerBound.shortWattSlots(problem, near);
        if (lacking > 0) {
            return new Proof(Verdict.INADEQUATE, Certificate.ofLimits(problem, lacking));
        }
        Bottlenecks worst = Bottlenecks.of(problem, near);
        if (worst.wattSlots() > 0) {
            return new Proof(Verdict.INADEQUATE, Certificate.of(worst, supply));
        }
        Certificate granularity = Granularity.certificate(problem.tasks(), supply);
        if (granularity != null) {
            return new Proof(Verdict.INADEQUATE, granularity);
        }
        if (follows(problem, Balancer.balanced(problem, near))) {
            return new Proof(Verdict.ADEQUATE, null);
        }
        Verdict verdict = ExhaustiveSearch.decide(problem);
        if (verdict != Verdict.INADEQUATE) {
            return new Proof(verdict, null);
        }
        BitSet slots = new BitSet();
        for (int slot = 0; slot < supply.slots(); slot++) {
            slots.set(slot, supply.wattsAt(slot) > 0);
        }
        long offered = supply.totalWattSlots();
        return new Proof(verdict, new Certificate(Certificate.Kind.GRANULARITY, slots, offered, offered));
    }

    /** The numbers of the conditions of Theorem 1 that do not hold. */
    public List<Integer> brokenConditions() {
        return conditions.stream()
                .filter(condition -> !condition.holds())
                .map(Condition::number)
                .toList();
    }
}
