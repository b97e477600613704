package poolshift.control.pump;

import static poolshift.control.api.SavedState.NEVER;

import java.util.ArrayList;
import java.util.List;
import poolshift.control.time.Times;

/**
 * When one pump really ran, over the last day or two. A run stays open until the pump itself says that it is over:
 *
 * <pre>
 *   opened ───────── vouched ┄┄┄┄┄┄┄┄┄ presumed
 *          reported          on its lease, unless it turns out otherwise
 * </pre>
 */
final class Ledger {
    static final long KEPT_MS = 26 * Times.HOUR_MS;
    /** A chattering relay must not fill the memory. Past this many, the oldest runs are merged. */
    static final int MAX_ENTRIES = 600;

    private static final long MAX_UNWATCHED_MS = 2 * Times.HOUR_MS;

    /** @param inherited whether an earlier process dated it, so that a jump of this clock does not move it */
    private record Run(long startMs, long endMs, boolean inherited) {}

    private final List<Run> runs = new ArrayList<>();
    private long openedMs = NEVER;

    /** Until when the open run is known to have lasted. */
    long vouchedMs = NEVER;

    /** Until when neither a lease nor an OFF can have ended it. */
    long presumedMs = NEVER;

    /** Whether the open run has been unwatched for so long that the presumed part needs a sign that it went on. */
    boolean unwatched;

    boolean isOpen() {
        return openedMs != NEVER;
    }

    void open(long startMs, long nowMs) {
        assert !isOpen() && startMs <= nowMs : "a run opens once, and not in the future";
        openedMs = startMs;
        unwatched = false;
        vouchedMs = nowMs;
        presumedMs = nowMs;
    }

    void vouch(long untilMs) {
        assert !isOpen() || untilMs >= vouchedMs : "time that was vouched for is never taken back";
        vouchedMs = untilMs;
        unwatched = false;
    }

    /** The gateway or the broker is back. A power cut that took them may have taken the pump too, and its boot unheard. */
    void resumeWatch(long nowMs) {
        unwatched = isOpen() && nowMs - vouchedMs > MAX_UNWATCHED_MS;
    }

    /** The pump says when it last booted, which settles whether it has had power since it was last heard. */
    void bootedAt(long earliestMs) {
        unwatched = false;
        if (earliestMs > vouchedMs) {
            close(vouchedMs);
        }
    }

    void presume(long untilMs) {
        presumedMs = untilMs;
    }

    void presumeAtMost(long untilMs) {
        presumedMs = Math.min(presumedMs, untilMs);
    }

    /** An end before the start, such as {@code NEVER}, strikes the run out. */
    void close(long endMs) {
        if (isOpen() && endMs > openedMs) {
            runs.add(new Run(openedMs, endMs, false));
        }
        openedMs = NEVER;
        if (runs.size() > MAX_ENTRIES) {
            Run oldest = runs.remove(0);
            Run next = runs.get(0);
            runs.set(0, new Run(next.startMs() - (oldest.endMs() - oldest.startMs()), next.endMs(), next.inherited()));
        }
    }

    /** The run time between two times, with the open run counted up to {@code openUntilMs}. */
    long runMs(long fromMs, long untilMs, long openUntilMs) {
        long sumMs = isOpen() ? Times.overlapMs(openedMs, openUntilMs, fromMs, untilMs) : 0;
        for (Run run : runs) {
            sumMs += Times.overlapMs(run.startMs(), run.endMs(), fromMs, untilMs);
        }
        return sumMs;
    }

    /** The start and end of each run. Runs that touch are one, and the open one has no end. */
    List<Long> edges() {
        List<Long> edges = new ArrayList<>();
        for (Run run : runs) {
            Times.addEdge(edges, run.startMs());
            edges.add(run.endMs());
        }
        if (isOpen()) {
            Times.addEdge(edges, openedMs);
        }
        return edges;
    }

    /** The edges with the open run cut in two that touch: what is known, and what is only presumed. */
    List<Long> edgesInDoubt() {
        List<Long> edges = edges();
        if (isOpen()) {
            edges.add(vouchedMs);
            edges.add(vouchedMs);
        }
        return edges;
    }

    /** @param watchedUntilMs until when an open run that was not in doubt is known to have lasted */
    void restore(List<Long> edges, long watchedUntilMs, boolean inherited) {
        int last = edges.size() - 1;
        for (int i = 0; i < last; i += 2) {
            runs.add(new Run(edges.get(i), edges.get(i + 1), inherited));
        }
        if (edges.size() % 2 == 1) {
            long startMs = edges.get(last);
            boolean inDoubt = last > 0 && edges.get(last - 1) == startMs;
            long knownUntilMs = inDoubt ? startMs : Math.max(startMs, watchedUntilMs);
            runs.add(new Run(startMs, knownUntilMs, inherited));
            open(knownUntilMs, knownUntilMs);
        }
        runs.removeIf(run -> run.startMs() == run.endMs());
    }

    /** Forgets what is old beside the newest run. The clock has no say, since a wrong one would wipe the day. */
    void forgetOld() {
        if (!runs.isEmpty()) {
            long newestMs = runs.get(runs.size() - 1).endMs();
            runs.removeIf(run -> run.endMs() < newestMs - KEPT_MS);
        }
    }

    /** Believes the new clock: what ran an hour ago still ran an hour ago. */
    void shift(long jumpMs) {
        runs.replaceAll(run -> run.inherited() ? run : new Run(run.startMs() + jumpMs, run.endMs() + jumpMs, false));
        openedMs = Times.shifted(openedMs, jumpMs);
        vouchedMs = Times.shifted(vouchedMs, jumpMs);
        presumedMs = Times.shifted(presumedMs, jumpMs);
    }
}
