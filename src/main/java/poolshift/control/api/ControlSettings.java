package poolshift.control.api;

import java.time.Duration;
import java.time.ZoneId;
import poolshift.plan.Policy;

/**
 * The controller's settings, and the lengths of time that follow from them.
 *
 * @param fit whether the forecast is a shape, to be scaled to the fleet
 * @param maxStagger the most that a pump's offset may be, if a twentieth of an interval is not less
 */
public record ControlSettings(
        ZoneId zone, Duration slot, Policy policy, boolean fit, Duration maxStagger, Pace pace, Protection protection) {

    public static final Duration DEFAULT_STAGGER = Duration.ofMinutes(1);

    /**
     * How the controller's clock relates to real time.
     *
     * @param simulated whether the clock was set on purpose, and so is believed whatever it says
     * @param instantPlans whether the host plans in no time at all, as a replay does
     */
    public record Pace(double speed, boolean simulated, boolean instantPlans) {
        public static final Pace REAL = new Pace(1, false, false);
    }

    /**
     * The figures that protect pumps, pools and people.
     *
     * @param frostC pumps run from this air temperature down, until it is one degree higher
     * @param priming how long after a start a pump's power says nothing
     * @param dryRunShare below this share of its normal power a pump is running dry
     * @param localHold how long a pump that a person has switched is left alone
     * @param makeUp whether hours that a pool missed are added to its next day
     */
    public record Protection(
            double frostC,
            Duration frostLease,
            Duration priming,
            double dryRunShare,
            Duration localHold,
            boolean makeUp) {
        public static final Protection DEFAULT =
                new Protection(2, Duration.ofHours(12), Duration.ofMinutes(2), 0.7, Duration.ofHours(2), false);
    }

    public long slotMs() {
        return slot.toMillis();
    }

    /** A shortfall below this does not cost another interval. */
    public long toleranceMs() {
        return Math.min(slotMs() / 2, Math.max(slotMs() / 10, real(500)));
    }

    /** The offsets of all pumps lie below this. */
    public long staggerMs() {
        return Math.min(slotMs() / 20, maxStagger.toMillis());
    }

    /** How long before an interval its plan is asked for, so that it is in force when the interval starts. */
    public long planLeadMs() {
        return pace.instantPlans() ? 1 : Math.min(slotMs() / 2, Math.max(slotMs() / 30, real(1000)));
    }

    /** How far a lease reaches past the planned end of its run. */
    public long leaseMarginMs() {
        return Math.max(5 * 60_000, real(2000));
    }

    /** The same at a window's close: just enough for the OFF to come first. */
    public long closingMarginMs() {
        return Math.max(30_000, real(1000));
    }

    /** A switch that is undone within this time has failed. */
    public long holdingMs() {
        return Math.max(5 * 60_000, real(5000));
    }

    /** How long a message may be on its way. */
    public long flightMs() {
        return Math.max(60_000, real(2000));
    }

    public long realMsOf(long lengthMs) {
        return Math.round(lengthMs / pace.speed());
    }

    /** What passes on the controller's clock in so many real milliseconds. */
    public long real(long realMs) {
        return Math.round(realMs * pace.speed());
    }

    /** A length on the controller's clock, as a device is told it. */
    public long deviceSeconds(long lengthMs) {
        return Math.max(2, (long) Math.ceil(lengthMs / pace.speed() / 1000));
    }
}
