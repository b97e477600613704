package poolshift.forecast;

import java.util.List;
import java.util.stream.Stream;
import poolshift.model.Forecast;
import poolshift.table.Faults;
import poolshift.table.Unit;

/**
 * A forecast, and how it was understood.
 *
 * @param forecast never empty
 * @param format such as {@code csv} or {@code solcast}
 * @param column the series that was taken
 * @param timeColumn the columns that placed its rows
 * @param zone what placed its times: a zone's id, or their own offsets
 * @param notes each choice that the reader made for the user, as a sentence
 */
public record ForecastReading(
        Forecast forecast,
        String format,
        String column,
        Unit unit,
        String timeColumn,
        String zone,
        Stamp stamp,
        List<String> notes) {
    /** What was taken, in one line. */
    public String summary() {
        return "Read %s in %s; %s marks %s, %s."
                .formatted(
                        Faults.quote(column),
                        unit.symbol(),
                        Faults.quote(timeColumn),
                        switch (stamp) {
                            case START -> "each period's start";
                            case END -> "each period's end";
                            case INSTANT -> "instants";
                        },
                        zone.equals(RowTimes.OWN_OFFSETS) ? "with its own offset" : "in " + zone);
    }

    /** The summary, and then the notes. */
    public List<String> remarks() {
        return Stream.concat(Stream.of(summary()), notes.stream()).toList();
    }
}
