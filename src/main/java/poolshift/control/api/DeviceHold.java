package poolshift.control.api;

/** Why a pool's own controller has taken its pump out of the gateway's hands. */
public enum DeviceHold {
    SERVICE_MODE,
    /** The spa is in use, and an ON for the pool would take the pump from it. */
    SPA,
    /** It runs the pump against frost. Only a stop is ruled out. */
    FREEZE,
    /** A heater needs the flow until it has cooled. */
    COOL_DOWN;

    /** Whether it is the hold's doing, and rules out our command, if the pump is so. */
    public boolean covers(boolean on) {
        return on || this == SERVICE_MODE || this == SPA;
    }
}
