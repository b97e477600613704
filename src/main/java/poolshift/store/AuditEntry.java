package poolshift.store;

import java.time.Instant;
import poolshift.control.api.Reply;

/**
 * One order in the audit log.
 *
 * @param message what was done, or why nothing was
 */
public record AuditEntry(Instant time, String origin, boolean accepted, String message) {
    private static final int MAX_CHARACTERS = 500;

    static AuditEntry of(Reply reply) {
        return new AuditEntry(
                reply.time().toInstant(), cut(reply.request().origin()), reply.accepted(), cut(reply.message()));
    }

    private static String cut(String text) {
        return text.codePointCount(0, text.length()) <= MAX_CHARACTERS
                ? text
                : text.substring(0, text.offsetByCodePoints(0, MAX_CHARACTERS - 1)) + "…";
    }
}
