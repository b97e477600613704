package poolshift.proof;

import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import poolshift.control.Controller;
import poolshift.control.api.Alert;
import poolshift.control.api.Command;
import poolshift.control.api.Input;
import poolshift.control.api.Moment;
import poolshift.control.api.PlanRequest;
import poolshift.control.api.Snapshot;
import poolshift.control.api.Step;
import poolshift.model.Pump;
import poolshift.proof.Scenario.Incident;
import poolshift.proof.Scenario.Kind;
import poolshift.proof.Spans.Span;
import poolshift.store.Samples;
import poolshift.store.Store;

/** The gateway: the real controller on the real store, with a clock that may be wrong and a life that may end. */
final class Host {
    private final World world;
    private final Path directory;
    private Store store;
    private Controller controller;
    private Incident armed;
    private long steps;
    private List<Pump> served;
    private boolean failing;

    private long clockErrorMs;
    private boolean hasClock = true;
    private long downSinceMs;
    private long errorAtCrashMs;

    Host(World world, Path directory) {
        this.world = world;
        this.directory = directory;
    }

    boolean isUp() {
        return controller != null;
    }

    void start() {
        world.trace("gateway starts");
        store = Samples.openRetryingAtOnce(directory);
        controller = new Controller(
                world.scenario.settings(), world.fleetFile(), world.onRestore.apply(store.load()), moment());
        served = world.fleetFile();
        world.pumps().forEach(pump -> pump.serve(served, true));
        if (step(List.of(new Input.BrokerLink(world.brokerUp))) && world.brokerUp) {
            world.pumps().forEach(FieldPump::gatewayConnected);
        }
    }

    Optional<Snapshot> snapshot() {
        return Optional.ofNullable(controller).map(Controller::snapshot);
    }

    boolean serves(Pump row) {
        return servedAs(row) != null;
    }

    Pump servedAs(Pump row) {
        return served.stream()
                .filter(pump ->
                        pump.device().equals(row.device()) || pump.relayKey().equals(row.relayKey()))
                .findFirst()
                .orElse(null);
    }

    /** SQLite itself refuses the writes. The gateway does not die meanwhile, since nothing could save what waits. */
    void failWrites(long lengthMs) {
        if (isUp() && !failing) {
            setFailing(true);
            world.agenda.after(lengthMs, () -> {
                setFailing(false);
                step(List.of());
            });
        }
    }

    private void setFailing(boolean fails) {
        failing = fails;
        for (String table : List.of("fleet", "pump")) {
            try {
                Samples.sql(
                        directory,
                        fails
                                ? "CREATE TRIGGER fault_%1$s BEFORE INSERT ON %1$s BEGIN SELECT RAISE(FAIL, 'the card fails'); END"
                                        .formatted(table)
                                : "DROP TRIGGER fault_" + table);
            } catch (SQLException e) {
                throw new IllegalStateException(e);
            }
        }
    }

    void stop() {
        if (store.trouble() != null && !failing) {
            world.facts.mishaps.add(store.trouble());
        }
        Samples.kill(store);
        controller = null;
    }

    void crash(Incident incident) {
        if (incident.kind() == Kind.CRASH_BEFORE_SEND || incident.kind() == Kind.CRASH_BEFORE_STORE) {
            armed = incident;
        } else if (isUp() && hasClock && !failing) {
            die(incident);
        }
    }

    private void die(Incident incident) {
        world.trace("gateway dies: " + incident.kind());
        stop();
        armed = null;
        downSinceMs = world.nowMs();
        errorAtCrashMs = Math.abs(clockErrorMs);
        world.facts.gatewayDown.add(new Span(downSinceMs, downSinceMs + incident.lengthMs()));
        world.agenda.after(incident.lengthMs(), () -> restart(incident));
    }

