package poolshift.gateway;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import poolshift.control.Controller;
import poolshift.control.api.Alert;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.Input;
import poolshift.control.api.Moment;
import poolshift.control.api.Reply;
import poolshift.control.api.SavedState;
import poolshift.control.api.Snapshot;
import poolshift.control.api.Step;
import poolshift.model.Pump;

/**
 * Takes the controller's place while the database cannot be read. It shows the fleet and the alerts, commands nothing,
 * refuses orders, and keeps the news that the real controller will need.
 */
final class StandIn {
    private static final String REFUSAL = "the gateway cannot read its database, and takes no order until it can";
    private static final int MAX_NEWS = 200_000;

    private final ControlSettings settings;
    private final Controller blank;
    private final Map<Object, Input> news = new LinkedHashMap<>();
    private List<Pump> fleet;
    private Map<String, SavedState.OfSource> forecasts = Map.of();

    StandIn(ControlSettings settings, List<Pump> fleet, Moment start) {
        this.settings = settings;
        this.fleet = fleet;
        blank = new Controller(settings, fleet, SavedState.BLANK, start);
    }

    Step step(List<Input> inputs, Moment moment) {
        Step step =
                blank.step(inputs.stream().filter(input -> !isRefused(input)).toList(), moment);
        forecasts =
                step.changes().forecasts() == null ? forecasts : step.changes().forecasts();
        List<Reply> answers = new ArrayList<>(step.replies());
        OffsetDateTime time = OffsetDateTime.ofInstant(Instant.ofEpochMilli(moment.wallMs()), settings.zone());
        for (Input input : inputs) {
            if (input instanceof Input.Request request && isRefused(request)) {
                answers.add(new Reply(request, time, false, REFUSAL, Reply.NO_STEP, Reply.NO_STEP));
            } else {
                keep(input);
            }
        }
        return step.onlyAnswering(answers);
    }

    /** A preview would know nothing of the stored hours and events. */
    private static boolean isRefused(Input input) {
        return input instanceof Input.Order || input instanceof Input.PreviewEvent;
    }

    /** Only the newest of each kind. A report would no longer be fresh, so it is kept as a remembered state. */
    private void keep(Input input) {
        if (input instanceof Input.FleetChanged changed) {
            fleet = changed.pumps();
        } else if (input instanceof Input.Status status) {
            keep(new Input.Remembered(status.pumpId(), status.on()));
        } else if (input instanceof Input.ForecastReceived received) {
            keepAllOfItsSource(received);
        } else if (input instanceof Input.ForecastEnded ended) {
            news.remove(List.of(Input.ForecastReceived.class, ended.source()));
            keep(List.of(Input.ForecastEnded.class, ended.source()), input);
        } else if (input instanceof Input.Remembered old) {
            keep(List.of(Input.Remembered.class, old.pumpId()), input);
        } else if (input instanceof Input.Presence presence) {
            keep(List.of(Input.Presence.class, presence.pumpId()), input);
        } else if (input instanceof Input.Trouble trouble) {
            keep(trouble.kind(), input);
        } else if (input instanceof Input.BrokerLink
                || input instanceof Input.Temperature
                || input instanceof Input.ForecastRefused) {
            keep(input.getClass(), input);
        } else if (!(input instanceof Input.Power || input instanceof Input.Generation)) {
            keep(input, input);
        }
    }

    private void keepAllOfItsSource(Input.ForecastReceived received) {
        String source = received.source();
        SavedState.OfSource all = forecasts.get(source);
        if (all != null) {
            keep(
                    List.of(Input.ForecastReceived.class, source),
                    new Input.ForecastReceived(source, all.forecast(), received.origin(), received.warnings()));
        }
    }

    private void keep(Object kind, Input input) {
        news.remove(kind);
        if (news.size() < MAX_NEWS) {
            news.put(kind, input);
        }
    }

    /** Without the alerts that follow from its own silence. */
    Snapshot snapshot() {
        Snapshot all = blank.snapshot();
        List<Alert> alerts = all.alerts().stream()
                .filter(alert -> alert.pumpId() == null && alert.kind() != Alert.Kind.PLANNER)
                .toList();
        return new Snapshot(
                all.step(),
                all.time(),
                all.fleet(),
                all.pumps(),
                all.plan(),
                all.flex(),
                alerts,
                all.lastForecast(),
                all.groups(),
                all.events());
    }

    List<Pump> fleet() {
        return fleet;
    }

    List<Input> news() {
        return List.copyOf(news.values());
    }
}
