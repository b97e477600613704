package poolshift.forecast;

import java.time.ZoneId;
import org.jspecify.annotations.Nullable;
import poolshift.table.DecimalMark;

/**
 * What a user says about a forecast that it does not say itself. Null leaves it to the reader.
 *
 * @param zone of times without an offset, unless their source has a zone of its own
 * @param column which series
 * @param unit of a series whose name and source give none
 * @param scale a factor for every value
 * @param peakKw the power at 1000 W/m², for irradiance
 * @param region which region's rows, in a table that has several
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
        @Nullable Stamp stamp) {}
