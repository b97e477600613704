package poolshift.sim.fault;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import poolshift.sim.device.PoolCondition;

/** What a line of a scenario does. */
public enum Action {
    LOSE(Value.SHARE),
    DELAY(Value.LENGTH),
    DOUBLE(Value.SHARE),
    REORDER(Value.LENGTH),
    PARTITION(Value.NONE),
    POWER_CUT(Value.NONE),
    REBOOT(Value.NONE),
    SWITCH_ON(Value.NONE),
    SWITCH_OFF(Value.NONE),
    DRY(Value.NONE),
    NO_POWER(Value.NONE),
    DISOBEY(Value.NONE),
    FREEZE(PoolCondition.FREEZE),
    SPA(PoolCondition.SPA),
    SERVICE_MODE(PoolCondition.SERVICE_MODE),
    HEATING(PoolCondition.HEATING),
    LOW_SPEED(PoolCondition.LOW_SPEED),
    TEMPERATURE(Value.NUMBER),
    GENERATION(Value.NUMBER);

    /** What follows the action's name. */
    enum Value {
        NONE,
        SHARE,
        LENGTH,
        NUMBER
    }

    final Value value;

    final @Nullable PoolCondition condition;

    Action(PoolCondition condition) {
        this.value = Value.NONE;
        this.condition = condition;
    }

    Action(Value value) {
        this.value = value;
        this.condition = null;
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Whether it happens at one moment, and so takes no {@code for}. */
    boolean isMomentary() {
        return this == REBOOT || this == SWITCH_ON || this == SWITCH_OFF;
    }

    /** Whether it is published to the gateway, and touches no pump. */
    boolean isMeasurement() {
        return value == Value.NUMBER;
    }
}
