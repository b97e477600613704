package poolshift.forecast;

import java.util.List;
import poolshift.model.Forecast;

/**
 * A forecast, and how it was understood.
 *
 * @param forecast never empty
 * @param format such as {@code csv} or {@code solcast}
 * @param column the series that was taken
 * @param zone what placed its times: a zone's id, or their own offsets
 * @param notes each choice that the reader made for the user, as a sentence
 */
public record ForecastReading(
        Forecast forecast, String format, String column, Unit unit, String zone, Stamp stamp, List<String> notes) {}
