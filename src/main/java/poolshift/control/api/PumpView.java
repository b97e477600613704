package poolshift.control.api;

import java.time.OffsetDateTime;
import java.util.List;
import org.jspecify.annotations.Nullable;
import poolshift.model.Pump;

/**
 * One pump as an operator sees it. A snapshot holds the same object again for as long as nothing about it changes.
 *
 * @param on as the pump last reported
 * @param powerW as it reports, or its rated power where it has no meter
 * @param hoursDue the day's total
 * @param nextChange when it is next expected to switch
 * @param plannedEdgesMs start and end of each planned run, from today's midnight on
 * @param ranEdgesMs start and end of each run of the last day or so; the present one has no end
 * @param shortHours what it will miss today as things stand
 */
public record PumpView(
        Pump pump,
        boolean on,
        boolean online,
        long powerW,
        Mode mode,
        @Nullable OffsetDateTime modeUntil,
        Reason reason,
        String explanation,
        double hoursDone,
        double hoursDue,
        int starts,
        boolean atRisk,
        @Nullable OffsetDateTime nextChange,
        List<Long> plannedEdgesMs,
        List<Long> ranEdgesMs,
        double shortHours) {}
