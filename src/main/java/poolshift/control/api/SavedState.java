package poolshift.control.api;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import poolshift.model.Forecast;
import poolshift.model.GridEvent;
import poolshift.model.Group;
import poolshift.model.Profile;

/**
 * All that the controller needs to go on after a restart.
 *
 * @param forecasts by source
 * @param intervals the last {@link #INTERVAL_DAYS} days of them, oldest first
 * @param events those that are not yet settled, by number
 * @param groupDays the last {@link #GROUP_DAYS} days of them
 * @param lastEventNumber the highest that any event has had, settled ones included
 */
public record SavedState(
        @Nullable OfFleet fleet,
        List<OfPump> pumps,
        Map<String, OfSource> forecasts,
        List<Interval> intervals,
        List<EventRecord> events,
        List<OfGroupDay> groupDays,
        long lastEventNumber) {
    public static final SavedState BLANK = new SavedState(null, List.of(), Map.of(), List.of(), List.of(), List.of());
    public static final int INTERVAL_DAYS = 21;

    /** Ten weekend days without an event need at least five weeks. */
    public static final int GROUP_DAYS = 45;

    /** Stands for a time that never was, and survives having hours added or taken away. */
    public static final long NEVER = Long.MIN_VALUE / 4;

    /** Without any settled event. */
    public SavedState(
            @Nullable OfFleet fleet,
            List<OfPump> pumps,
            Map<String, OfSource> forecasts,
            List<Interval> intervals,
            List<EventRecord> events,
            List<OfGroupDay> groupDays) {
        this(
                fleet,
                pumps,
                forecasts,
                intervals,
                events,
                groupDays,
                events.stream().mapToLong(EventRecord::number).max().orElse(0));
    }

    /**
     * What concerns the whole fleet.
     *
     * @param aliveMs when this was written
     * @param plannedUntilMs the end of the plan in force
     */
    public record OfFleet(
            long aliveMs,
            long plannedUntilMs,
            boolean frost,
            double temperatureC,
            long temperatureMs,
            long forecastMs) {}

    /**
     * One of the forecasts that add up.
     *
     * @param fed whether it came from a file or URL that the gateway was given, and so ends with that setting
     */
    public record OfSource(Forecast forecast, boolean fed) {}

    /**
     * What one group, or the whole fleet, drew on one day.
     *
     * @param loads the mean of each of the day's intervals so far; -1 for one that was not measured
     * @param hadEvent whether an event with an end bore on any of its pumps
     */
    public record OfGroupDay(Group group, LocalDate date, long slotMs, Profile loads, boolean hadEvent) {}

    /**
     * What concerns one pump.
     *
     * @param relayKey the device that all this is about; empty if schema 1 stored it
     * @param seqCeiling no {@code seq} sent so far is above it
     * @param day the day that is not yet in the history
     * @param runEdges start and end of each finished run, then the start of the present one if there is one
     * @param normalRpm the speed at which the normal power was learnt; 0 for a pump that tells none
     * @param planEdges start and end of each planned run
     * @param optOutUntilMs {@link #NEVER} unless it has opted out, and {@link GridEvent#OPEN_END} if that is until auto
     * @param makeUpMs what is added to the hours of its day, for those that it missed before
     * @param highW what it was last read to draw, if that is well above its normal power; else 0
     */
    public record OfPump(
            String id,
            String relayKey,
            long seqCeiling,
            LocalDate day,
            boolean running,
            long changedMs,
            long leaseEndMs,
            List<Long> runEdges,
            List<Long> starts,
            List<Long> planEdges,
            Mode mode,
            long modeUntilMs,
            long localUntilMs,
            long dryRunMs,
            double dryRunW,
            double normalW,
            int normalRpm,
            int failedStarts,
            long optOutUntilMs,
            long makeUpMs,
            double highW) {

        public OfPump with(String otherId, long otherLeaseEndMs, double otherNormalW) {
            return new OfPump(
                    otherId,
                    relayKey,
                    seqCeiling,
                    day,
                    running,
                    changedMs,
                    otherLeaseEndMs,
                    runEdges,
                    starts,
                    planEdges,
                    mode,
                    modeUntilMs,
                    localUntilMs,
                    dryRunMs,
                    dryRunW,
                    otherNormalW,
                    normalRpm,
                    failedStarts,
                    optOutUntilMs,
                    makeUpMs,
                    highW);
        }
    }
}
