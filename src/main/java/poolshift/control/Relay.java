package poolshift.control;

import static poolshift.control.Memory.NEVER;

import org.jspecify.annotations.Nullable;

/** What is believed of one pump's relay. A command that may have arrived counts, since the motor may have felt it. */
final class Relay {
    /** As last commanded or reported. */
    boolean running;

    /** The latest time at which it may have become so. */
    long changedMs = NEVER;

    /** Whether a commanded change is still unconfirmed. */
    boolean switching;

    /** Whether the pump has confirmed {@link #running}, and has been in sight since. */
    boolean confirmed;

    /** What the pump itself last said. */
    @Nullable
    Boolean reportedOn;

    /** The earliest end of the lease that the pump may be holding. */
    long leaseEndMs = NEVER;

    long sentLeaseEndMs = NEVER;

    /** Until when the present run is known to have lasted. */
    long vouchedMs = NEVER;

    /** Whether a last will has come since the last report, so that the pump may have lost its power. */
    boolean vanished;

    /** Whether the motor draws power now, as far as is known. */
    boolean mayDraw() {
        return running || switching;
    }

    /** From here on, a change is no proof of a person. */
    void loseSight() {
        confirmed = false;
    }

    void shift(long jumpMs) {
        changedMs = Times.shifted(changedMs, jumpMs);
        leaseEndMs = Times.shifted(leaseEndMs, jumpMs);
        sentLeaseEndMs = Times.shifted(sentLeaseEndMs, jumpMs);
        vouchedMs = Times.shifted(vouchedMs, jumpMs);
    }
}
