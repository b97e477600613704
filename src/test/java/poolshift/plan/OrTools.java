package poolshift.plan;

import com.google.ortools.Loader;
import com.google.ortools.graph.MaxFlow;
import com.google.ortools.graph.MinCostFlow;
import com.google.ortools.graph.MinCostFlowBase;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import poolshift.model.Group;
import poolshift.model.Task;

/** Google's OR-Tools, as oracle and peer. */
public final class OrTools {
    static {
        Loader.loadNativeLibraries();
    }

    private OrTools() {}

    /**
     * The least mismatch of the linear programme without motor limits: the supply that the most hours cannot take,
     * plus the least hours that the supply cannot give. With equal powers and a target of whole pumps it is exact.
     */
    public static long leastMismatch(Problem problem) {
        List<Task> tasks = problem.tasks();
        long needed = tasks.stream()
                .mapToLong(task -> (long) task.powerW() * task.minSlots())
                .sum();
        long most = maxFlow(problem, Task::maxSlots);
        boolean fixedHours = tasks.stream().allMatch(task -> task.minSlots() == task.maxSlots());
        long least = fixedHours ? most : maxFlow(problem, Task::minSlots);
        return problem.target().totalWattSlots() - most + needed - least;
    }

    /** The least energy short, and the least mismatch of the schedules that have it. */
    public record Optimum(long shortWattSlots, long mismatchWattSlots) {}

    /**
     * Solves the linear programme with limits and without motor limits, as one flow of least cost.
     *
     * @param unitW divides every power and the target, and limits are cut down to a multiple of it
     */
    public static Optimum optimum(Problem problem, int unitW) {
        MinCostFlow flow = new MinCostFlow();
        try {
            Network network = new Network(flow, problem, unitW);
            // A unit that goes short spares at most one of mismatch.
            int shortArc = flow.addArcWithCapacityAndUnitCost(Network.SHORT, Network.SINK, Network.ANY, 3);
            for (int slot = 0; slot < problem.slots(); slot++) {
                flow.addArcWithCapacityAndUnitCost(
                        Network.FIRST_SLOT + slot,
                        Network.SINK,
                        problem.target().wattsAt(slot) / unitW,
                        -1);
                flow.addArcWithCapacityAndUnitCost(Network.FIRST_SLOT + slot, Network.SINK, Network.ANY, 1);
            }
            for (Task task : problem.tasks()) {
                flow.addArcWithCapacityAndUnitCost(network.add(task), Network.SHORT, task.leastWattSlots() / unitW, 0);
            }
            long cost = network.solve();
            long lacking = flow.getFlow(shortArc);
            return new Optimum(lacking * unitW, problem.target().totalWattSlots() + (cost - 3 * lacking) * unitW);
        } finally {
            flow.delete();
        }
    }

    /**
     * The slots that each pump lacks or has lost in the fairest shares of the linear programme: those with the least sum of power
     * times the square of that number.
     */
    static double[] fairestMissing(Problem problem, int unitW) {
        MinCostFlow flow = new MinCostFlow();
        try {
            Network network = new Network(flow, problem, unitW);
            for (int slot = 0; slot < problem.slots(); slot++) {
                flow.addArcWithCapacityAndUnitCost(Network.FIRST_SLOT + slot, Network.SINK, Network.ANY, 0);
            }
            List<int[]> arcs = new ArrayList<>();
            for (Task task : problem.tasks()) {
                int pump = network.add(task);
                arcs.add(IntStream.range(0, task.minSlots())
                        .map(slots -> flow.addArcWithCapacityAndUnitCost(
                                pump, Network.SINK, task.powerW() / unitW, 2L * (slots + task.lostSlots()) + 1))
                        .toArray());
            }
            network.solve();
            return IntStream.range(0, arcs.size())
                    .mapToDouble(row -> (double) unitW
                                    * IntStream.of(arcs.get(row))
                                            .mapToLong(flow::getFlow)
                                            .sum()
                                    / problem.tasks().get(row).powerW()
                            + problem.tasks().get(row).lostSlots())
                    .toArray();
        } finally {
            flow.delete();
        }
    }

    /** Pump, then its group's slot, then that of each group above, then the slot. Only a limit makes a node. */
    private static final class Network {
        static final int SINK = 0;
        static final int SHORT = 1;
        static final int FIRST_SLOT = 2;
        static final long ANY = 1L << 40;

        private final MinCostFlow flow;
        private final Problem problem;
        private final int unitW;
        private final Map<Group, int[]> entries = new HashMap<>();
        private int nodes;
        private long supply;

        Network(MinCostFlow flow, Problem problem, int unitW) {
            this.flow = flow;
            this.problem = problem;
            this.unitW = unitW;
            nodes = FIRST_SLOT + problem.slots();
        }

        /** A pump offers its most hours, and those beyond its least may go unused. */
        int add(Task task) {
            int[] entry = entry(task.group());
            int pump = nodes++;
            long units = task.powerW() / unitW;
            flow.setNodeSupply(pump, units * task.maxSlots());
            supply += units * task.maxSlots();
            if (task.maxSlots() > task.minSlots()) {
                flow.addArcWithCapacityAndUnitCost(pump, SINK, units * (task.maxSlots() - task.minSlots()), 0);
            }
            for (int slot = task.fromSlot(); slot < task.untilSlot(); slot++) {
                flow.addArcWithCapacityAndUnitCost(pump, entry[slot], units, 0);
            }
            return pump;
        }

        private int[] entry(Group group) {
            int[] known = entries.get(group);
            if (known != null) {
                return known;
            }
            int[] entry = group.isFleet()
                    ? IntStream.range(FIRST_SLOT, FIRST_SLOT + problem.slots()).toArray()
                    : entry(group.parent()).clone();
            for (Limit limit : problem.limits()) {
                for (int slot = limit.fromSlot(); limit.group().equals(group) && slot < limit.untilSlot(); slot++) {
                    flow.addArcWithCapacityAndUnitCost(nodes, entry[slot], limit.watts() / unitW, 0);
                    entry[slot] = nodes++;
                }
            }
            entries.put(group, entry);
            return entry;
        }

        long solve() {
            flow.setNodeSupply(SINK, -supply);
            if (flow.solve() != MinCostFlowBase.Status.OPTIMAL) {
                throw new AssertionError("OR-Tools found no flow of least cost");
            }
            return flow.getOptimalCost();
        }
    }

    private static long maxFlow(Problem problem, ToIntFunction<Task> slotsWanted) {
        int source = problem.slots();
        int sink = source + 1;
        MaxFlow flow = new MaxFlow();
        try {
            for (int slot = 0; slot < problem.slots(); slot++) {
                flow.addArcWithCapacity(slot, sink, problem.target().wattsAt(slot));
            }
            int node = sink;
            for (Task task : problem.tasks()) {
                node++;
                flow.addArcWithCapacity(source, node, (long) task.powerW() * slotsWanted.applyAsInt(task));
                for (int slot = task.fromSlot(); slot < task.untilSlot(); slot++) {
                    flow.addArcWithCapacity(node, slot, task.powerW());
                }
            }
            if (flow.solve(source, sink) != MaxFlow.Status.OPTIMAL) {
                throw new AssertionError("OR-Tools found no maximum flow");
            }
            return flow.getOptimalFlow();
        } finally {
            flow.delete();
        }
    }
}
