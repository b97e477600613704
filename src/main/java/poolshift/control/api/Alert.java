package poolshift.control.api;

import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Something that an operator should know, for as long as its cause lasts. */
public record Alert(Kind kind, @Nullable String pumpId, Instant since, String message) {

    /** Most pressing first. */
    public enum Kind {
        DRY_RUN,
        LEFT_RUNNING,
        SECOND_GATEWAY,
        BROKER,
        TEMPERATURE,
        STORE,
        CLOCK,
        PLANNER,
        FLEET_FILE,
        FORECAST,
        NO_FORECAST,
        GENERATION,
        NO_POWER,
        AT_RISK,
        NOT_OBEYING,
        BAD_REPORT,
        OFFLINE;

        public String label() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }
}
