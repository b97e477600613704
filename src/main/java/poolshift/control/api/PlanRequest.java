package poolshift.control.api;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import poolshift.control.solving.EventPlan;
import poolshift.control.solving.Situation;
import poolshift.model.GridEvent;
import poolshift.model.Group;
import poolshift.model.Horizon;
import poolshift.model.Profile;
import poolshift.model.Schedule;
import poolshift.plan.Shortfall;
import poolshift.plan.Violation;

/**
 * A plan to be made. It shares nothing with the controller, so a slow one holds up no status and no lease.
 *
 * @param lackingBaselines the events, among those, for which the load without them is wanted too
 * @param epoch how often the clock had jumped, since a plan from before a jump is of no use
 */
public record PlanRequest(
        long number, Situation situation, List<GridEvent> events, List<GridEvent> lackingBaselines, int epoch) {

    /** Each costs a plan of its own. The others wait for the next request. */
    private static final int MAX_BASELINES = 4;

    /**
     * A schedule that has passed the checker.
     *
     * @param unbound the part of the load that not every limit can move
     * @param gapWattSlots the most by which another schedule could lower the mismatch
     * @param baselines the load of each event's group without it
     */
    public record Solution(
            Schedule schedule,
            Profile unbound,
            List<Shortfall> shortfalls,
            long gapWattSlots,
            Map<GridEvent, Profile> baselines,
            double solveMs) {

        public Solution withSolveMs(double measuredMs) {
            return new Solution(schedule, unbound, shortfalls, gapWattSlots, baselines, measuredMs);
        }
    }

    public Horizon horizon() {
        return situation.horizon();
    }

    /** Plans and checks, and gives the input that answers this request. */
    public Input solve() {
        EventPlan plan = new EventPlan(situation, events);
        Violation violation = plan.violation().orElse(null);
        if (violation != null) {
            return new Input.PlanFailed(this, violation.toString());
        }
        Profile unbound = Profile.ofWatts(plan.unboundW(Group.FLEET, true));
        return new Input.Planned(
                this, new Solution(plan.schedule, unbound, plan.shortfalls(), plan.gapWattSlots(), baselines(), 0));
    }

    /** For a schedule that was made in another way, and of which nothing more is known. */
    public Solution unchecked(Schedule schedule) {
        return new Solution(schedule, Profile.ofWatts(situation.heldW(Group.FLEET, true)), List.of(), 0, Map.of(), 0);
    }

    /** Events with the same times are one dispatch, as when every feeder is shed, and are left out together. */
    private Map<GridEvent, Profile> baselines() {
        Map<GridEvent, Profile> loads = new HashMap<>();
        lackingBaselines.stream()
                .sorted(Comparator.comparingLong(GridEvent::startMs))
                .map(PlanRequest::times)
                .distinct()
                .limit(MAX_BASELINES)
                .forEach(times -> {
                    List<GridEvent> others = events.stream()
                            .filter(event -> !times(event).equals(times))
                            .toList();
                    // The rows in force already make way for them.
                    EventPlan without = new EventPlan(situation.startingFrom(null), others);
                    lackingBaselines.stream()
                            .filter(event -> times(event).equals(times))
                            .forEach(event -> loads.put(event, without.load(event.group())));
                });
        return loads;
    }

    private static List<Long> times(GridEvent event) {
        return event.isOpenEnded() ? List.of() : List.of(event.startMs(), event.endMs());
    }
}
