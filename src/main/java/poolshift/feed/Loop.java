package poolshift.feed;

import java.time.Duration;

/** A daemon thread that does one step after another, until it is closed. */
final class Loop implements AutoCloseable {
    private static final long CLOSE_WAIT_MS = 1000;

    /** Returns how long to wait before the next. */
    interface Step {
        Duration run() throws InterruptedException;
    }

    private final Thread thread;
    private Step step = () -> Duration.ZERO;
    private volatile boolean closed;

    Loop(String name) {
        thread = new Thread(this::repeat, name);
        thread.setDaemon(true);
    }

    void start(Step each) {
        step = each;
        thread.start();
    }

    private void repeat() {
        try {
            while (!closed) {
                Thread.sleep(step.run().toMillis());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() {
        closed = true;
        thread.interrupt();
        try {
            thread.join(CLOSE_WAIT_MS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
