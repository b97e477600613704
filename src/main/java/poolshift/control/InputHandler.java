package poolshift.control;

import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Consumer;
import poolshift.control.api.Alert;
import poolshift.control.api.Input;
import poolshift.control.api.Reply;
import poolshift.control.pump.Attribution;
import poolshift.control.pump.AvailabilityTracker;
import poolshift.control.pump.PowerWatch;
import poolshift.control.pump.PumpState;
import poolshift.control.pump.StatusReconciler;
import poolshift.model.Forecast;

/** Enters each input in the state that it concerns. What follows from that is for the controller to decide. */
final class InputHandler {
    private final ControlState control;
    private final StepBuilder builder;
    private final StatusReconciler reconciler;
    private final PowerWatch power;
    private final AvailabilityTracker availability;
    private final Attribution attribution;
    private final OrderHandler orders;

    InputHandler(ControlState control, StepBuilder builder, StatusReconciler reconciler, PowerWatch power) {
        this.control = control;
        this.builder = builder;
        this.reconciler = reconciler;
        this.power = power;
        this.availability = new AvailabilityTracker(control.settings);
        this.attribution = new Attribution(control.settings);
        this.orders = new OrderHandler(control.calendar, control.fleet, control.limiter);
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
            forecast(received, nowMs);
        } else if (input instanceof Input.ForecastRefused refused) {
            refuseForecast(refused, refused.error(), nowMs);
        } else if (input instanceof Input.Generation generation) {
            control.intervalLog.measure(Math.max(0, generation.kw()), nowMs);
        } else if (input instanceof Input.Temperature temperature) {
            temperature(temperature.celsius(), nowMs);
        } else if (input instanceof Input.FleetChanged changed) {
            control.serve(changed.pumps(), nowMs);
            control.replanner.replanAtOnce();
        } else if (input instanceof Input.Trouble trouble) {
            control.alerts.set(trouble.kind(), nowMs, trouble.message());
        } else if (input instanceof Input.Planned planned) {
            control.replanner.adopt(planned, control.fleet.all(), nowMs, control.fleet::markDue);
        } else if (input instanceof Input.PlanFailed failed) {
            control.replanner.failed(failed, nowMs);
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

    private void forecast(Input.ForecastReceived received, long nowMs) {
        Forecast forecast = received.forecast();
        if (forecast.isEmpty()) {
            refuseForecast(received, received.origin() + " covers no time at all", nowMs);
            return;
        }
        List<LocalDate> dark = control.supplyForecast.darkDays(forecast, nowMs);
        String darkness = null;
        if (!dark.isEmpty()) {
            darkness = "%s has no energy on %s%s, which gives --fit no shape"
                    .formatted(received.origin(), dark.get(0), dark.size() > 1 ? " and later" : "");
            forecast = control.supplyForecast.without(forecast, dark);
            if (forecast.energyKwh() == 0) {
                refuseForecast(received, darkness, nowMs);
                return;
            }
        }
        String span = "%s covers %s to %s"
                .formatted(
                        received.origin(),
                        control.calendar.local(forecast.start().toEpochMilli()),
                        control.calendar.local(forecast.end().toEpochMilli()));
        if (control.supplyForecast.accept(forecast, span, nowMs)) {
            control.replanner.replanAtOnce();
        }
        control.alerts.set(
                Alert.Kind.FORECAST, nowMs, darkness == null ? null : "Part of a forecast was left out: " + darkness);
        reply(received, true, span, nowMs);
    }

    private void refuseForecast(Input.Request request, String error, long nowMs) {
        control.supplyForecast.refuse(error, nowMs);
        control.alerts.set(Alert.Kind.FORECAST, nowMs, "A forecast was refused, and the last good one stays: " + error);
        reply(request, false, error, nowMs);
    }

    private void temperature(double celsius, long nowMs) {
        if (control.frost.measure(celsius, nowMs)) {
            control.frostChanged(nowMs);
        }
    }

    private void order(Input.Order order, long nowMs) {
        String refusal = orders.refusal(order);
        if (refusal != null) {
            reply(order, false, refusal, nowMs);
            return;
        }
        control.replanner.replanAtOnce();
        control.limiter.shareSoon();
        reply(order, true, orders.carryOut(order, nowMs), nowMs);
    }

    private void reply(Input.Request request, boolean accepted, String message, long nowMs) {
        long plan = control.replanner.upToDatePlan();
        builder.replies.add(new Reply(
                request,
                Instant.ofEpochMilli(nowMs).atZone(control.settings.zone()).toOffsetDateTime(),
                accepted,
                message,
                builder.number(),
                plan));
    }
}
