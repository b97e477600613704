package poolshift.control;

import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import poolshift.control.api.DeviceHold;
import poolshift.control.api.Input;
import poolshift.control.api.Mode;
import poolshift.control.pump.Holds;
import poolshift.control.pump.PumpState;
import poolshift.control.time.Calendar;
import poolshift.model.BadInput;
import poolshift.model.EventTerms;
import poolshift.model.Figures;
import poolshift.model.GridEvent;
import poolshift.model.Spelling;

/** Carries out an operator's orders, or refuses them and changes nothing. */
final class OrderHandler {
    private static final Duration DEFAULT_LENGTH = Duration.ofHours(2);

    private final ControlState control;
    private final Calendar calendar;

    OrderHandler(ControlState control) {
        this.control = control;
        calendar = control.calendar;
    }

    /**
     * Says what was done.
     *
     * @throws BadInput with why nothing was
     */
    String carryOut(Input.Order order, long nowMs) {
        if (order instanceof Input.Unreadable unreadable) {
            throw new BadInput(unreadable.error());
        }
        if (order instanceof Input.SetMode set) {
            return setMode(set, nowMs);
        }
        if (order instanceof Input.SetEvent set) {
            return setEvent(set.terms(), set.origin(), nowMs);
        }
        if (order instanceof Input.SetLimit set) {
            Duration length = Objects.requireNonNullElse(set.length(), DEFAULT_LENGTH);
            return setEvent(EventTerms.ofLimit(set.kw(), length), set.origin(), nowMs);
        }
        if (order instanceof Input.CancelEvent cancel) {
            if (!cancelEvent(cancel.id(), nowMs)) {
                String fault = Spelling.idFault(cancel.id());
                throw new BadInput(
                        fault != null
                                ? "an event's id " + fault
                                : "there is no scheduled or active event " + cancel.id());
            }
            return "event " + cancel.id() + " is cancelled";
        }
        if (order instanceof Input.LiftLimit) {
            cancelEvent(GridEvent.LIMIT_ID, nowMs);
            return control.grid
                    .fleetLimit(nowMs, nowMs + 1)
                    .map(other -> "the plain limit is lifted, but " + describe(other, nowMs))
                    .orElse("the fleet has no limit");
        }
        throw new IllegalArgumentException("an order of no known kind: " + order);
    }

    private String setEvent(EventTerms terms, String origin, long nowMs) {
        GridEvent event = control.grid.check(terms, nowMs);
        control.grid.set(event, terms, origin, control.replanner.planOf(event.group(), nowMs), nowMs);
        control.eventsChanged();
        return describe(event, nowMs);
    }

    private boolean cancelEvent(String id, long nowMs) {
        boolean cancelled = control.grid.cancel(id, nowMs);
        if (cancelled) {
            control.eventsChanged();
        }
        return cancelled;
    }

    String describe(GridEvent event, long nowMs) {
        return "%s%s %s %s kW%s until %s"
                .formatted(
                        event.id().equals(GridEvent.LIMIT_ID) ? "" : "under event " + event.id() + ", ",
                        event.group().label(),
                        event.isLimit() ? "is limited to" : "follows a target of",
                        Figures.plain(event.watts() / 1000.0, 3),
                        event.startMs() > nowMs ? " from " + calendar.clock(event.startMs(), nowMs) : "",
                        event.isOpenEnded() ? "it is cancelled" : calendar.clock(event.endMs(), nowMs));
    }

    private String setMode(Input.SetMode set, long nowMs) {
        PumpState state = control.fleet.find(set.pumpId());
        if (state == null || state.isLeaving()) {
            throw new BadInput("there is no pump " + set.pumpId());
        }
        Holds holds = state.holds();
        // Someone may have their hands in it, so only auto takes the place of service.
        if (holds.mode() == Mode.SERVICE && set.mode() != Mode.SERVICE && set.mode() != Mode.AUTO) {
            throw new BadInput(state.id() + " is in service; set it to auto first");
        }
        long endMs = endMs(set, nowMs);
        state.order(set.mode(), endMs, nowMs);
        control.fleet.markDue(state);

        return switch (set.mode()) {
            case AUTO -> state.id() + " follows the plan";
            case SERVICE -> state.id() + " is held off for service until it is set to auto";
            case OPT_OUT ->
                "%s has opted out until %s; only an emergency limits it"
                        .formatted(
                                state.id(),
                                endMs == GridEvent.OPEN_END ? "it is set to auto" : calendar.clock(endMs, nowMs));
            case ON, OFF ->
                "%s is held %s until %s%s"
                        .formatted(
                                state.id(),
                                set.mode().label(),
                                calendar.clock(endMs, nowMs),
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

    private static long endMs(Input.SetMode set, long nowMs) {
        Duration length = set.length();
        Instant until = set.until();
        if (until == null) {
            return length != null
                    ? nowMs + EventTerms.checked(length).toMillis()
                    : set.mode() == Mode.OPT_OUT ? GridEvent.OPEN_END : nowMs + DEFAULT_LENGTH.toMillis();
        }
        if (length != null) {
            throw new BadInput("give until or minutes, not both");
        }
        Instant now = Instant.ofEpochMilli(nowMs);
        if (!until.isAfter(now) || until.isAfter(now.plus(EventTerms.MAX_LENGTH))) {
            throw new BadInput("until must be later than now, by at most " + EventTerms.MAX_LENGTH.toDays() + " days");
        }
        return until.toEpochMilli();
    }
}
