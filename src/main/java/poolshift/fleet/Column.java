package poolshift.fleet;

import java.util.List;
import java.util.Locale;

/** The fleet file's columns, with the other names that people give them. */
enum Column {
    ID("pump", "pumpid"),
    POWER_KW("power", "kw", "ratedpower", "ratedpowerkw"),
    HOURS("hoursh", "minhours", "hoursperday", "runhours"),
    MAX_HOURS("maxhoursh", "hoursmax"),
    FROM,
    UNTIL("to"),
    MIN_ON_MINUTES("minon", "minonmin", "minonmins", "minontime"),
    MIN_OFF_MINUTES("minoff", "minoffmin", "minoffmins", "minofftime"),
    MAX_STARTS,
    DEVICE,
    ADDRESS,
    CHANNEL,
    FROST,
    DRY_RUN_STOP,
    NAME;

    private final String otherKeys;

    Column(String... otherKeys) {
        this.otherKeys = String.join(" ", otherKeys);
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
