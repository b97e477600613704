package poolshift.table;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a forecast's numbers measure: mean power, the energy of each period, or sunlight. */
public enum Unit {
    W("W", 1e-3),
    KW("kW", 1),
    MW("MW", 1e3),
    GW("GW", 1e6),
    WH("Wh", 1e-3),
    KWH("kWh", 1),
    MWH("MWh", 1e3),
    GWH("GWh", 1e6),
    /** Each 1000 of it gives the plant's peak power. */
    IRRADIANCE("W/m²", 1e-3),
    IRRADIATION("Wh/m²", 1e-3),
    KILO_IRRADIANCE("kW/m²", 1),
    KILO_IRRADIATION("kWh/m²", 1);

    private static final Pattern IN_NAME = Pattern.compile(
            "(?i)(?:(?<!\\p{L})|(?-i:(?<=\\p{Ll})(?=[KMGW]|kW)))(k?wh?[ /_]?m(?:²|\\^?-?2)|watt_?hours|watts?|[kmg]?wh?)(?![\\p{L}\\d])");

    private final String symbol;
    private final double kilo;

    Unit(String symbol, double kilo) {
        this.symbol = symbol;
        this.kilo = kilo;
    }

    public String symbol() {
        return symbol;
    }

    /** The unit that this text is, in any case. */
    public static Optional<Unit> named(String text) {
        String key =
                text.strip().toLowerCase(Locale.ROOT).replaceAll("[ /_^-]", "").replace('²', '2');
        return Optional.ofNullable(
                switch (key) {
                    case "w", "watt", "watts" -> W;
                    case "kw" -> KW;
                    case "mw", "maw" -> MW;
                    case "gw" -> GW;
                    case "wh", "watthours" -> WH;
                    case "kwh" -> KWH;
                    case "mwh" -> MWH;
                    case "gwh" -> GWH;
                    case "wm2" -> IRRADIANCE;
                    case "whm2" -> IRRADIATION;
                    case "kwm2" -> KILO_IRRADIANCE;
                    case "kwhm2" -> KILO_IRRADIATION;
                    default -> null;
                });
    }

    /** The last unit among the words of a name, such as {@code solar_pv_mw} or {@code Photovoltaik [MWh]}. */
    public static Optional<Unit> inName(String name) {
        Optional<Unit> unit = Optional.empty();
        for (Matcher word = IN_NAME.matcher(name); word.find(); ) {
            unit = named(word.group(1));
        }
        return unit;
    }

    public boolean isEnergy() {
        return symbol.contains("Wh");
    }

    public boolean isSunlight() {
        return symbol.endsWith("/m²");
    }

    /** What one of it is in kW, in kWh, or as a share of the peak. */
    public double kilo() {
        return kilo;
    }
}
