package poolshift.control.solving;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import poolshift.model.GridEvent;
import poolshift.model.Group;
import poolshift.model.Horizon;
import poolshift.model.Profile;
import poolshift.model.Schedule;
import poolshift.model.Task;
import poolshift.plan.LowerBound;
import poolshift.plan.Problem;
import poolshift.plan.ScheduleChecker;
import poolshift.plan.Shortfall;
import poolshift.plan.Violation;

/**
 * The plan for a situation under some events. Pumps that have opted out are placed first, under emergencies alone, and
 * the others share what they leave.
 */
public final class EventPlan {

    /** Some of the rows, planned by themselves. */
    private record Part(List<Integer> rows, Situation situation, Problem problem, Schedule schedule) {
        static Part of(List<Integer> rows, Situation situation, List<GridEvent> events) {
            Problem problem = situation.problem(events);
            return new Part(
                    rows,
                    situation,
                    problem,
                    situation.policy().plan(TargetsFirst.of(problem, events, situation.horizon())));
        }
    }

    private final Situation situation;
    private final List<Part> parts = new ArrayList<>();
    private final Part bound;
    public final Schedule schedule;

    public EventPlan(Situation situation, List<GridEvent> events) {
        this.situation = situation;
        int tasks = situation.tasks().size();
        BitSet spared = spared(events);
        if (spared.isEmpty()) {
            bound = Part.of(IntStream.range(0, tasks).boxed().toList(), situation, events);
            parts.add(bound);
            schedule = bound.schedule();
            return;
        }
        List<Integer> sparedRows = spared.stream().boxed().toList();
        Part first = Part.of(
                sparedRows,
                only(sparedRows, ordinarySupply(sparedRows), situation.held()),
                events.stream()
                        .filter(event -> event.isLimit() && event.emergency())
                        .toList());
        List<Situation.Held> held = new ArrayList<>(situation.held());
        for (int row = 0; row < sparedRows.size(); row++) {
            Task task = first.problem().tasks().get(row);
            first.schedule()
                    .runsOf(row)
                    .forEach(run -> held.add(
                            new Situation.Held(task.group(), task.powerW(), run.fromSlot(), run.untilSlot(), true)));
        }
        List<Integer> boundRows = IntStream.range(0, tasks)
                .filter(row -> !spared.get(row))
                .boxed()
                .toList();
        bound = Part.of(boundRows, only(boundRows, situation.supply(), held), events);
        parts.addAll(List.of(first, bound));
        schedule = new Schedule(tasks, situation.horizon().slots());
        for (Part part : parts) {
            for (int row = 0; row < part.rows().size(); row++) {
                copyRow(part.schedule(), row, schedule, part.rows().get(row));
            }
        }
    }

    /** The rows whose opt-out outlasts the start of each limit on them. None, where no limit asks the question. */
    private BitSet spared(List<GridEvent> events) {
        Horizon horizon = situation.horizon();
        List<GridEvent> ordinary = events.stream()
                .filter(event -> event.isLimit()
                        && !event.emergency()
                        && event.overlapMs(horizon.startMsOf(0), horizon.startMsOf(horizon.slots())) > 0)
                .toList();
        BitSet spared = new BitSet();
        for (int row = 0; row < situation.tasks().size() && !ordinary.isEmpty(); row++) {
            Task task = situation.tasks().get(row);
            Situation.OptOut optOut = situation.optOuts().get(task.pumpId());
            long fromMs = horizon.startMsOf(task.fromSlot());
            long untilMs = horizon.startMsOf(task.untilSlot());
            spared.set(
                    row,
                    optOut != null
                            && optOut.untilMs() > fromMs
                            && ordinary.stream()
                                    .noneMatch(event -> event.group().contains(task.group())
                                            && event.overlapMs(fromMs, untilMs) > 0
                                            && event.startMs() >= optOut.untilMs()));
        }
        return spared;
    }

