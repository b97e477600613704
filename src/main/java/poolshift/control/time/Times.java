package poolshift.control.time;

import static poolshift.control.api.SavedState.NEVER;

import java.util.List;
import poolshift.model.Figures;
import poolshift.model.GridEvent;

/** Small sums on times. */
public final class Times {
    public static final long MINUTE_MS = 60_000;
    public static final long HOUR_MS = 60 * MINUTE_MS;
    public static final long DAY_MS = 24 * HOUR_MS;

    /** After this long a measurement says nothing. */
    public static final long FRESH_MS = 90 * 60_000;

    private Times() {}

    public static long shifted(long timeMs, long jumpMs) {
        return timeMs == NEVER || timeMs == GridEvent.OPEN_END ? timeMs : timeMs + jumpMs;
    }

    /** Adds the start or end of a run to a list of them, in which runs that touch are one run. */
    public static void addEdge(List<Long> edges, long edgeMs) {
        if (!edges.isEmpty() && edges.get(edges.size() - 1) == edgeMs) {
            edges.remove(edges.size() - 1);
        } else {
            edges.add(edgeMs);
        }
    }

    public static long overlapMs(long fromMs, long untilMs, long otherFromMs, long otherUntilMs) {
        return Math.max(0, Math.min(untilMs, otherUntilMs) - Math.max(fromMs, otherFromMs));
    }

    public static double hours(long lengthMs) {
        return lengthMs / (double) HOUR_MS;
    }

    public static String hoursText(long lengthMs) {
        return Figures.plain(hours(lengthMs)) + " h";
    }
}
