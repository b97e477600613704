package poolshift.proof;

import java.nio.file.Path;
import java.util.List;
import poolshift.control.Controller;
import poolshift.control.api.Command;
import poolshift.control.api.Input;
import poolshift.control.api.Moment;
import poolshift.control.api.PlanRequest;
import poolshift.control.api.Step;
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
        store = Samples.openUnsynced(directory);
        controller = new Controller(
                world.scenario.settings(), world.scenario.fleet(), world.tampering.apply(store.load()), moment());
        step(List.of(new Input.BrokerLink(world.brokerUp)));
        world.resendRetained();
    }

    void stop() {
        if (store.trouble() != null) {
            world.facts.mishaps.add(store.trouble());
        }
        store.close();
        controller = null;
    }

    void crash(Incident incident) {
        if (incident.kind() == Kind.CRASH_BEFORE_SEND || incident.kind() == Kind.CRASH_BEFORE_STORE) {
            armed = incident;
        } else if (isUp() && hasClock) {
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
        Step step = controller.step(inputs, moment());
        boolean dies = armed != null
                && hasClock
                && !step.changes().isEmpty()
                && !step.commands().isEmpty();
        if (dies && armed.kind() == Kind.CRASH_BEFORE_STORE) {
            die(armed);
            return false;
        }
        store.save(step.changes());
        step.replies().forEach(world::answered);
        for (Command command : step.commands()) {
            world.pump(command.pump().id()).issue(command, !dies);
        }
        world.traceViews(controller);
        if (dies) {
            die(armed);
        } else {
            carryOn(step);
        }
        return true;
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