    private void restart(Incident incident) {
        long nowMs = world.nowMs();
        long errorMs = errorAtCrashMs + Math.abs(clockErrorMs);
        if (incident.kind() == Kind.BOOT_WITHOUT_CLOCK && clockErrorMs == 0) {
            // Its last write may be an interval older than its death.
            errorMs += nowMs - downSinceMs + world.scenario.settings().slotMs();
            long untilSetMs = 10_000 + (long) (incident.share() * 30 * Scenario.MINUTE);
            world.facts.wrongClock.add(new Facts.Doubt(new Span(nowMs, nowMs + untilSetMs), errorMs));
            hasClock = false;
            clockErrorMs = -nowMs;
            world.agenda.after(untilSetMs, () -> setClock(0));
        }
        if (errorMs > 0) {
            world.facts.misdatedRestarts.add(new Facts.Doubt(new Span(downSinceMs, nowMs), errorMs));
        }
        start();
    }

    void upsetClock(Incident incident) {
        if (clockErrorMs == 0) {
            long errorMs = (long) (Math.pow(2 * incident.share() - 1, 3) * 3 * Scenario.HOUR) | 1;
            Span span = new Span(world.nowMs(), world.nowMs() + incident.lengthMs());
            world.facts.wrongClock.add(new Facts.Doubt(span, Math.abs(errorMs)));
            setClock(errorMs);
            world.agenda.after(incident.lengthMs(), () -> setClock(0));
        }
    }

    private void setClock(long errorMs) {
        world.trace("the clock is now off by " + errorMs / 1000 + " s");
        clockErrorMs = errorMs;
        hasClock = true;
        step(List.of());
    }

    private Moment moment() {
        return new Moment(world.nowMs() + clockErrorMs, world.nowMs());
    }

    /** Says whether the events were taken in and stored. */
    boolean step(List<Input> inputs) {
        if (!isUp()) {
            return false;
        }
        Step step = controller.step(inputs.stream().map(world.onInput).toList(), moment());
        boolean dies = armed != null
                && hasClock
                && !failing
                && !step.changes().isEmpty()
                && !step.commands().isEmpty();
        if (dies && armed.kind() == Kind.CRASH_BEFORE_STORE) {
            die(armed);
            return false;
        }
        store.save(step.changes());
        step.changes()
                .events()
                .forEach(stored -> world.facts.lastReports.put(stored.event().id(), stored));
        step.replies().forEach(reply -> world.answered(inputs.get(0), reply));
        if (step.served() != null) {
            served = step.served();
            world.pumps().forEach(pump -> pump.serve(served, false));
        }
        for (Command command : step.commands()) {
            FieldPump pump = world.pump(command.pump());
            pump.issue(world.onCommand.apply(command), !dies);
            if (!command.on() && pump.motor.isOn() && isShownAsDry(command.pump())) {
                pump.facts.dryStops.add(world.nowMs());
            }
        }
        world.traceViews(controller);
        if (dies) {
            die(armed);
        } else {
            carryOn(step);
        }
        return true;
    }

    private boolean isShownAsDry(Pump pump) {
        return controller.snapshot().alerts().stream()
                .anyMatch(
                        alert -> alert.kind() == Alert.Kind.DRY_RUN && pump.id().equals(alert.pumpId()));
    }

    private void carryOn(Step step) {
        Controller asking = controller;
        PlanRequest request = step.planRequest();
        if (request != null) {
            world.agenda.after(world.random.nextLong(5, 3000), () -> {
                if (controller == asking) {
                    solve(request);
                }
            });
        }
        if (step.idleMs() <= 0) {
            throw new IllegalStateException("the host would spin");
        }
        long number = ++steps;
        world.agenda.after(step.idleMs(), () -> {
            if (steps == number) {
                step(List.of());
            }
        });
    }

    private void solve(PlanRequest request) {
        Input answer = request.solve();
        if (answer instanceof Input.PlanFailed failed) {
            world.facts.mishaps.add("a plan was refused: " + failed.error());
        }
        step(List.of(answer));
    }
}
