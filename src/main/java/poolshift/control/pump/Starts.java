package poolshift.control.pump;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import poolshift.control.time.Calendar;

/** When one motor was started. An ON counts from when it is sent, and is taken back if it proves to have failed. */
final class Starts {
    /** @param inherited whether an earlier process dated it, so that a jump of this clock does not move it */
    private record Start(long timeMs, boolean inherited) {}

    private final List<Start> starts = new ArrayList<>();

    /** How many of the newest starts the pump has yet to speak of, and the command that began the first of them. */
    private int unconfirmed;

    private long firstUnconfirmedSeq;

    void restore(List<Long> times, boolean lastIsUnconfirmed, boolean inherited) {
        times.forEach(timeMs -> starts.add(new Start(timeMs, inherited)));
        unconfirmed = lastIsUnconfirmed && !starts.isEmpty() ? 1 : 0;
    }

    List<Long> times() {
        List<Long> times = new ArrayList<>(starts.size());
        starts.forEach(start -> times.add(start.timeMs()));
        return times;
    }

    int countIn(Calendar.Day day) {
        int count = 0;
        for (Start start : starts) {
            if (day.isOpenAt(start.timeMs())) {
                count++;
            }
        }
        return count;
    }

    boolean hasUnconfirmed() {
        return unconfirmed > 0;
    }

    /** Whether a pump whose highest {@code seq} is this has seen none of the unconfirmed ONs. */
    boolean missedBy(@Nullable Long seq) {
        return unconfirmed > 0 && seq != null && seq < firstUnconfirmedSeq;
    }

    void commanded(long seq, long nowMs) {
        if (unconfirmed == 0) {
            firstUnconfirmedSeq = seq;
        }
        unconfirmed = Math.min(unconfirmed + 1, Ledger.MAX_ENTRIES);
        add(nowMs);
    }

    /** The pump has started, by one of our ONs or otherwise. */
    void happened(long nowMs) {
        if (unconfirmed == 0) {
            add(nowMs);
        }
        unconfirmed = 0;
    }

    /** Nobody will ever know whether the unconfirmed ones happened, so they stand. */
    void letStand() {
        unconfirmed = 0;
    }

    /** Takes the unconfirmed ones back, but for the newest if its command may still be on its way. */
    void takeBack(boolean keepNewest) {
        assert unconfirmed <= starts.size() : "more starts are unconfirmed than were made";
        int kept = keepNewest ? Math.min(1, unconfirmed) : 0;
        starts.subList(starts.size() - unconfirmed, starts.size() - kept).clear();
        unconfirmed = kept;
    }

    private void add(long timeMs) {
        starts.add(new Start(timeMs, false));
        if (starts.size() > Ledger.MAX_ENTRIES) {
            starts.remove(0);
        }
    }

    void forgetOld() {
        if (!starts.isEmpty()) {
            long newestMs = starts.get(starts.size() - 1).timeMs();
            starts.removeIf(start -> start.timeMs() < newestMs - Ledger.KEPT_MS);
            unconfirmed = Math.min(unconfirmed, starts.size());
        }
    }

    void shift(long jumpMs) {
        starts.replaceAll(start -> start.inherited() ? start : new Start(start.timeMs() + jumpMs, false));
    }
}
