package poolshift.control.pump;

import poolshift.control.api.Reason;

/** Every verdict that the rules can reach for a pump. */
public enum Decision {
    IN_SERVICE(false, Reason.SERVICE),
    ON_IN_SERVICE_MODE(true, Reason.SERVICE),
    OFF_IN_SERVICE_MODE(false, Reason.SERVICE),
    SPA_IN_USE(false, Reason.LOCAL),
    FREEZE_PROTECTED(true, Reason.FROST),
    COOLING_DOWN(true, Reason.MOTOR),
    LEFT_ON(true, Reason.LOCAL),
    LEFT_OFF(false, Reason.LOCAL),
    RAN_DRY(false, Reason.DRY_RUN),
    ORDERED_ON(true, Reason.OVERRIDE),
    ORDERED_OFF(false, Reason.OVERRIDE),
    POOL_CLOSED(false, Reason.CLOSED),
    AGAINST_FROST(true, Reason.FROST),
    RESTS_BEFORE_FROST_RUN(false, Reason.FROST),
    OVER_LIMIT(false, Reason.LIMIT),
    TOO_NEAR_A_LIMIT(false, Reason.LIMIT),
    ABOUT_TO_RETURN(false, Reason.LIMIT),
    OUTSIDE_WINDOW(false, Reason.WINDOW),
    RUN_TOO_SHORT(true, Reason.MOTOR),
    RESTING(false, Reason.MOTOR),
    NO_STARTS_LEFT(false, Reason.MOTOR),
    TOO_LATE_TO_START(false, Reason.MOTOR),
    MUST_FINISH(true, Reason.HOURS),
    HOURS_DONE(false, Reason.HOURS),
    PLANNED_ON(true, Reason.PLAN),
    PLANNED_OFF(false, Reason.PLAN),
    ABOUT_TO_START(false, Reason.PLAN),
    ABOUT_TO_STOP(true, Reason.PLAN);

    public final boolean on;
    public final Reason reason;

    Decision(boolean on, Reason reason) {
        this.on = on;
        this.reason = reason;
    }

    /** Whether it is a person's or the device's own, so that the gateway sends nothing and no limit applies. */
    public boolean isLeftAlone() {
        return switch (this) {
            case ON_IN_SERVICE_MODE,
                    OFF_IN_SERVICE_MODE,
                    SPA_IN_USE,
                    FREEZE_PROTECTED,
                    COOLING_DOWN,
                    LEFT_ON,
                    LEFT_OFF -> true;
            default -> false;
        };
    }

    public boolean outranks(Reason other) {
        return isLeftAlone() || reason.outranks(other);
    }
}
