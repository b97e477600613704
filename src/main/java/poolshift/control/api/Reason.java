package poolshift.control.api;

import java.util.Locale;

/** Why a pump is on or off, in order of precedence. */
public enum Reason {
    SERVICE,
    LOCAL,
    DRY_RUN,
    OVERRIDE,
    CLOSED,
    FROST,
    LIMIT,
    WINDOW,
    MOTOR,
    HOURS,
    PLAN;

    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public boolean outranks(Reason other) {
        return compareTo(other) < 0;
    }
}
