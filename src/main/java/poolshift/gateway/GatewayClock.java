package poolshift.gateway;

import java.time.Instant;
import java.time.InstantSource;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Moment;

/** The machine's clocks, or a test bench's: one that stands at its first instant until started, and may run fast. */
public final class GatewayClock implements InstantSource {
    private final @Nullable Instant origin;
    private final double speed;
    private final boolean startsWhenOnline;
    private volatile long startedNs = System.nanoTime();
    private volatile boolean started;

    private GatewayClock(@Nullable Instant origin, double speed, boolean startsWhenOnline) {
        this.origin = origin;
        this.speed = speed;
        this.startsWhenOnline = startsWhenOnline;
    }

    public static GatewayClock real() {
        return new GatewayClock(null, 1, false);
    }

    /** Starts as {@code state/online} is first published. */
    public static GatewayClock bench(Instant origin, double speed) {
        return new GatewayClock(origin, speed, true);
    }

    /** Stands until {@link #start()}. */
    public static GatewayClock manual(Instant origin, double speed) {
        return new GatewayClock(origin, speed, false);
    }

    void online() {
        if (startsWhenOnline) {
            start();
        }
    }

    public synchronized void start() {
        if (origin != null && !started) {
            startedNs = System.nanoTime();
            started = true;
        }
    }

    Moment now() {
        if (origin == null) {
            return new Moment(System.currentTimeMillis(), TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - startedNs));
        }
        long passedMs = started ? (long) ((System.nanoTime() - startedNs) * speed / 1e6) : 0;
        return new Moment(origin.toEpochMilli() + passedMs, passedMs);
    }

    @Override
    public Instant instant() {
        return Instant.ofEpochMilli(now().wallMs());
    }

    /** How long so much of this clock's time really takes. */
    long realNs(long lengthMs) {
        return (long) Math.ceil(lengthMs * 1e6 / speed);
    }
}
