package poolshift.control;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Alert;
import poolshift.control.api.Input;
import poolshift.control.planning.ForecastSources;
import poolshift.control.planning.SupplyForecast;
import poolshift.model.Forecast;
import poolshift.model.SourceName;

/** Takes, refuses and ends forecasts. One source's good forecast does not close the alert about another's bad one. */
final class ForecastHandler {
    /** Sources that are not in force share this key, since there is no end to their names. */
    private static final String STRANGER = "?";

    record Answer(boolean accepted, String message) {}

    private final ControlState control;
    private final SupplyForecast supply;
    private final ForecastSources sources;
    private final Map<String, String> troubleBySource = new TreeMap<>();

    ForecastHandler(ControlState control) {
        this.control = control;
        this.supply = control.supplyForecast;
        this.sources = supply.sources();
    }

    void feedFrom(Input.ForecastFeeds feeds, long nowMs) {
        replanIf(supply.feedFrom(feeds.namesBySource()), nowMs);
    }

    Answer take(Input.ForecastReceived received, long nowMs) {
        String source = received.source();
        Forecast forecast = received.forecast();
        if (forecast.isEmpty()) {
            return refuse(source, received.origin() + " covers no time at all", nowMs);
        }
        if (!sources.hasRoomFor(source)) {
            return refuse(
                    source,
                    "%s would be one more than the limit of %d named sources; end another first"
                            .formatted(received.origin(), SourceName.MAX_SOURCES),
                    nowMs);
        }
        List<LocalDate> dark = supply.darkDays(source, forecast, nowMs);
        String darkness = null;
        if (!dark.isEmpty()) {
            darkness = "%s has no energy on %s%s, which gives --fit no shape"
                    .formatted(received.origin(), dark.get(0), dark.size() > 1 ? " and later" : "");
            forecast = supply.without(forecast, dark);
            if (forecast.energyKwh() == 0) {
                return refuse(source, darkness, nowMs);
            }
        }
        replanIf(supply.accept(source, forecast, nowMs), nowMs);
        troubleBySource.remove(STRANGER);
        setTrouble(source, darkness == null ? null : "Part of a forecast was left out: " + darkness, nowMs);
        return answer(true, summary(received, forecast), nowMs);
    }

    private String summary(Input.ForecastReceived received, Forecast taken) {
        StringBuilder text = new StringBuilder("%s covers %s to %s"
                .formatted(
                        received.origin(),
                        control.calendar.local(taken.start().toEpochMilli()),
                        control.calendar.local(taken.end().toEpochMilli())));
        List<String> others = sources.namesWithout(received.source());
        if (!others.isEmpty()) {
            text.append(", and adds to ").append(String.join(", ", others));
        }
        received.warnings().forEach(warning -> text.append("; warning: ").append(warning));
        return text.toString();
    }

    Answer refuse(@Nullable String source, String error, long nowMs) {
        setTrouble(
                source != null && sources.knows(source) ? source : STRANGER,
                "A forecast was refused, and the last good one stays: " + error,
                nowMs);
        return answer(false, error, nowMs);
    }

    Answer end(String source, long nowMs) {
        String name = sources.nameOf(source);
        if (!sources.saved().containsKey(source)) {
            return new Answer(false, name + " is not in force");
        }
        replanIf(supply.end(source), nowMs);
        setTrouble(source, null, nowMs);
        return answer(true, name + " has ended, and counts no longer", nowMs);
    }

    private void setTrouble(String source, @Nullable String trouble, long nowMs) {
        troubleBySource.compute(source, (same, old) -> trouble);
        troubleBySource.keySet().removeIf(other -> !other.equals(STRANGER) && !sources.knows(other));
        control.alerts.set(
                Alert.Kind.FORECAST,
                nowMs,
                troubleBySource.isEmpty() ? null : String.join(". ", troubleBySource.values()));
    }

    private void replanIf(boolean changed, long nowMs) {
        if (changed) {
            control.replanner.supplyChanged(nowMs);
        }
    }

    private Answer answer(boolean accepted, String message, long nowMs) {
        supply.answered(accepted, message, nowMs);
        return new Answer(accepted, message);
    }
}
