package poolshift.control.api;

import java.time.OffsetDateTime;
import org.jspecify.annotations.Nullable;
import poolshift.model.Pump;

/**
 * What to tell a pump. Its durations are real seconds, whatever the clock's speed.
 *
 * @param leaseS how long an ON holds; 0 for an OFF
 * @param retry whether this repeats an unanswered command, with the same {@code seq}
 * @param frost whether this ON guards against frost, so that running too long is safer than stopping early
 */
public record Command(
        Pump pump,
        boolean on,
        long seq,
        long leaseS,
        OffsetDateTime issued,
        @Nullable Fallback fallback,
        boolean retry,
        boolean frost) {

    /** The highest {@code seq} that a JSON reader can be trusted with. */
    public static final long MAX_SEQ = (1L << 53) - 1;

    /** The daily run that a pump makes by itself after long silence. */
    public record Fallback(long afterS, long firstInS, long runS) {}
}
