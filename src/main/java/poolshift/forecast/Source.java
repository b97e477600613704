package poolshift.forecast;

import java.time.ZoneId;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import poolshift.table.DecimalMark;
import poolshift.table.Names;

/**
 * What a publisher's table means and does not say. Names of columns are given as their {@link Names#key}. What
 * is left null comes from the table itself, or from the user.
 */
final class Source {
    final String format;

    @Nullable
    Unit unit;

    @Nullable
    ZoneId zone;

    @Nullable
    Stamp stamp;

    /** The mark of a number that could be read either way. */
    @Nullable
    DecimalMark decimalMark;

    /** Where each row holds one value: the columns that together name its series, and the column of values. */
    List<String> seriesColumns = List.of();

    String valueColumn = "";

    String regionColumn = "";

    /** The region that already includes the others. Without one, regions are added up. */
    String totalRegion = "";

    /** Whether an end before its start is a known slip, to be passed over. */
    boolean garblesEnds;

    Source(String format) {
        this.format = format;
    }

    /** By the keys of a table's columns; {@code otherwise} is the format of one that no publisher claims. */
    static Source recognise(List<String> keys, String otherwise) {
        Predicate<String> has = keys::contains;
        if (has.test("renewabletype") && has.test("intervalstarttimegmt")) {
            Source oasis = new Source("caiso-oasis").oneValueARow("mw", "renewabletype", "marketrunid");
            return oasis.regions("tradinghub", "");
        }
        if (has.test("pvestimate") || has.test("pvpowerrooftop")) {
            return new Source("solcast").in(Unit.KW).with(DecimalMark.POINT);
        }
        if (has.test("resolutioncode") && has.test("datetime")) {
            return new Source("elia")
                    .in(Unit.MW)
                    .at(ZoneId.of("Europe/Brussels"))
                    .regions("region", "Belgium")
                    .with(DecimalMark.POINT);
        }
        if (keys.stream().anyMatch(key -> key.startsWith("mtu"))) {
            return new Source("entsoe-csv").regions("area", "");
        }
        boolean german = has.test("datumvon") || has.test("anfang");
        if ((german || has.test("startdate")) && keys.stream().anyMatch(key -> key.matches("photovoltai.*mwh.*"))) {
            Source smard = new Source("smard").at(ZoneId.of("Europe/Berlin"));
            smard.garblesEnds = true;
            return smard.with(german ? DecimalMark.COMMA : DecimalMark.POINT);
        }
        return new Source(otherwise);
    }

    /** Its times are at one fixed offset, and a value is the mean of the period before. */
    static Source openMeteo(ZoneId offset) {
        Source source = new Source("open-meteo").at(offset).with(DecimalMark.POINT);
        source.stamp = Stamp.END;
        return source;
    }

    Source in(Unit given) {
        unit = given;
        return this;
    }

    Source at(ZoneId given) {
        zone = given;
        return this;
    }

    Source with(DecimalMark given) {
        decimalMark = given;
        return this;
    }

    Source oneValueARow(String values, String... series) {
        valueColumn = values;
        seriesColumns = List.of(series);
        return this;
    }

    private Source regions(String column, String total) {
        regionColumn = column;
        totalRegion = total;
        return this;
    }
}
