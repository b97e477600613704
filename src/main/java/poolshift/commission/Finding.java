package poolshift.commission;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The result of one check.
 *
 * @param subject what was checked, such as {@code broker} or {@code pump}
 * @param mend what to do about it, where the message does not say
 */
public record Finding(Level level, String subject, @Nullable String pumpId, String message, @Nullable String mend) {

    public enum Level {
        OK,
        /** The gateway would work, but something is risky or could not be checked. */
        WARNING,
        FAULT,
        /** A setting or a file that the gateway would refuse. */
        INVALID;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public static Finding ok(String subject, String message) {
        return new Finding(Level.OK, subject, null, message, null);
    }

    public static Finding warning(String subject, String message, @Nullable String mend) {
        return new Finding(Level.WARNING, subject, null, message, mend);
    }

    public static Finding fault(String subject, String message, @Nullable String mend) {
        return new Finding(Level.FAULT, subject, null, message, mend);
    }

    public static Finding invalid(String subject, String message) {
        return new Finding(Level.INVALID, subject, null, message, null);
    }

    static Finding ofPump(Level level, String pumpId, String message, @Nullable String mend) {
        return new Finding(level, "pump", pumpId, message, mend);
    }
}
