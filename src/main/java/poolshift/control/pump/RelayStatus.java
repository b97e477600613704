package poolshift.control.pump;

import org.jspecify.annotations.Nullable;
import poolshift.control.api.Input.Cause;

/**
 * A pump's word on its relay, as the controller understands it.
 *
 * @param sawCommand whether it has seen the last command; a pump with no {@code seq} is taken to have
 * @param endsAbsence whether the pump was out of reach, or has never been heard at all
 */
record RelayStatus(boolean on, Cause cause, @Nullable Long seq, boolean sawCommand, boolean endsAbsence, long nowMs) {

    RelayStatus withCause(Cause likely) {
        return new RelayStatus(on, likely, seq, sawCommand, endsAbsence, nowMs);
    }

    /** Whether it names a cause other than a command. */
    boolean isOwnDoing() {
        return cause != Cause.COMMAND && cause != Cause.UNKNOWN;
    }
}
