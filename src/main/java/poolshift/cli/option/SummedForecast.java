package poolshift.cli.option;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import poolshift.cli.output.Output;
import poolshift.feed.Feed;
import poolshift.forecast.ForecastReader;
import poolshift.model.BadInput;
import poolshift.model.Forecast;
import poolshift.model.Horizon;

/** Every {@code --forecast} of a command that reads them once. */
public record SummedForecast(Map<Feed, Feed.Delivery> parts) {
    /** Reads them all, so that the faults of all are told at once. */
    public static SummedForecast read(List<Feed> feeds, ForecastReader reader) {
        List<String> faults = new ArrayList<>();
        Map<Feed, Feed.Delivery> parts = new LinkedHashMap<>();
        feeds.forEach(feed -> parts.compute(feed, (same, none) -> DayInput.attempt(() -> feed.read(reader), faults)));
        if (!faults.isEmpty()) {
            throw new BadInput(faults);
        }
        return new SummedForecast(parts);
    }

    public Forecast sum() {
        return Forecast.sum(
                parts.values().stream().map(part -> part.reading().forecast()).toList());
    }

    public void printRemarks(Output output) {
        parts.forEach((feed, part) -> {
            String which = parts.size() > 1 ? feed.name() + ": " : "";
            part.notes().forEach(note -> output.note(which + note));
            part.warnings().forEach(warning -> output.warn(feed.name() + ": " + warning));
        });
    }

    public void warnOfGaps(LocalDate date, Horizon horizon, Output output) {
        parts.forEach((feed, part) -> DayInput.warnOfGaps(
                parts.size() > 1 ? feed.name() : "the forecast", part.reading().forecast(), date, horizon, output));
    }
}
