package poolshift.control.pump;

import java.util.ArrayList;
import java.util.List;
import poolshift.control.time.Times;

/**
 * One pump's part of the plan in force, free of any grid of slots.
 *
 * @param edges the start and end of each run, in order
 */
public record PlannedRuns(List<Long> edges) {
    public boolean isOn(long timeMs) {
        return edgesUpTo(timeMs) % 2 == 1;
    }

    /** The first start or stop after a time, or {@link Long#MAX_VALUE}. */
    public long nextEdgeMs(long timeMs) {
        int next = edgesUpTo(timeMs);
        return next < edges.size() ? edges.get(next) : Long.MAX_VALUE;
    }

    /** How long it is on between two times. */
    public long onMs(long fromMs, long untilMs) {
        long sumMs = 0;
        for (int i = 0; i < edges.size(); i += 2) {
            sumMs += Times.overlapMs(edges.get(i), edges.get(i + 1), fromMs, untilMs);
        }
        return sumMs;
    }

    private int edgesUpTo(long timeMs) {
        int count = 0;
        while (count < edges.size() && edges.get(count) <= timeMs) {
            count++;
        }
        return count;
    }

    /** Drops the runs that ended by {@code keptFromMs}, and from {@code fromMs} on takes the newer edges. */
    public PlannedRuns continued(long keptFromMs, long fromMs, List<Long> newer) {
        List<Long> merged = new ArrayList<>();
        for (int i = 0; i < edges.size() && edges.get(i) < fromMs; i += 2) {
            if (edges.get(i + 1) > keptFromMs) {
                merged.add(edges.get(i));
                merged.add(Math.min(fromMs, edges.get(i + 1)));
            }
        }
        newer.forEach(edgeMs -> Times.addEdge(merged, edgeMs));
        return merged.equals(edges) ? this : new PlannedRuns(List.copyOf(merged));
    }
}
