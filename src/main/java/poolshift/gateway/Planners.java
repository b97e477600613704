package poolshift.gateway;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jboss.logging.Logger;
import poolshift.control.api.Input;
import poolshift.control.api.PlanRequest;

/**
 * Solves each request on a thread of its own, so that one that hangs or dies holds up no later one. An older request
 * may only be slow, so it goes on until a newer one has a plan or its thread is needed.
 */
final class Planners implements AutoCloseable {
    static final int MAX_THREADS = 3;
    private static final Logger LOG = Logger.getLogger(Planners.class);

    private final Function<PlanRequest, Input> solver;
    private final Consumer<Input> answers;
    /** Those whose answer is still wanted, oldest first. */
    private final List<Thread> solving = new ArrayList<>();

    private final List<Thread> abandoned = new ArrayList<>();

    Planners(Function<PlanRequest, Input> solver, Consumer<Input> answers) {
        this.solver = solver;
        this.answers = answers;
    }

    synchronized void ask(PlanRequest request) {
        abandoned.removeIf(thread -> !thread.isAlive());
        if (solving.size() + abandoned.size() >= MAX_THREADS) {
            abandonOldest(solving.size());
            answers.accept(new Input.PlanFailed(request, "earlier plans are still being made"));
            return;
        }
        // One place is kept free, for a thread that takes a moment to end.
        abandonOldest(solving.size() + 2 - MAX_THREADS);
        Thread thread = Daemons.named("planner").newThread(() -> solve(request));
        solving.add(thread);
        thread.start();
    }

    private void solve(PlanRequest request) {
        try {
            deliver(solver.apply(request));
        } catch (RuntimeException | Error e) {
            if (deliver(new Input.PlanFailed(request, e.toString()))) {
                LOG.error("The planner failed", e);
            }
        }
    }

    private synchronized boolean deliver(Input answer) {
        int older = solving.indexOf(Thread.currentThread());
        if (older < 0) {
            return false;
        }
        solving.remove(older);
        if (answer instanceof Input.Planned) {
            abandonOldest(older);
        }
        answers.accept(answer);
        return true;
    }

    /** A planner in an endless loop heeds no interrupt. It shares no state, so it is safe to stop. */
    @SuppressWarnings({"deprecation", "removal"})
    private void abandonOldest(int count) {
        for (int i = 0; i < count; i++) {
            Thread thread = solving.remove(0);
            abandoned.add(thread);
            thread.interrupt();
            try {
                thread.stop();
            } catch (UnsupportedOperationException e) {
                // From Java 20 on it keeps its place until it ends by itself.
            }
        }
    }

    @Override
    public synchronized void close() {
        solving.forEach(Thread::interrupt);
        solving.clear();
    }
}
