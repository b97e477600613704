package poolshift.control.api;

import java.time.OffsetDateTime;
import java.util.List;
import org.jspecify.annotations.Nullable;
import poolshift.flex.Battery;
import poolshift.model.Horizon;
import poolshift.plan.Policy;

/**
 * Everything that dashboards show, at one time. It never changes, so any thread may read it.
 *
 * @param step the number of the last step that it shows
 * @param pumps in the fleet file's order
 * @param lastForecast null until one has been received
 * @param groups by path, without the whole fleet
 * @param events those that are not yet settled, by their start
 */
public record Snapshot(
        long step,
        OffsetDateTime time,
        Fleet fleet,
        List<PumpView> pumps,
        Plan plan,
        Flex flex,
        List<Alert> alerts,
        @Nullable LastForecast lastForecast,
        List<GroupView> groups,
        List<EventRecord> events) {

    /**
     * The fleet as a whole.
     *
     * @param generationKw the last measurement on the fleet's scale, unless stale
     * @param forecastAgeS time since the last good forecast came
     */
    public record Fleet(
            double targetKw,
            double plannedKw,
            double loadKw,
            int pumps,
            int pumpsOn,
            int pumpsOnline,
            int pumpsAtRisk,
            @Nullable Double generationKw,
            @Nullable Double temperatureC,
            boolean frost,
            @Nullable Double limitKw,
            @Nullable OffsetDateTime limitUntil,
            @Nullable Long forecastAgeS) {}

    /**
     * From today's midnight to the end of the plan. Past slots are as they were planned.
     *
     * @param number counts the plans that this process has asked for; 0 until one is in force
     * @param measured the slots that have ended, by their start; any that the gateway did not see are missing
     * @param lowerBoundKwh no schedule of the slots still to come could bring the mismatch below this
     */
    public record Plan(
            long number,
            Policy policy,
            Horizon horizon,
            List<Double> targetKw,
            List<Double> plannedKw,
            List<Interval> measured,
            double mismatchKwh,
            double lowerBoundKwh,
            double solveMs) {}

    /** Today's generalized battery. */
    public record Flex(Horizon horizon, Battery battery) {}

    /** Its message is the error, or says what was accepted. */
    public record LastForecast(OffsetDateTime time, boolean accepted, String message) {}
}
