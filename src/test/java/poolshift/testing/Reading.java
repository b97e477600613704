package poolshift.testing;

import java.time.ZoneId;
import poolshift.forecast.ReadOptions;
import poolshift.table.Unit;

/** Options for reading a forecast, with everything that is not named left to the reader. */
public final class Reading {
    private Reading() {}

    public static ReadOptions in(ZoneId zone) {
        return series(zone, null, null, 1);
    }

    public static ReadOptions series(ZoneId zone, String column, Unit unit, double scale) {
        return new ReadOptions(zone, column, unit, scale, null, null, null, null, null, null, null);
    }

    public static ReadOptions irradiance(ZoneId zone, double peakKw) {
        return new ReadOptions(zone, null, null, 1, peakKw, null, null, null, null, null, null);
    }
}
