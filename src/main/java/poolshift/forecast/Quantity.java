package poolshift.forecast;

import java.util.Collections;
import java.util.Set;
import java.util.regex.Pattern;
import poolshift.table.Names;
import poolshift.table.Unit;

/** What a series' name says that it measures. */
final class Quantity {
    /** The units of other things than power, where they stand alone in brackets or at the name's end. */
    private static final Pattern FOREIGN_UNIT = Pattern.compile(
            "[\\[(](?:[mk]?V|m?A|Hz|k?Ohm|[Kk]?VA[Rr]?|[CFK]|m|mm|cm|s|hPa|mbar|km/h|m/s|mph|MJ/m.|deg\\w*)[\\])]|°|[€$£]|(?i:(?:/|per.?)[kmg]wh(?!/?.?wp))");

    private static final Pattern FOREIGN_KEY = Pattern.compile(
            "temperat|price|preis|tariff|revenue|elevation|azimuth|zenith|voltage|spannung|frequency|humidity|cloud|precipitation"
                    + "|pressure|speed|direction|albedo|dewpoint|latitude|longitude|duration|sunrise|sunset|weathercode|^isday$");
    private static final Set<String> FOREIGN_WORDS = Set.of(
            "temp", "t2m", "cost", "lmp", "eur", "usd", "gbp", "angle", "volts", "amps", "rain", "snow", "soc", "co2");
    private static final Pattern SOLAR = Pattern.compile("solar|pv|photovolta|fotovolta|solaire|radiation|irradiance");
    private static final Set<String> SUNLIGHT = Set.of("ghi", "gti", "poa", "dni", "dhi", "irradiance");
    private static final Pattern MADE = Pattern.compile("produc|produk|generat|yield|erzeug|ertrag|output");
    private static final Pattern ANY_POWER = Pattern.compile("power|energ|leistung|forecast|estimate|predict");
    private static final Pattern NOT_SUPPLY =
            Pattern.compile("wind|consum|verbrauch|capacity|installed|nominal|curtail|clearsky");
    private static final Pattern FLOW = Pattern.compile("load|demand|import|export|grid|batter|charg|feedin");

    private Quantity() {}

    /** Whether it is surely no power, energy or sunlight. A unit counts before the words do. */
    static boolean isForeign(String name) {
        return FOREIGN_UNIT.matcher(name).find()
                || (Unit.inName(name).isEmpty()
                        && (has(FOREIGN_KEY, name) || !Collections.disjoint(FOREIGN_WORDS, Names.words(name))))
                || Names.key(name).contains("price");
    }

    static boolean isSolar(String name) {
        return !isNoSupply(name) && (has(SOLAR, name) || isSunlight(name));
    }

    /** By the trade's abbreviations, which are always in W/m². */
    static boolean isSunlight(String name) {
        return !Collections.disjoint(SUNLIGHT, Names.words(name));
    }

    /** Whether the name is only a word for solar power, as {@code pv_forecast} is and {@code solar_index} is not. */
    static boolean isOnlySolar(String name) {
        return isSolar(name)
                && Names.words(name).stream()
                        .allMatch(word ->
                                word.matches("p|ac|solar|pv|photovolta.*") || isMade(word) || has(ANY_POWER, word));
    }

    static boolean isMade(String name) {
        return has(MADE, name);
    }

    /** Whether it is solar, or a power that names nothing else. */
    static boolean mayBeSupply(String name) {
        return !isOtherFlow(name) && (isSolar(name) || isMade(name) || has(ANY_POWER, name));
    }

    /** Another source, a use, or a plant's size. */
    static boolean isOtherFlow(String name) {
        return isNoSupply(name) || has(FLOW, name);
    }

    private static boolean isNoSupply(String name) {
        return has(NOT_SUPPLY, name)
                || name.contains("%")
                || Names.words(name).stream().anyMatch(word -> word.matches("[kmg]?wp|pct|percent"));
    }

    private static boolean has(Pattern part, String name) {
        return part.matcher(Names.key(name)).find();
    }
}
