package poolshift.sim.pump;

import static poolshift.sim.pump.SimPump.NEVER;

import org.jspecify.annotations.Nullable;

/**
 * The rules of a pump that speaks Poolshift's own protocol: {@code seq}, lease and fallback. The caller calls
 * {@link #advance} up to a time before it tells of anything at that time.
 */
public final class NativePump {
    private static final long DAY_MS = 86_400_000;

    /** An ON with no lease holds for ever. */
    public record Command(boolean on, long seq, @Nullable Long leaseMs, @Nullable Fallback fallback) {}

    public record Fallback(long afterMs, long firstInMs, long runMs) {}

    /** It has no {@code seq} until a command has come since the boot. */
    public record Status(boolean on, int powerW, @Nullable Long seq, @Nullable Cause cause) {}

    private final SimPump pump;
    private @Nullable Long highestSeq;
    private @Nullable Cause lastCause = Cause.BOOT;
    private long stopMs = NEVER;
    private Cause stopCause = Cause.LEASE;
    private @Nullable Fallback fallback;
    private long fallbackStartMs = NEVER;
    private long heardMs;

    public NativePump(SimPump pump) {
        this.pump = pump;
    }

    /** Takes a command, and gives the answer. */
    public Status obey(Command command, long nowMs) {
        heardMs = nowMs;
        if (highestSeq != null && command.seq() <= highestSeq) {
            return status(lastCause == Cause.COMMAND ? Cause.COMMAND : null, nowMs);
        }
        highestSeq = command.seq();
        lastCause = Cause.COMMAND;
        fallback = command.fallback();
        fallbackStartMs = fallback == null ? NEVER : nowMs + fallback.firstInMs();
        Long leaseMs = command.leaseMs();
        boolean on = command.on() && (leaseMs == null || leaseMs > 0);
        pump.switchRelay(on, Cause.COMMAND, nowMs);
        if (!pump.isOn()) {
            stopMs = NEVER;
        } else if (on) {
            stopMs = leaseMs == null ? NEVER : nowMs + leaseMs;
            stopCause = Cause.LEASE;
        }
        return status(Cause.COMMAND, nowMs);
    }

    /** When it may next act by itself, or {@link SimPump#NEVER}. */
    public long dueMs() {
        return Math.min(stopMs, fallbackStartMs);
    }

    /** Does what fell due, each thing at its own time. Returns the status to send, if the relay moved. */
    public @Nullable Status advance(long nowMs) {
        boolean moved = false;
        while (dueMs() <= nowMs) {
            moved |= fallbackStartMs <= stopMs ? reachFallback() : reachStop();
        }
        return moved ? status(lastCause, nowMs) : null;
    }

    private boolean reachStop() {
        long atMs = stopMs;
        stopMs = NEVER;
        return move(false, stopCause, atMs);
    }

    private boolean reachFallback() {
        long atMs = fallbackStartMs;
        fallbackStartMs += DAY_MS;
        if (fallback == null || fallback.runMs() == 0 || atMs - heardMs < fallback.afterMs()) {
            return false;
        }
        if (!pump.isOn() || stopMs < atMs + fallback.runMs()) {
            stopMs = atMs + fallback.runMs();
            stopCause = Cause.FALLBACK;
        }
        return move(true, Cause.FALLBACK, atMs);
    }

    /** A person at the switch. What they start has no lease. */
    public Status press(boolean on, long nowMs) {
        if (!move(on, Cause.LOCAL, nowMs)) {
            return status(nowMs);
        }
        stopMs = NEVER;
        return status(Cause.LOCAL, nowMs);
    }

    /** The relay drops out, and {@code seq} and the lease are forgotten. The fallback is kept. */
    public void losePower(long nowMs) {
        pump.switchRelay(false, Cause.BOOT, nowMs);
        highestSeq = null;
        stopMs = NEVER;
    }

    public void boot(long nowMs) {
        lastCause = Cause.BOOT;
        while (fallbackStartMs < nowMs) {
            fallbackStartMs += DAY_MS;
        }
    }

    /** The status on connecting, with the cause of its last change. It tells of a boot only once. */
    public Status greet(long nowMs) {
        Status status = status(lastCause, nowMs);
        if (lastCause == Cause.BOOT) {
            lastCause = null;
        }
        return status;
    }

    /** A status that tells of no change. */
    public Status status(long nowMs) {
        return status(null, nowMs);
    }

    private Status status(@Nullable Cause cause, long nowMs) {
        return new Status(pump.isOn(), pump.readMeterW(nowMs), highestSeq, cause);
    }

    private boolean move(boolean on, Cause cause, long atMs) {
        boolean moved = pump.switchRelay(on, cause, atMs);
        if (moved) {
            lastCause = cause;
        }
        return moved;
    }
}
