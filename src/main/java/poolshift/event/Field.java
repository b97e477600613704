package poolshift.event;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import poolshift.table.Names;

/** An event's fields, with the other names that people give them. */
enum Field {
    ID("event eventid"),
    DATE("day"),
    START("from begin starttime"),
    END("until to stop endtime"),
    MINUTES("duration durationminutes durationmin"),
    GROUP(""),
    LIMIT_KW("limit limitw limitmw"),
    TARGET_KW("target targetw targetmw"),
    EMERGENCY(""),
    RETURN_MINUTES("return returnmin"),
    STATE("");

    private final String otherKeys;

    Field(String otherKeys) {
        this.otherKeys = otherKeys;
    }

    static Optional<Field> named(String name) {
        String key = Names.key(name);
        return Arrays.stream(values())
                .filter(field -> Names.key(field.label()).equals(key)
                        || (!key.isEmpty()
                                && List.of(field.otherKeys.split(" ")).contains(key)))
                .findFirst();
    }

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
