package poolshift.control.api;

import java.util.Locale;

/** What an operator has asked of a pump. */
public enum Mode {
    AUTO,
    ON,
    OFF,
    SERVICE,
    /** As {@code AUTO}, but only an emergency limits it. */
    OPT_OUT;

    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
