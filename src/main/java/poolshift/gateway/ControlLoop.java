package poolshift.gateway;

import io.smallrye.reactive.messaging.annotations.Broadcast;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.eclipse.microprofile.reactive.messaging.Channel;
import org.eclipse.microprofile.reactive.messaging.Emitter;
import org.eclipse.microprofile.reactive.messaging.Incoming;
import org.eclipse.microprofile.reactive.messaging.OnOverflow;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import poolshift.control.Controller;
import poolshift.control.api.Alert;
import poolshift.control.api.Input;
import poolshift.control.api.PlanRequest;
import poolshift.control.api.Reply;
import poolshift.control.api.SavedState;
import poolshift.control.api.Snapshot;
import poolshift.control.api.Step;
import poolshift.store.Store;

/** The controller's one thread: gather inputs, step, store, and only then send. */
@Singleton
class ControlLoop {
    private static final Logger LOG = Logger.getLogger(ControlLoop.class);
    private static final int MAX_WAITING_REPORTS = 200_000;
    /** Short enough to notice a jump of the clock, and to show that the loop is alive. */
    private static final long LONGEST_WAIT_NS = TimeUnit.MILLISECONDS.toNanos(250);
    /** After a write, a burst of confirmations gathers this long, and shares the next transaction. */
    private static final long GATHER_MS_PER_1000_PUMPS = 5;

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
    private final ExecutorService planner = Executors.newSingleThreadExecutor(Daemons.named("planner"));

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

    void start(SavedState saved) {
        Controller controller = new Controller(
                settings.control(),
                settings.inputs().fleet(),
                saved,
                settings.clock().now());
        thread = Daemons.named("control").newThread(() -> run(controller));
        thread.start();
    }

    /** Whether a step has completed lately, with no commands stuck on their way out. */
    boolean isAlive() {
        return System.nanoTime() - steppedNs < STALLED_NS;
    }

    long completedSteps() {
        return steps.get();
    }

    private void run(Controller controller) {
        List<Input> inputs = new ArrayList<>();
        try {
            while (!stopping) {
                waiting.drainTo(inputs);
                long startNs = System.nanoTime();
                Step step = controller.step(inputs, settings.clock().now());
                inputs.clear();
                carryOut(step);
                show(controller, step);
                if (!fanOut.isStuck()) {
                    steppedNs = System.nanoTime();
                    steps.incrementAndGet();
                }
                awaitWork(inputs, step, startNs);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (RuntimeException | Error e) {
            // Its state can no longer be trusted. Pumps are safe on their leases, and a restart finds the stored one.
            Service.fail(e);
        }
    }

    private void carryOut(Step step) {
        if (!step.changes().isEmpty()) {
            store.save(step.changes());
        }
        if (!Objects.equals(store.trouble(), storeTrouble)) {
            storeTrouble = store.trouble();
            waiting.add(new Input.Trouble(Alert.Kind.STORE, storeTrouble));
        }
        if (step.served() != null
                || !step.commands().isEmpty()
                || !step.replies().isEmpty()) {
            var unused = commands.send(step);
        }
        PlanRequest request = step.planRequest();
        if (request != null) {
            planner.execute(() -> waiting.add(solve(request)));
        }
        metrics.count(step);
    }

    private Input solve(PlanRequest request) {
        long startNs = System.nanoTime();
        try {
            Input answer = request.solve();
            long tookNs = System.nanoTime() - startNs;
            metrics.planned(tookNs);
            return answer instanceof Input.Planned planned
                    ? new Input.Planned(request, planned.solution().withSolveMs(tookNs / 1e6))
                    : answer;
        } catch (RuntimeException e) {
            LOG.error("The planner failed", e);
            return new Input.PlanFailed(request, e.toString());
        }
    }

    private void show(Controller controller, Step step) {
        long nowNs = System.nanoTime();
        // An operator looks for the effect of an order at once, however large the fleet.
        ordered |= step.replies().stream().anyMatch(Reply::accepted);
        if (nowNs - shownNs >= Math.max(SNAPSHOT_NS, ordered ? 0 : pumps * SNAPSHOT_NS_PER_PUMP)) {
            Snapshot snapshot = controller.snapshot();
            pumps = snapshot.pumps().size();
            shownNs = nowNs;
            ordered = false;
            var unused = snapshots.send(snapshot);
        }
    }

    private void awaitWork(List<Input> inputs, Step step, long startNs) throws InterruptedException {
        long dueNs = startNs + Math.min(LONGEST_WAIT_NS, settings.clock().realNs(step.idleMs()));
        if (!step.changes().isEmpty()) {
            long gatherNs = TimeUnit.MILLISECONDS.toNanos(GATHER_MS_PER_1000_PUMPS * pumps) / 1000;
            TimeUnit.NANOSECONDS.sleep(Math.min(gatherNs, dueNs - System.nanoTime()));
        }
        Input first = waiting.poll(dueNs - System.nanoTime(), TimeUnit.NANOSECONDS);
        if (first != null) {
            inputs.add(first);
        }
    }

    /** Lets the step under way finish. No pump is switched: each is left on its lease. */
    void stop() {
        stopping = true;
        planner.shutdownNow();
        try {
            if (thread != null) {
                thread.join(STOP_MS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
