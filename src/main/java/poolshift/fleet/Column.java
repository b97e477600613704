package poolshift.fleet;

import java.util.List;
import java.util.Locale;
import poolshift.table.BadValue;

/** The fleet file's columns, with the other names that people give them. */
enum Column {
    ID("pump", "pumpid"),
    POWER_KW("power", "kw", "ratedpower", "ratedpowerkw"),
    HOURS("hoursh", "minhours", "hoursperday", "runhours"),
    MAX_HOURS("maxhoursh", "hoursmax"),
    FROM("windowstart", "windowfrom", "windowopens"),
    UNTIL("to", "windowend", "windowuntil", "windowto", "windowcloses"),
    MIN_ON_MINUTES("minon", "minonmin", "minonmins", "minontime"),
    MIN_OFF_MINUTES("minoff", "minoffmin", "minoffmins", "minofftime"),
    MAX_STARTS,
    DEVICE,
    ADDRESS,
    CHANNEL,
    FROST,
    DRY_RUN_STOP,
    NAME,
    GROUP;

    private final String otherKeys;

    Column(String... otherKeys) {
        this.otherKeys = String.join(" ", otherKeys);
    }

    /** Whether this could be one of its values. */
    boolean reads(String text) {
        try {
            switch (this) {
                case POWER_KW -> Spellings.watts(text, true);
                case HOURS, MAX_HOURS -> Spellings.hours(text);
                case FROM, UNTIL -> Spellings.closing(text);
                case MIN_ON_MINUTES, MIN_OFF_MINUTES -> Spellings.minutes(text);
                case MAX_STARTS -> Spellings.count(text);
                case DEVICE -> Spellings.kind(text);
                case FROST, DRY_RUN_STOP -> Spellings.yesOrNo(text);
                default -> Spellings.name(text);
            }
            return true;
        } catch (BadValue e) {
            return false;
        }
    }

    boolean isRequired() {
        return this == ID || this == POWER_KW || this == HOURS;
    }

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    List<String> otherKeys() {
        return otherKeys.isEmpty() ? List.of() : List.of(otherKeys.split(" "));
    }
}
