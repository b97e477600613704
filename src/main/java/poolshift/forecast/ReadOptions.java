package poolshift.forecast;

import java.time.LocalDate;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;
import poolshift.table.DateOrder;
import poolshift.table.DecimalMark;
import poolshift.table.Unit;

/**
 * What a user says about a forecast that it does not say itself. Null leaves it to the reader.
 *
 * @param zone of times without an offset, unless their source has a zone of its own
 * @param column which series
 * @param unit of a series whose name and source give none
 * @param scale a factor for every value
 * @param peakKw the power at 1000 W/m², for irradiance
 * @param region which region's rows, in a table that has several
 * @param timeColumn the name of the column that places a row, or two names with a comma between
 * @param date the day of rows that have none, or the year of those that lack only that
 */
public record ReadOptions(
        ZoneId zone,
        @Nullable String column,
        @Nullable Unit unit,
        double scale,
        @Nullable Double peakKw,
        @Nullable String region,
        @Nullable DateOrder dateOrder,
        @Nullable DecimalMark decimalMark,
        @Nullable Stamp stamp,
        @Nullable String timeColumn,
        @Nullable LocalDate date) {
    /** A gateway that is set up for one provider's columns still takes a message in its own format. */
    ReadOptions forOwnFormat() {
        return new ReadOptions(zone, null, null, scale, null, null, dateOrder, decimalMark, stamp, null, date);
    }
}
