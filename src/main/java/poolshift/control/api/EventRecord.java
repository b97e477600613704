package poolshift.control.api;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import poolshift.model.GridEvent;

/**
 * An event, and what it has done so far.
 *
 * @param number tells it from earlier events with its id, and is higher than theirs
 * @param event once it is cancelled after its start, it ends at that time
 * @param relative whether it moves with a jump of the clock
 * @param slots load and baseline from its start to an hour after its end, but for at most a day back; those to come
 *     reach as far as the plan
 * @param measuredUntilMs the report counts the time from when the event was both known and begun until then
 * @param settled whether nothing more will change, so that only the history keeps it
 */
public record EventRecord(
        long number,
        GridEvent event,
        String origin,
        boolean relative,
        State state,
        Report report,
        List<Slot> slots,
        long measuredUntilMs,
        boolean settled) {

    /** Where an event stands. */
    public enum State {
        SCHEDULED,
        ACTIVE,
        DONE,
        CANCELLED;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }

        public boolean isOver() {
            return this == DONE || this == CANCELLED;
        }
    }

    /**
     * The figures of the part of the event that has passed.
     *
     * @param baselineKwh by the plan as it would have been without the event
     * @param historyBaselineKwh the mean of the same time on the last ten like days without an event, if there are ten
     * @param reboundKw the most that the group drew above the baseline in the hour after
     */
    public record Report(
            double baselineKwh,
            @Nullable Double historyBaselineKwh,
            double loadKwh,
            double peakKw,
            double reboundKw,
            int pumpsShort,
            int pumpsOptedOut,
            int pumpsUnreached) {

        public static final Report NONE = new Report(0, null, 0, 0, 0, 0, 0, 0);

        public double shedKwh() {
            return baselineKwh - loadKwh;
        }
    }

    /**
     * The group's mean power in an interval, or in the part of one that lies on one side of the event's start or end.
     *
     * @param loadW null until it has passed
     */
    public record Slot(long startMs, long endMs, long baselineW, @Nullable Long loadW) {}

    /** Whether it was ever in force. */
    public boolean hasBegun() {
        return measuredUntilMs != SavedState.NEVER;
    }
}
