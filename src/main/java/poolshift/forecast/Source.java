package poolshift.forecast;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import poolshift.table.DateOrder;
import poolshift.table.DecimalMark;
import poolshift.table.Names;
import poolshift.table.Unit;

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

    /** Of regions that are to be added up. */
    String addedColumn = "";

    /** The region that already includes the others. */
    String totalRegion = "";

    /** Where it is known to be, unless the user says otherwise. */
    @Nullable
    Stamp usualStamp;

    @Nullable
    DateOrder dateOrder;

    /** For a source of weather, of which only irradiance is taken unasked: what to do if there is none. */
    String lacksSunlight = "";

    /** Whether tables with the same columns are one series at different steps, and not its parts. */
    boolean repeatsAtEachStep;

    /** Whether a stamp is some minutes into the hour that it stands for. */
    boolean stampsInMidHour;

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
            oasis.addedColumn = "tradinghub";
            return oasis;
        }
        if (has.test("pvestimate") || has.test("pvpowerrooftop")) {
            return new Source("solcast").in(Unit.KW).with(DecimalMark.POINT);
        }
        if (has.test("datetime") && (has.test("resolutioncode") || has.test("gridconnectiontype"))) {
            Source elia = new Source("elia").in(Unit.MW).at(ZoneId.of("Europe/Brussels"));
            elia.totalRegion = "Belgium";
            return elia.with(DecimalMark.POINT);
        }
        if (keys.stream().anyMatch(key -> key.startsWith("mtu"))) {
            Source entsoe = new Source("entsoe-csv");
            entsoe.addedColumn = "area";
            entsoe.dateOrder = DateOrder.DMY;
            return entsoe;
        }
        if (has.test("datetimegmt") && has.test("generationmw")) {
            Source pvLive = new Source("pv-live");
            pvLive.usualStamp = Stamp.END;
            return pvLive;
        }
        if (has.test("time") && has.test("hsun") && has.test("t2m")) {
            Source pvgis = new Source("pvgis").at(ZoneOffset.UTC);
            pvgis.stampsInMidHour = true;
            return pvgis;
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
        source.repeatsAtEachStep = true;
        source.lacksSunlight = "ask Open-Meteo for hourly=shortwave_radiation, or ";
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
}
