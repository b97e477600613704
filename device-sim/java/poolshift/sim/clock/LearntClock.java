package poolshift.sim.clock;

import java.time.Instant;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Learns the calendar from a gateway in another process. A message only ever arrives after its stamp, so the
 * stamp that puts the clock furthest ahead is the best, and it corrects the past too.
 */
public final class LearntClock implements SimClock {
    /** A stamp further off than this, in real time, is no better reading but a clock that was set. */
    private static final long JUMP_REAL_MS = 2_000;

    private static final int JUMPS_BEFORE_WARNING = 3;

    private final double speed;
    private final LongSupplier nanoTime;
    private final Consumer<String> warn;
    private final long startNanos;
    private final long startMs;
    /** From each reading on, what must be added to it. */
    private final TreeMap<Long, Long> offsetsMs = new TreeMap<>(Map.of(Long.MIN_VALUE, 0L));

    private @Nullable Instant simClock;
    private OptionalLong knownSinceMs = OptionalLong.empty();
    private boolean heard;
    private boolean anchored;
    private boolean gatewayRestarted;
    private int jumps;

    /**
     * @param simClock the gateway's {@code --sim-clock}, if the user gave it
     * @param wallTime this machine's time, which is taken for the gateway's if neither clock is simulated
     */
    public LearntClock(
            double speed, @Nullable Instant simClock, Instant wallTime, LongSupplier nanoTime, Consumer<String> warn) {
        this.speed = speed;
        this.simClock = simClock;
        this.nanoTime = nanoTime;
        this.warn = warn;
        this.startNanos = nanoTime.getAsLong();
        this.startMs = (simClock != null ? simClock : wallTime).toEpochMilli();
        if (speed == 1 && simClock == null) {
            knownSinceMs = OptionalLong.of(startMs);
        }
    }

    @Override
    public long nowMs() {
        return startMs + (long) ((nanoTime.getAsLong() - startNanos) / 1e6 * speed);
    }

    @Override
    public long toEpochMs(long ms) {
        return ms + offsetsMs.floorEntry(ms).getValue();
    }

    @Override
    public OptionalLong knownSinceMs() {
        return knownSinceMs;
    }

    @Override
    public void heardOnline(boolean retained) {
        if (!retained && simClock != null && !heard) {
            heardTime(simClock);
            anchored = true;
        } else {
            gatewayRestarted |= heard && !retained;
        }
        simClock = null;
    }

    @Override
    public void heardTime(Instant time) {
        long nowMs = nowMs();
        long offsetMs = time.toEpochMilli() - nowMs;
        Map.Entry<Long, Long> current = offsetsMs.lastEntry();
        double aheadRealMs = (offsetMs - current.getValue()) / speed;
        if (!heard) {
            offsetsMs.put(current.getKey(), offsetMs);
            knownSinceMs = OptionalLong.of(knownSinceMs.orElse(nowMs));
            heard = true;
        } else if (gatewayRestarted) {
            // With an anchor the time is the bench's own, and a gateway that comes back does not get to move it.
            if (!anchored) {
                offsetsMs.put(nowMs, offsetMs);
                gatewayRestarted = false;
            }
        } else if (aheadRealMs > JUMP_REAL_MS) {
            offsetsMs.put(nowMs, offsetMs);
            if (++jumps == JUMPS_BEFORE_WARNING) {
                warn.accept("the gateway's clock runs faster than the simulator's: give both the same --speed");
            }
        } else if (aheadRealMs > 0) {
            offsetsMs.put(current.getKey(), offsetMs);
        }
    }
}
