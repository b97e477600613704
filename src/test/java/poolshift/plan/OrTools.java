package poolshift.plan;

import com.google.ortools.Loader;
import com.google.ortools.graph.MaxFlow;
import java.util.List;
import java.util.function.ToIntFunction;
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
