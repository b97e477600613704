package poolshift.sim.clock;

import java.time.Instant;
import java.time.InstantSource;
import java.util.OptionalLong;

/**
 * Two times. Devices run on {@link #nowMs}, which is steady and there from the start. The calendar is the
 * gateway's, and may not be known until the gateway speaks. One thread uses a clock.
 */
public interface SimClock {
    /** Simulated milliseconds, which never go back. */
    long nowMs();

    /** The calendar time of a reading of {@link #nowMs}; a guess until {@link #knownSinceMs} has a value. */
    long toEpochMs(long ms);

    /** The reading of {@link #nowMs} from which the calendar is known. */
    OptionalLong knownSinceMs();

    /** The gateway says that it is online: just now, or in a message that the broker had retained. */
    default void heardOnline(boolean retained) {}

    /** A message from the gateway was stamped with this time. */
    default void heardTime(Instant time) {}

    /** A clock that someone else keeps. */
    static SimClock of(InstantSource source) {
        return new SimClock() {
            private final long startMs = source.millis();
            private long latestMs = startMs;

            @Override
            public long nowMs() {
                latestMs = Math.max(latestMs, source.millis());
                return latestMs;
            }

            @Override
            public long toEpochMs(long ms) {
                return ms;
            }

            @Override
            public OptionalLong knownSinceMs() {
                return OptionalLong.of(startMs);
            }
        };
    }
}
