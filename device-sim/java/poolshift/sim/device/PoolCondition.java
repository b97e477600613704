package poolshift.sim.device;

/** What can go on at a pool's own controller, beside the gateway's commands. */
public enum PoolCondition {
    /** The air is below its freeze threshold. */
    FREEZE,
    /** Someone uses the spa, which shares the pool's pump. */
    SPA,
    SERVICE_MODE,
    /** A gas heater burns, and must cool down before the pump stops. */
    HEATING,
    /** The variable-speed pump turns at two thirds of its speed. */
    LOW_SPEED
}
