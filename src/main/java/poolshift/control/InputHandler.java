package poolshift.control;

import java.util.List;
import java.util.function.Consumer;
import poolshift.model.Forecast;
import poolshift.model.Pump;

/** Enters each input in the state that it concerns. What follows from that is for the controller to decide. */
final class InputHandler {
    private final ControlState site;
    private final StepBuilder builder;
    private final StatusReconciler reconciler;
    private final PowerWatch power;
    private final AvailabilityTracker availability;
    private final OrderHandler orders;

    InputHandler(ControlState site, StepBuilder builder, StatusReconciler reconciler, PowerWatch power) {
        this.site = site;
        this.builder = builder;
        this.reconciler = reconciler;
        this.power = power;
        this.availability = new AvailabilityTracker(site.settings);
        this.orders = new OrderHandler(site.calendar, site.fleetState, site.limiter);
    }

    void take(Input input, long nowMs) {
        if (input instanceof Input.Status status) {
            withPump(status.pumpId(), state -> status(state, status, nowMs));
        } else if (input instanceof Input.Power reading) {
            withPump(reading.pumpId(), state -> power.read(state, reading.powerW(), nowMs));
        } else if (input instanceof Input.Remembered old) {
            withPump(old.pumpId(), state -> reconciler.remembered(state, old.on(), nowMs));
        } else if (input instanceof Input.Presence presence) {
            withPump(presence.pumpId(), state -> presence(state, presence.online(), nowMs));
        } else if (input instanceof Input.BrokerLink link) {
            brokerLink(link.up(), nowMs);
        } else if (input instanceof Input.ForecastReceived received) {
            forecast(received.forecast(), received.source(), nowMs);
        } else if (input instanceof Input.ForecastRefused refused) {
            refuseForecast(refused.error(), nowMs);
        } else if (input instanceof Input.Generation generation) {
            site.intervalLog.measure(Math.max(0, generation.kw()), nowMs);
        } else if (input instanceof Input.Temperature temperature) {
            temperature(temperature.celsius(), nowMs);
        } else if (input instanceof Input.FleetChanged changed) {
            fleet(changed.pumps(), nowMs);
            site.replanner.replanAtOnce();
        } else if (input instanceof Input.Trouble trouble) {
            site.alerts.set(trouble.kind(), nowMs, trouble.message());
        } else if (input instanceof Input.Planned planned) {
            site.replanner.adopt(planned, site.fleetState.all(), nowMs, site.fleetState::markDue);
            site.alerts.set(Alert.Kind.PLANNER, nowMs, null);
        } else if (input instanceof Input.PlanFailed failed) {
            site.replanner.failed();
            site.fleetState.markAllDue();
            site.alerts.set(
                    Alert.Kind.PLANNER, nowMs, "A new plan was refused, and the old one stays: " + failed.error());
        } else if (input instanceof Input.Order order) {
            order(order, nowMs);
        } else {
            throw new IllegalArgumentException("an input of no known kind: " + input);
        }
    }

    private void withPump(String id, Consumer<PumpState> action) {
        PumpState state = site.fleetState.find(id);
        if (state != null) {
            action.accept(state);
            site.fleetState.markDue(state);
        }
    }

    private void status(PumpState state, Input.Status status, long nowMs) {
        if (reconciler.status(state, status, nowMs) && status.powerW() != null) {
            power.read(state, status.powerW(), nowMs);
        }
    }

    private void presence(PumpState state, boolean online, long nowMs) {
        if (online) {
            availability.connected(state, nowMs);
        } else {
            availability.leftItsWill(state, nowMs);
        }
    }

    private void brokerLink(boolean up, long nowMs) {
        if (up == site.brokerUp) {
            return;
        }
        site.brokerUp = up;
        for (PumpState state : site.fleetState.all()) {
            if (state.usesBroker()) {
                if (up) {
                    availability.brokerBack(state, nowMs);
                } else {
                    availability.brokerLost(state, nowMs);
                }
                site.fleetState.markDue(state);
            }
        }
    }

    private void forecast(Forecast forecast, String source, long nowMs) {
        if (forecast.isEmpty()) {
            refuseForecast(source + " covers no time at all", nowMs);
            return;
        }
        if (site.supplyForecast.accept(forecast, nowMs)) {
            site.replanner.replanAtOnce();
        }
        String span = "%s covers %s to %s"
                .formatted(
                        source,
                        site.calendar.local(forecast.start().toEpochMilli()),
                        site.calendar.local(forecast.end().toEpochMilli()));
        site.forecastMs = nowMs;
        site.lastForecast = new Snapshot.LastForecast(site.calendar.local(nowMs), true, span);
        site.alerts.set(Alert.Kind.FORECAST, nowMs, null);
    }

    private void refuseForecast(String error, long nowMs) {
        site.lastForecast = new Snapshot.LastForecast(site.calendar.local(nowMs), false, error);
        site.alerts.set(Alert.Kind.FORECAST, nowMs, "A forecast was refused, and the last good one stays: " + error);
    }

    private void temperature(double celsius, long nowMs) {
        if (site.frost.measure(celsius, nowMs)) {
            site.replanner.replanAtOnce();
            site.limiter.shareAtOnce();
            site.fleetState.all().forEach(state -> state.takeTurn(nowMs));
            site.fleetState.markAllDue();
        }
    }

    void fleet(List<Pump> pumps, long nowMs) {
        for (PumpState gone : site.fleetState.replace(pumps, nowMs)) {
            site.loadW -= gone.countedLoadW;
            site.limiter.forget(gone);
            site.alerts.closeAllOf(gone.id());
        }
        site.supplyForecast.serve(pumps);
        site.limiter.shareAtOnce();
    }

    private void order(Input.Order order, long nowMs) {
        Reply reply = orders.take(order, nowMs);
        builder.replies.add(reply);
        if (reply.accepted()) {
            site.replanner.replanAtOnce();
            site.limiter.shareSoon();
        }
    }
}
