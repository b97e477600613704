package poolshift.control.api;

import java.util.Locale;

/** What an operator has asked of a pump. */
public enum Mode {
    AUTO,
    ON,
    OFF,
    SERVICE;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
