package poolshift.gateway;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Alert;
import poolshift.control.api.Command;
import poolshift.control.api.EventRecord;
import poolshift.control.api.Mode;
import poolshift.control.api.PumpView;
import poolshift.control.api.Reason;
import poolshift.control.api.Snapshot;
import poolshift.control.api.Step;
import poolshift.wire.Inbox;

/** What Prometheus sees. No label names a pump, so the series do not grow with the fleet. */
@Singleton
final class Metrics {
    private static final Duration[] BUCKETS = LongStream.of(10, 50, 100, 250, 500, 1000, 2500, 5000, 15_000)
            .mapToObj(Duration::ofMillis)
            .toArray(Duration[]::new);

    private final MeterRegistry registry;
    private final GroupMetrics groups;
    private final Counter commands;
    private final Counter retries;
    private final Counter dropped;
    private final Counter writes;
    private final Timer confirmation;
    private final Timer planning;
    private final Map<Inbox.Transport, Counter> refused = new EnumMap<>(Inbox.Transport.class);
    private volatile @Nullable Snapshot latest;
    private volatile long shownNs;

    Metrics(MeterRegistry registry) {
        this.registry = registry;
        groups = new GroupMetrics(registry);
        commands = counter("commands", "Commands sent, without retries").register(registry);
        retries =
                counter("retries", "Commands sent again for want of an answer").register(registry);
        dropped = counter("dropped.events", "Reports that the control loop had no room for")
                .register(registry);
        writes = counter("store.writes", "Steps that called for a synced write").register(registry);
        confirmation = timer("confirmation.delay", "From a command to its confirmation");
        planning = timer("planning", "Making and checking one plan");
        for (Inbox.Transport transport : Inbox.Transport.values()) {
            Counter.Builder counter = counter("refused.messages", "Messages that were not taken");
            refused.put(
                    transport,
                    counter.tag("via", transport.name().toLowerCase(Locale.ROOT))
                            .register(registry));
        }
        fleet("target.kw", "The supply to follow", Snapshot.Fleet::targetKw);
        fleet("planned.kw", "The load in the plan", Snapshot.Fleet::plannedKw);
        fleet("load.kw", "The load as the pumps report it", Snapshot.Fleet::loadKw);
        fleet("tracking.error.kw", "Load less target", fleet -> fleet.loadKw() - fleet.targetKw());
        fleet("generation.kw", "Measured generation, on the fleet's scale", Snapshot.Fleet::generationKw);
        fleet("limit.kw", "The lowest limit in force on the whole fleet", Snapshot.Fleet::limitKw);
        fleet("forecast.age.seconds", "Since the last good forecast came", Snapshot.Fleet::forecastAgeS);
        fleet("pumps.at.risk", "Pumps whose hours no longer fit", Snapshot.Fleet::pumpsAtRisk);
        fleet("temperature.celsius", "The air's temperature", Snapshot.Fleet::temperatureC);
        gauge("state.age.seconds", "Since the control loop last gave its state", snapshot -> stateAgeS())
                .register(registry);
        pumps("pumps", "state", "on", view -> view.online() && view.on());
        pumps("pumps", "state", "off", view -> view.online() && !view.on());
        pumps("pumps", "state", "offline", view -> !view.online());
        gauge("pumps.opted.out", "Pumps whose mode is opt-out", snapshot -> snapshot.pumps().stream()
                        .filter(view -> view.mode() == Mode.OPT_OUT)
                        .count())
                .register(registry);
        gauge(
                        "short.seconds",
                        "The run time that all pools will miss today as things stand",
                        snapshot -> snapshot.pumps().stream()
                                .mapToDouble(view -> view.shortHours() * 3600)
                                .sum())
                .register(registry);
        for (EventRecord.State state : List.of(EventRecord.State.SCHEDULED, EventRecord.State.ACTIVE)) {
            gauge("events", "Events by state", snapshot -> snapshot.events().stream()
                            .filter(event -> event.state() == state)
                            .count())
                    .tag("state", state.label())
                    .register(registry);
        }
        for (Reason reason : Reason.values()) {
            pumps("pumps.by.reason", "reason", reason.label(), view -> view.reason() == reason);
        }
        for (Alert.Kind kind : Alert.Kind.values()) {
            gauge("alerts", "Open alerts", snapshot -> snapshot.alerts().stream()
                            .filter(alert -> alert.kind() == kind)
                            .count())
                    .tag("kind", kind.label())
                    .register(registry);
        }
    }

    void show(Snapshot snapshot) {
        shownNs = System.nanoTime();
        latest = snapshot;
        groups.show(snapshot);
    }

    void count(Step step) {
        long again = step.commands().stream().filter(Command::retry).count();
        retries.increment((double) again);
        writes.increment(step.changes().urgent() ? 1 : 0);
        commands.increment((double) (step.commands().size() - again));
        step.confirmedAfterMs().forEach(delayMs -> confirmation.record(delayMs, TimeUnit.MILLISECONDS));
    }

    void planned(long tookNs) {
        planning.record(tookNs, TimeUnit.NANOSECONDS);
    }

    void refused(Inbox.Transport transport) {
        Objects.requireNonNull(refused.get(transport)).increment();
    }

    void dropped() {
        dropped.increment();
    }

    private static Counter.Builder counter(String name, String help) {
        return Counter.builder("poolshift." + name).description(help);
    }

    private Timer timer(String name, String help) {
        return Timer.builder("poolshift." + name)
                .description(help)
                .serviceLevelObjectives(BUCKETS)
                .register(registry);
    }

    private void fleet(String name, String help, Function<Snapshot.Fleet, @Nullable Number> value) {
        gauge(name, help, snapshot -> value.apply(snapshot.fleet())).register(registry);
    }

    private void pumps(String name, String label, String value, Predicate<PumpView> counted) {
        gauge(name, "Pumps by " + label, snapshot -> snapshot.pumps().stream()
                        .filter(counted)
                        .count())
                .tag(label, value)
                .register(registry);
    }

    /** A stalled loop would leave every other gauge looking well. */
    private double stateAgeS() {
        return (System.nanoTime() - shownNs) / 1e9;
    }

    private Gauge.Builder<Metrics> gauge(String name, String help, Function<Snapshot, @Nullable Number> value) {
        return Gauge.builder("poolshift." + name, this, metrics -> {
                    Snapshot snapshot = metrics.latest;
                    Number number = snapshot == null ? null : value.apply(snapshot);
                    return number == null ? Double.NaN : number.doubleValue();
                })
                .description(help);
    }
}
