package poolshift.control;

import static poolshift.control.Memory.NEVER;

import java.util.ArrayList;
import java.util.List;

/** When one pump really ran, and when it was started, over the last days. */
final class Ledger {
    private static final long KEPT_MS = 26 * 3_600_000L;
    /** A chattering relay must not fill the memory. Past this many, the oldest runs are merged. */
    private static final int MAX_ENTRIES = 600;

    /** @param restored whether an earlier process dated it, so that a jump of this clock does not move it */
    private record Entry(long startMs, long endMs, boolean restored) {
        Entry shifted(long jumpMs) {
            return restored ? this : new Entry(startMs + jumpMs, endMs + jumpMs, false);
        }
    }

    private final List<Entry> runs = new ArrayList<>();
    private final List<Entry> starts = new ArrayList<>();
    private long openedMs = NEVER;

    void restore(List<Long> runEdges, List<Long> startTimes) {
        for (int i = 0; i + 1 < runEdges.size(); i += 2) {
            runs.add(new Entry(runEdges.get(i), runEdges.get(i + 1), true));
        }
        openedMs = runEdges.size() % 2 == 1 ? runEdges.get(runEdges.size() - 1) : NEVER;
        startTimes.forEach(timeMs -> starts.add(new Entry(timeMs, timeMs, true)));
    }

    List<Long> runEdges() {
        List<Long> edges = new ArrayList<>();
        for (Entry run : runs) {
            edges.add(run.startMs());
            edges.add(run.endMs());
        }
        if (isOpen()) {
            edges.add(openedMs);
        }
        return edges;
    }

    List<Long> startTimes() {
        return starts.stream().map(Entry::startMs).toList();
    }

    boolean isOpen() {
        return openedMs != NEVER;
    }

    void open(long timeMs) {
        if (!isOpen()) {
            openedMs = timeMs;
        }
    }

    void close(long timeMs) {
        if (isOpen() && timeMs > openedMs) {
            runs.add(new Entry(openedMs, timeMs, false));
        }
        openedMs = NEVER;
        if (runs.size() > MAX_ENTRIES) {
            Entry oldest = runs.remove(0);
            Entry next = runs.get(0);
            runs.set(0, new Entry(next.startMs() - (oldest.endMs() - oldest.startMs()), next.endMs(), next.restored()));
        }
    }

    /** Ends a run that an earlier process began, on that process's clock. */
    void closeRestored(long timeMs) {
        if (isOpen() && timeMs > openedMs) {
            runs.add(new Entry(openedMs, timeMs, true));
        }
        openedMs = NEVER;
    }

    void countStart(long timeMs) {
        starts.add(new Entry(timeMs, timeMs, false));
        if (starts.size() > MAX_ENTRIES) {
            starts.remove(0);
        }
    }

    void refundStart() {
        if (!starts.isEmpty()) {
            starts.remove(starts.size() - 1);
        }
    }

    /** The run time in a day, with the open run counted up to {@code openUntilMs}. */
    long runMs(Calendar.Day day, long openUntilMs) {
        long sumMs = isOpen() ? overlapMs(day, openedMs, openUntilMs) : 0;
        for (Entry run : runs) {
            sumMs += overlapMs(day, run.startMs(), run.endMs());
        }
        return sumMs;
    }

    private static long overlapMs(Calendar.Day day, long startMs, long endMs) {
        return Math.max(0, Math.min(endMs, day.endMs()) - Math.max(startMs, day.startMs()));
    }

    int startsIn(Calendar.Day day) {
        int count = 0;
        for (Entry start : starts) {
            if (day.openMs() <= start.startMs() && start.startMs() < day.closeMs()) {
                count++;
            }
        }
        return count;
    }

    /** Forgets what is old beside the newest entry. The clock has no say, since a wrong one would wipe the day. */
    void forgetOld() {
        for (List<Entry> entries : List.of(runs, starts)) {
            if (!entries.isEmpty()) {
                long newestMs = entries.get(entries.size() - 1).endMs();
                entries.removeIf(entry -> entry.endMs() < newestMs - KEPT_MS);
            }
        }
    }

    /** Believes the new clock: what ran an hour ago still ran an hour ago. */
    void shift(long jumpMs) {
        runs.replaceAll(run -> run.shifted(jumpMs));
        starts.replaceAll(start -> start.shifted(jumpMs));
        openedMs = Times.shifted(openedMs, jumpMs);
    }
}
