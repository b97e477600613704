package poolshift.sim.pump;

import java.util.Locale;

/** Why a motor started or stopped. */
public enum Cause {
    COMMAND,
    /** A person at the switch. */
    LOCAL,
    /** The lease, or a relay's own timer. */
    LEASE,
    FALLBACK,
    /** A pool controller's own doing: its freeze protection, service mode, spa or cool-down. */
    PROTECTION,
    /** The device lost its mains, or came up again. */
    BOOT,
    /** Something between the relay and the motor opened or closed. It is never on the wire. */
    BREAKER;

    private final String label = name().toLowerCase(Locale.ROOT);

    public String label() {
        return label;
    }
}
