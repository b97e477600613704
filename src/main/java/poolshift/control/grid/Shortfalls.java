package poolshift.control.grid;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import poolshift.control.pump.PumpState;
import poolshift.model.Horizon;
import poolshift.model.Task;
import poolshift.plan.Limit;
import poolshift.plan.Shortfall;

/** The pools whose hours a limit will cost, by the plan in force. */
public final class Shortfalls {
    /** A plan may hold two days of one pump. */
    private record Window(String pumpId, long closeMs) {}

    private Map<Window, Limit> causes = Map.of();

    /** Takes those of a new plan, and returns the ids of the pumps that were or are among them. */
    public Set<String> adopt(List<Shortfall> shortfalls, List<Task> tasks, Horizon horizon) {
        Set<String> ids = new HashSet<>();
        causes.keySet().forEach(window -> ids.add(window.pumpId()));
        causes = new HashMap<>();
        for (Shortfall shortfall : shortfalls) {
            Task task = tasks.get(shortfall.task());
            causes.put(new Window(task.pumpId(), horizon.startMsOf(task.untilSlot())), shortfall.limit());
            ids.add(task.pumpId());
        }
        return ids;
    }

    /** Null unless the plan gives the pump less than its hours today. */
    public @Nullable Limit cause(PumpState state) {
        return causes.isEmpty()
                ? null
                : causes.get(new Window(state.id(), state.day().closeMs()));
    }
}
