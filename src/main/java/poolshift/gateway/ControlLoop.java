package poolshift.gateway;

import io.smallrye.reactive.messaging.annotations.Broadcast;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.eclipse.microprofile.reactive.messaging.Channel;
import org.eclipse.microprofile.reactive.messaging.Emitter;
import org.eclipse.microprofile.reactive.messaging.Incoming;
import org.eclipse.microprofile.reactive.messaging.OnOverflow;
import org.jspecify.annotations.Nullable;
import poolshift.control.Controller;
import poolshift.control.api.Alert;
import poolshift.control.api.Input;
import poolshift.control.api.Moment;
import poolshift.control.api.PlanRequest;
import poolshift.control.api.Reply;
import poolshift.control.api.Snapshot;
import poolshift.control.api.Step;
import poolshift.model.Pump;
import poolshift.store.Store;

/** The controller's one thread: gather inputs, step, store, and only then send. */
@Singleton
class ControlLoop {
    private static final int MAX_WAITING_REPORTS = 200_000;
    /** Short enough to notice a jump of the clock, to retry a write, and to show that the loop is alive. */
    private static final long LONGEST_WAIT_NS = TimeUnit.MILLISECONDS.toNanos(250);

    private static final long SNAPSHOT_NS = TimeUnit.MILLISECONDS.toNanos(200);
    private static final long SNAPSHOT_NS_PER_PUMP = TimeUnit.MICROSECONDS.toNanos(200);
    private static final long STALLED_NS = TimeUnit.SECONDS.toNanos(30);
    private static final long STOP_MS = 1500;

    private final GatewaySettings settings;
    private final Store store;
    private final Metrics metrics;
    private final FanOut fanOut;
    private final Emitter<Step> commands;
    private final Emitter<Snapshot> snapshots;
    private final BlockingQueue<Input> waiting = new LinkedBlockingQueue<>();
    private final List<Input> inputs = new ArrayList<>();
    private final Planners planners = new Planners(ControlLoop::solve, this::answered);

    private volatile boolean stopping;
    private volatile long steppedNs = System.nanoTime();
    private final AtomicLong steps = new AtomicLong();
    private @Nullable Thread thread;
    private @Nullable String storeTrouble;
    private long shownNs = System.nanoTime() - SNAPSHOT_NS;
    private boolean ordered;
    private int pumps;

    /** No command may be dropped, and of snapshots only the newest matters. */
    ControlLoop(
            GatewaySettings settings,
            Store store,
            Metrics metrics,
            FanOut fanOut,
            @Channel("commands") @Broadcast @OnOverflow(OnOverflow.Strategy.UNBOUNDED_BUFFER) Emitter<Step> commands,
            @Channel("snapshots") @Broadcast @OnOverflow(OnOverflow.Strategy.LATEST) Emitter<Snapshot> snapshots) {
        this.settings = settings;
        this.store = store;
        this.metrics = metrics;
        this.fanOut = fanOut;
        this.commands = commands;
        this.snapshots = snapshots;
    }

    /** Past the bound, reports are dropped: the next command asks for them again. */
    @Incoming("inputs")
    void receive(Input input) {
        boolean report = input instanceof Input.Status || input instanceof Input.Power || input instanceof Input.Order;
        if (report && waiting.size() >= MAX_WAITING_REPORTS) {
            metrics.dropped();
        } else {
            waiting.add(input);
        }
    }

    void start() {
        thread = Daemons.named("control").newThread(this::run);
        thread.start();
    }

    /** Whether a step has completed lately, with no commands stuck on their way out. */
    boolean isAlive() {
        return System.nanoTime() - steppedNs < STALLED_NS;
    }

    long completedSteps() {
        return steps.get();
    }

    private void run() {
        try {
            List<Pump> fleet = settings.inputs().fleet();
            if (store.isUnread()) {
                fleet = standIn(fleet);
            }
            Controller controller = new Controller(
                    settings.control(), fleet, store.load(), settings.clock().now());
            while (!stopping) {
                turn(controller::step, controller::snapshot);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (RuntimeException | Error e) {
            // Its state can no longer be trusted. Pumps are safe on their leases, and a restart finds the stored one.
            Service.fail(e);
        }
    }

    /** Returns the fleet as it is by the time that the database has been read. */
    private List<Pump> standIn(List<Pump> fleet) throws InterruptedException {
        StandIn standIn =
                new StandIn(settings.control(), fleet, settings.clock().now());
        while (!stopping && store.isUnread()) {
            turn(standIn::step, standIn::snapshot);
            store.tryToRead(standIn.fleet());
        }
        inputs.addAll(0, standIn.news());
        return standIn.fleet();
    }

    private void turn(BiFunction<List<Input>, Moment, Step> stepper, Supplier<Snapshot> state)
            throws InterruptedException {
        waiting.drainTo(inputs);
        long startNs = System.nanoTime();
        Step step = stepper.apply(inputs, settings.clock().now());
        inputs.clear();
        carryOut(store.save(step.changes()) ? step : step.unstored());
        show(state, step);
        if (!fanOut.isStuck()) {
            steppedNs = System.nanoTime();
            steps.incrementAndGet();
        }
        awaitWork(step, startNs);
    }

    private void carryOut(Step step) {
        String trouble = store.trouble();
        if (!Objects.equals(trouble, storeTrouble)) {
            storeTrouble = trouble;
            waiting.add(new Input.Trouble(Alert.Kind.STORE, trouble));
        }
        if (step.served() != null
                || !step.commands().isEmpty()
                || !step.replies().isEmpty()) {
            var unused = commands.send(step);
        }
        PlanRequest request = step.planRequest();
        if (request != null) {
            planners.ask(request);
        }
        metrics.count(step);
    }

    private static Input solve(PlanRequest request) {
        long startNs = System.nanoTime();
        Input answer = request.solve();
        return answer instanceof Input.Planned planned
                ? new Input.Planned(request, planned.solution().withSolveMs((System.nanoTime() - startNs) / 1e6))
                : answer;
    }

    private void answered(Input answer) {
        if (answer instanceof Input.Planned planned) {
            metrics.planned(Math.round(planned.solution().solveMs() * 1e6));
        }
        waiting.add(answer);
    }

    private void show(Supplier<Snapshot> state, Step step) {
        long nowNs = System.nanoTime();
        // An operator looks for the effect of an order at once, however large the fleet.
        ordered |= step.replies().stream().anyMatch(Reply::accepted);
        if (nowNs - shownNs >= Math.max(SNAPSHOT_NS, ordered ? 0 : pumps * SNAPSHOT_NS_PER_PUMP)) {
            Snapshot snapshot = state.get();
            pumps = snapshot.pumps().size();
            shownNs = nowNs;
            ordered = false;
            var unused = snapshots.send(snapshot);
        }
    }

    private void awaitWork(Step step, long startNs) throws InterruptedException {
        long dueNs = startNs + Math.min(LONGEST_WAIT_NS, settings.clock().realNs(step.idleMs()));
        TimeUnit.NANOSECONDS.sleep(Math.min(Gathering.pauseNs(step, pumps), dueNs - System.nanoTime()));
        Input first = waiting.poll(dueNs - System.nanoTime(), TimeUnit.NANOSECONDS);
        if (first != null) {
            inputs.add(first);
        }
    }

    /** Lets the step under way finish. No pump is switched: each is left on its lease. */
    void stop() {
        stopping = true;
        planners.close();
        try {
            if (thread != null) {
                thread.join(STOP_MS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
