package poolshift.control;

import java.time.Instant;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Input;
import poolshift.control.api.Preview;
import poolshift.control.api.Reply;
import poolshift.control.pump.Attribution;
import poolshift.control.pump.AvailabilityTracker;
import poolshift.control.pump.PowerWatch;
import poolshift.control.pump.PumpState;
import poolshift.control.pump.StatusReconciler;
import poolshift.model.BadInput;
import poolshift.model.GridEvent;

/** Enters each input in the state that it concerns. What follows from that is for the controller to decide. */
final class InputHandler {
    private final ControlState control;
    private final StepBuilder builder;
    private final StatusReconciler reconciler;
    private final PowerWatch power;
    private final AvailabilityTracker availability;
    private final Attribution attribution;
    private final OrderHandler orders;
    private final ForecastHandler forecasts;

    InputHandler(ControlState control, StepBuilder builder, StatusReconciler reconciler, PowerWatch power) {
        this.control = control;
        this.builder = builder;
        this.reconciler = reconciler;
        this.power = power;
        this.availability = new AvailabilityTracker(control.settings);
        this.attribution = new Attribution(control.settings);
        this.orders = new OrderHandler(control);
        this.forecasts = new ForecastHandler(control);
    }

    void take(Input input, long nowMs) {
        if (input instanceof Input.Status status) {
            withPump(status.pumpId(), state -> status(state, status, nowMs));
        } else if (input instanceof Input.Power reading) {
            withPump(reading.pumpId(), state -> power.read(state, reading.powerW(), reading.rpm(), nowMs));
        } else if (input instanceof Input.HeldByDevice held) {
            withPump(held.pumpId(), state -> attribution.heldByDevice(state, held.hold(), nowMs));
            control.limiter.shareSoon();
        } else if (input instanceof Input.Garbled garbled) {
            withPump(garbled.pumpId(), state -> state.session().garbled(garbled.why()));
        } else if (input instanceof Input.Remembered old) {
            withPump(old.pumpId(), state -> reconciler.remembered(state, old.on(), nowMs));
        } else if (input instanceof Input.Presence presence) {
            withPump(presence.pumpId(), state -> availability.presence(state, presence.online(), nowMs));
        } else if (input instanceof Input.BrokerLink link) {
            control.fleet.brokerLink(link.up(), link.yields(), nowMs);
        } else if (input instanceof Input.ForecastReceived received) {
            reply(received, forecasts.take(received, nowMs), nowMs);
        } else if (input instanceof Input.ForecastRefused refused) {
            reply(refused, forecasts.refuse(refused.source(), refused.error(), nowMs), nowMs);
        } else if (input instanceof Input.ForecastEnded ended) {
            reply(ended, forecasts.end(ended.source(), nowMs), nowMs);
        } else if (input instanceof Input.ForecastFeeds feeds) {
            forecasts.feedFrom(feeds, nowMs);
        } else if (input instanceof Input.Generation generation) {
            control.intervalLog.measure(Math.max(0, generation.kw()), nowMs);
        } else if (input instanceof Input.Temperature temperature) {
            temperature(temperature.celsius(), nowMs);
        } else if (input instanceof Input.FleetChanged changed) {
            control.serve(changed.pumps(), nowMs);
            control.replanner.supplyChanged(nowMs);
        } else if (input instanceof Input.Trouble trouble) {
            control.alerts.set(trouble.kind(), nowMs, trouble.message());
        } else if (input instanceof Input.Planned planned) {
            control.replanner.adopt(planned, control.fleet.all(), nowMs, control.fleet::markDue);
            control.limiter.shareSoon();
        } else if (input instanceof Input.PlanFailed failed) {
            control.replanner.failed(failed, nowMs);
        } else if (input instanceof Input.PreviewEvent preview) {
            preview(preview, nowMs);
        } else if (input instanceof Input.Order order) {
            order(order, nowMs);
        } else {
            throw new IllegalArgumentException("an input of no known kind: " + input);
        }
    }

    private void withPump(String id, Consumer<PumpState> action) {
        PumpState state = control.fleet.find(id);
        if (state != null) {
            action.accept(state);
            control.fleet.markDue(state);
        }
    }

    private void status(PumpState state, Input.Status status, long nowMs) {
        if (reconciler.status(state, status, nowMs) && status.powerW() != null) {
            power.read(state, status.powerW(), 0, nowMs);
        }
    }

    private void temperature(double celsius, long nowMs) {
        if (control.frost.measure(celsius, nowMs)) {
            control.frostChanged(nowMs);
        }
    }

    private void order(Input.Order order, long nowMs) {
        try {
            String done = orders.carryOut(order, nowMs);
            control.replanner.replanAtOnce();
            control.limiter.shareSoon();
            reply(order, true, done, null, nowMs);
        } catch (BadInput refusal) {
            reply(order, false, refusal.faults().get(0), null, nowMs);
        }
    }

    private void preview(Input.PreviewEvent request, long nowMs) {
        try {
            GridEvent event = control.grid.check(request.terms(), nowMs);
            reply(request, true, orders.describe(event, nowMs), control.replanner.preview(event, nowMs), nowMs);
        } catch (BadInput refusal) {
            reply(request, false, refusal.faults().get(0), null, nowMs);
        }
    }

    private void reply(Input.Request request, ForecastHandler.Answer answer, long nowMs) {
        reply(request, answer.accepted(), answer.message(), null, nowMs);
    }

    private void reply(Input.Request request, boolean accepted, String message, @Nullable Preview preview, long nowMs) {
        long plan = control.replanner.upToDatePlan();
        builder.replies.add(new Reply(
                request,
                Instant.ofEpochMilli(nowMs).atZone(control.settings.zone()).toOffsetDateTime(),
                accepted,
                message,
                builder.number(),
                plan,
                true,
                preview));
    }
}
