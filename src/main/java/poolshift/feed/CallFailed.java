package poolshift.feed;

import java.time.Duration;

/** A call that gave no forecast. Its message goes on from the provider's name, and holds no key. */
final class CallFailed extends Exception {
    private static final long serialVersionUID = 1L;

    /** Whether the provider may have taken it off a quota. */
    final boolean counted;

    /** The wait that the provider asked for, or zero. */
    final Duration retryAfter;

    CallFailed(String cause, boolean counted, Duration retryAfter) {
        super(cause, null, false, false);
        this.counted = counted;
        this.retryAfter = retryAfter;
    }

    static CallFailed counted(String cause) {
        return new CallFailed(cause, true, Duration.ZERO);
    }

    static CallFailed free(String cause) {
        return new CallFailed(cause, false, Duration.ZERO);
    }
}
