package poolshift.control;

import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.DeviceHold;
import poolshift.control.api.Input;
import poolshift.control.api.Mode;
import poolshift.control.grid.Limiter;
import poolshift.control.pump.FleetState;
import poolshift.control.pump.Holds;
import poolshift.control.pump.PumpState;
import poolshift.control.time.Calendar;
import poolshift.model.Figures;

/** Carries out an operator's orders, or refuses them and changes nothing. */
final class OrderHandler {
    private static final Duration DEFAULT_LENGTH = Duration.ofHours(2);
    private static final double MAX_LIMIT_KW = 1e9;

    private final Calendar calendar;
    private final FleetState fleet;
    private final Limiter limiter;

    OrderHandler(Calendar calendar, FleetState fleet, Limiter limiter) {
        this.calendar = calendar;
        this.fleet = fleet;
        this.limiter = limiter;
    }

    /** Why the order cannot be carried out; null if it can. */
    @Nullable
    String refusal(Input.Order order) {
        if (order instanceof Input.Unreadable unreadable) {
            return unreadable.error();
        }
        if (order instanceof Input.SetMode set) {
            PumpState state = fleet.find(set.pumpId());
            if (state == null || state.isLeaving()) {
                return "there is no pump " + set.pumpId();
            }
            // Someone may have their hands in it, so no order that expires can take the place of service.
            boolean timed = set.mode() == Mode.ON || set.mode() == Mode.OFF;
            return timed && state.holds().mode() == Mode.SERVICE
                    ? state.id() + " is in service; set it to auto first"
                    : refusal(set.length());
        }
        if (order instanceof Input.SetLimit set) {
            boolean sound = set.kw() >= 0 && set.kw() <= MAX_LIMIT_KW;
            return sound ? refusal(set.length()) : "the limit must be from 0 to a billion kW, not " + set.kw();
        }
        return null;
    }

    private static @Nullable String refusal(@Nullable Duration length) {
        boolean sound = length == null
                || (length.compareTo(Duration.ZERO) > 0 && length.compareTo(Input.Order.MAX_LENGTH) <= 0);
        return sound ? null : "minutes must be above 0 and at most " + Input.Order.MAX_LENGTH.toMinutes();
    }

    /** Says what was done. */
    String carryOut(Input.Order order, long nowMs) {
        if (order instanceof Input.SetMode set) {
            return setMode(Objects.requireNonNull(fleet.find(set.pumpId())), set, nowMs);
        }
        if (order instanceof Input.SetLimit set) {
            long untilMs = endMs(set.length(), nowMs);
            limiter.set(Math.round(set.kw() * 1000), untilMs);
            return "the fleet is limited to %s kW until %s"
                    .formatted(Figures.plain(set.kw(), 3), calendar.clock(untilMs, nowMs));
        }
        if (order instanceof Input.LiftLimit) {
            limiter.lift(nowMs);
            return "the fleet has no limit";
        }
        throw new IllegalArgumentException("an order of no known kind: " + order);
    }

    private String setMode(PumpState state, Input.SetMode set, long nowMs) {
        Holds holds = state.holds();
        state.order(set.mode(), endMs(set.length(), nowMs), nowMs);
        fleet.markDue(state);
        return switch (set.mode()) {
            case AUTO -> state.id() + " follows the plan";
            case OPT_OUT -> state.id() + " has opted out";
            case SERVICE -> state.id() + " is held off for service until it is set to auto";
            case ON, OFF ->
                "%s is held %s until %s%s"
                        .formatted(
                                state.id(),
                                set.mode().label(),
                                calendar.clock(holds.modeUntilMs(), nowMs),
                                whatComesFirst(holds, set.mode() == Mode.ON));
        };
    }

    private static String whatComesFirst(Holds holds, boolean on) {
        DeviceHold hold = holds.byDevice();
        if (hold != null && hold.covers(!on)) {
            return ", but its pool controller is in charge for now";
        }
        return holds.isLocal() || holds.isDry()
                ? ", but its " + (holds.isLocal() ? "local hold" : "dry-run stop") + " comes first; auto clears that"
                : "";
    }

    private static long endMs(@Nullable Duration length, long nowMs) {
        return nowMs + (length == null ? DEFAULT_LENGTH : length).toMillis();
    }
}
