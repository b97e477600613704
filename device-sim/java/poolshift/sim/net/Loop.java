package poolshift.sim.net;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Consumer;
import java.util.function.Supplier;
import poolshift.sim.clock.SimClock;
import poolshift.sim.device.Message;
import poolshift.sim.fault.Site;

/**
 * The one thread that owns every device and the clock. Answers go out at once, as the gateway sets their pace.
 * What devices say unasked is paced here, since Mosquitto drops what exceeds 1,000 queued messages for a client.
 */
@SuppressWarnings("FutureReturnValueIgnored") // No task fails: each is guarded.
public final class Loop implements AutoCloseable {
    static final int TICK_MS = 5;
    static final int DEVICES_PER_TICK = 20;

    private final ScheduledThreadPoolExecutor thread = daemon("sim");
    private final SimClock clock;
    private final Consumer<String> warnings;
    private final Set<String> warned = ConcurrentHashMap.newKeySet();
    private final Queue<Runnable> paced = new ArrayDeque<>();
    private int nextSite;
    private int answers;
    private volatile boolean paused;

    public Loop(SimClock clock, Consumer<String> warnings) {
        this.clock = clock;
        this.warnings = warnings;
    }

    /** One thread that does not hold the process up, and drops what comes after its end. */
    static ScheduledThreadPoolExecutor daemon(String name) {
        ScheduledThreadPoolExecutor executor = new ScheduledThreadPoolExecutor(
                1,
                task -> {
                    Thread thread = new Thread(task, name);
                    thread.setDaemon(true);
                    return thread;
                },
                new ThreadPoolExecutor.DiscardPolicy());
        executor.setRemoveOnCancelPolicy(true);
        return executor;
    }

    public SimClock clock() {
        return clock;
    }

    ScheduledExecutorService executor() {
        return thread;
    }

    /** Starts the ticks, each of which runs a task and then advances the sites that are due. */
    public void start(List<Site> sites, Runnable eachTick) {
        thread.scheduleWithFixedDelay(
                guarded(() -> {
                    tick(sites);
                    eachTick.run();
                }),
                0,
                TICK_MS,
                MILLISECONDS);
    }

    private void tick(List<Site> sites) {
        // Answers use the budget up, a burst of them for a second more, but they never shut the rest out.
        int budget = Math.max(1, DEVICES_PER_TICK - answers);
        answers = Math.max(0, Math.min(answers - DEVICES_PER_TICK, DEVICES_PER_TICK * 1000 / TICK_MS));
        for (; budget > 0 && !paced.isEmpty(); budget--) {
            paced.remove().run();
        }
        // A site whose turn comes late still switches at the right time in its record.
        long nowMs = clock.nowMs();
        for (int seen = 0; seen < sites.size() && budget > 0; seen++) {
            nextSite = (nextSite + 1) % sites.size();
            if (sites.get(nextSite).dueMs() <= nowMs) {
                sites.get(nextSite).advance(nowMs);
                budget--;
            }
        }
    }

    public void run(Runnable task) {
        thread.execute(guarded(task));
    }

    void runAfter(long realMs, Runnable task) {
        thread.schedule(guarded(task), realMs, MILLISECONDS);
    }

    /** Hands a message to a site. Only from the loop itself. */
    void deliver(Site site, Message message) {
        long nowMs = clock.nowMs();
        site.join(nowMs); // It may still be waiting for its turn.
        site.deliver(message, nowMs);
        answers++;
    }

    /** Only from the loop itself. */
    void runPaced(Runnable task) {
        paced.add(task);
    }

    /** Waits for the answer; once the loop has ended, the caller's thread works it out. */
    public <T> T ask(Supplier<T> question) {
        CompletableFuture<T> answer;
        synchronized (this) {
            answer = CompletableFuture.supplyAsync(question, thread.isShutdown() ? Runnable::run : thread);
        }
        return answer.join();
    }

    /** Says each thing once, as a whole fleet meets the same trouble. */
    public void warn(String warning) {
        if (warned.add(warning)) {
            warnings.accept(warning);
        }
    }

    private Runnable guarded(Runnable task) {
        return () -> {
            try {
                if (!paused) {
                    task.run();
                }
            } catch (RuntimeException e) {
                warn("a simulated device failed: " + e);
            }
        };
    }

    /** From now on it only answers questions, however many messages are waiting. */
    public void pause() {
        paused = true;
    }

    @Override
    public synchronized void close() {
        pause();
        if (!thread.isShutdown()) {
            CompletableFuture.runAsync(thread::shutdownNow, thread).join();
        }
    }
}
