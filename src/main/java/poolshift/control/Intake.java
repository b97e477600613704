package poolshift.control;

import java.util.List;
import java.util.function.Consumer;
import poolshift.model.Forecast;
import poolshift.model.Pump;

/** Enters each event in the state that it concerns. What follows from that is for the controller to decide. */
final class Intake {
    private final Site site;
    private final Draft draft;
    private final Reports reports;
    private final PowerWatch power;
    private final Presences presences;
    private final Orders orders;

    Intake(Site site, Draft draft, Reports reports, PowerWatch power) {
        this.site = site;
        this.draft = draft;
        this.reports = reports;
        this.power = power;
        this.presences = new Presences(site.settings);
        this.orders = new Orders(site.calendar, site.roster, site.limiter);
    }

    void take(Event event, long nowMs) {
        if (event instanceof Event.Status status) {
            withPump(status.pumpId(), state -> status(state, status, nowMs));
        } else if (event instanceof Event.Power reading) {
            withPump(reading.pumpId(), state -> power.read(state, reading.powerW(), nowMs));
        } else if (event instanceof Event.Remembered old) {
            withPump(old.pumpId(), state -> reports.remembered(state, old.on(), nowMs));
        } else if (event instanceof Event.Presence presence) {
            withPump(presence.pumpId(), state -> presence(state, presence.online(), nowMs));
        } else if (event instanceof Event.BrokerLink link) {
            brokerLink(link.up(), nowMs);
        } else if (event instanceof Event.ForecastReceived received) {
            forecast(received.forecast(), received.source(), nowMs);
        } else if (event instanceof Event.ForecastRefused refused) {
            refuseForecast(refused.error(), nowMs);
        } else if (event instanceof Event.Generation generation) {
            site.timeline.measure(Math.max(0, generation.kw()), nowMs);
        } else if (event instanceof Event.Temperature temperature) {
            temperature(temperature.celsius(), nowMs);
        } else if (event instanceof Event.FleetChanged changed) {
            fleet(changed.pumps(), nowMs);
            site.planning.replanAtOnce();
        } else if (event instanceof Event.Trouble trouble) {
            site.alerts.set(trouble.kind(), nowMs, trouble.message());
        } else if (event instanceof Event.Planned planned) {
            site.planning.adopt(planned, site.roster.all(), nowMs, site.roster::markDue);
            site.alerts.set(Alert.Kind.PLANNER, nowMs, null);
        } else if (event instanceof Event.PlanFailed failed) {
            site.planning.failed();
            site.roster.markAllDue();
            site.alerts.set(
                    Alert.Kind.PLANNER, nowMs, "A new plan was refused, and the old one stays: " + failed.error());
        } else if (event instanceof Event.Order order) {
            order(order, nowMs);
        }
    }

    private void withPump(String id, Consumer<PumpState> action) {
        PumpState state = site.roster.find(id);
        if (state != null) {
            action.accept(state);
            site.roster.markDue(state);
        }
    }

    private void status(PumpState state, Event.Status status, long nowMs) {
        if (reports.status(state, status, nowMs) && status.powerW() != null) {
            power.read(state, status.powerW(), nowMs);
        }
    }

    private void presence(PumpState state, boolean online, long nowMs) {
        if (online) {
            presences.connected(state, nowMs);
        } else {
            presences.leftItsWill(state, nowMs);
        }
    }

    private void brokerLink(boolean up, long nowMs) {
        if (up == site.brokerUp) {
            return;
        }
        site.brokerUp = up;
        for (PumpState state : site.roster.all()) {
            if (state.usesBroker()) {
                if (up) {
                    presences.brokerBack(state, nowMs);
                } else {
                    presences.brokerLost(state, nowMs);
                }
                site.roster.markDue(state);
            }
        }
    }

    private void forecast(Forecast forecast, String source, long nowMs) {
        if (forecast.isEmpty()) {
            refuseForecast(source + " covers no time at all", nowMs);
            return;
        }
        if (site.outlook.accept(forecast, nowMs)) {
            draft.forecastChanged = true;
            site.planning.replanAtOnce();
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
            draft.fleetChanged = true;
            site.planning.replanAtOnce();
            site.limiter.shareAtOnce();
            site.roster.all().forEach(state -> state.takeTurn(nowMs));
            site.roster.markAllDue();
        }
    }

    void fleet(List<Pump> pumps, long nowMs) {
        for (PumpState gone : site.roster.replace(pumps, nowMs)) {
            site.loadW -= gone.countedLoadW;
            site.limiter.forget(gone);
            site.alerts.closeAllOf(gone.id());
        }
        site.outlook.serve(pumps);
        site.limiter.shareAtOnce();
    }

    private void order(Event.Order order, long nowMs) {
        Reply reply = orders.take(order, nowMs);
        draft.replies.add(reply);
        if (reply.accepted()) {
            site.planning.replanAtOnce();
            site.limiter.shareSoon();
        }
    }
}