    /** What keeps each to its ordinary day: its own row in force, or else its share of the forecast. */
    private Profile ordinarySupply(List<Integer> rows) {
        Schedule inForce = situation.inForce();
        long allWattSlots =
                situation.tasks().stream().mapToLong(Task::leastWattSlots).sum();
        long[] supplyW = situation.heldW(Group.FLEET, true);
        long sharedWattSlots = 0;
        for (int row : rows) {
            Task task = situation.tasks().get(row);
            Situation.OptOut optOut = situation.optOuts().get(task.pumpId());
            if (optOut == null || !optOut.undisturbed() || inForce == null || inForce.slotsOn(row) == 0) {
                sharedWattSlots += task.leastWattSlots();
                continue;
            }
            for (int slot = task.fromSlot(); slot < task.untilSlot(); slot++) {
                supplyW[slot] += inForce.isOn(row, slot) ? task.powerW() : 0;
            }
        }
        double share = sharedWattSlots / (double) Math.max(1, allWattSlots);
        Arrays.setAll(
                supplyW,
                slot -> supplyW[slot] + Math.round(share * situation.supply().wattsAt(slot)));
        return Profile.ofWatts(supplyW);
    }

    private Situation only(List<Integer> rows, Profile supply, List<Situation.Held> held) {
        Schedule all = situation.inForce();
        Schedule inForce = null;
        if (all != null) {
            inForce = new Schedule(rows.size(), all.slots());
            for (int row = 0; row < rows.size(); row++) {
                copyRow(all, rows.get(row), inForce, row);
            }
        }
        return situation.with(rows.stream().map(situation.tasks()::get).toList(), inForce, supply, held);
    }

    private static void copyRow(Schedule from, int fromRow, Schedule to, int toRow) {
        for (int word = 0; word < from.words(); word++) {
            to.setWord(toRow, word, from.word(fromRow, word));
        }
    }

    public Optional<Violation> violation() {
        return parts.stream()
                .flatMap(part ->
                        ScheduleChecker.violations(
                                part.problem(),
                                part.schedule(),
                                situation.policy().keepsMotorLimits())
                                .stream())
                .findFirst();
    }

    public List<Shortfall> shortfalls() {
        return parts.stream()
                .flatMap(part -> Shortfall.of(part.problem(), part.schedule()).stream()
                        .map(each -> new Shortfall(part.rows().get(each.task()), each.slots(), each.limit())))
                .toList();
    }

    public long shortWattSlots() {
        return shortfalls().stream()
                .mapToLong(each ->
                        (long) each.slots() * situation.tasks().get(each.task()).powerW())
                .sum();
    }

    /** The most by which another schedule could lower the mismatch. */
    public long gapWattSlots() {
        Problem problem = bound.problem();
        long mismatch = bound.schedule().load(problem.tasks()).mismatchWattSlots(problem.target());
        return Math.max(0, mismatch - LowerBound.wattSlots(problem, bound.schedule()));
    }

    /** The load that not every limit can move. */
    public long[] unboundW(Group group, boolean onlyExpected) {
        return bound.situation().heldW(group, onlyExpected);
    }

    /** The load that every limit can. */
    public long[] boundW(Group group) {
        List<Task> tasks = bound.problem().tasks();
        long[] watts = new long[situation.horizon().slots()];
        for (int row = 0; row < tasks.size(); row++) {
            Task task = tasks.get(row);
            if (group.contains(task.group())) {
                for (int slot = task.fromSlot(); slot < task.untilSlot(); slot++) {
                    watts[slot] += bound.schedule().isOn(row, slot) ? task.powerW() : 0;
                }
            }
        }
        return watts;
    }

    public Profile load(Group group) {
        long[] watts = boundW(group);
        long[] unboundW = unboundW(group, true);
        Arrays.setAll(watts, slot -> watts[slot] + unboundW[slot]);
        return Profile.ofWatts(watts);
    }
}
