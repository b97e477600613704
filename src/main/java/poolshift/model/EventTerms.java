package poolshift.model;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** An event as its sender wrote it, in a message or a row. Null stands for a field that was left out. */
public record EventTerms(
        String id,
        @Nullable Instant start,
        @Nullable Instant end,
        @Nullable Duration length,
        Group group,
        @Nullable Double limitKw,
        @Nullable Double targetKw,
        boolean emergency,
        @Nullable Duration returnTime) {

    /** Of any order. */
    public static final Duration MAX_LENGTH = Duration.ofDays(366);

    private static final Duration DEFAULT_RETURN = Duration.ofMinutes(5);
    private static final Duration MAX_RETURN = Duration.ofHours(4);

    private static final Duration MAX_DISTANCE = Duration.ofDays(3660);
    private static final double MAX_KW = 1e9;

    /** The plain order for a limit: an emergency for the whole fleet, after which pumps return in their usual turns. */
    public static EventTerms ofLimit(double kw, Duration length) {
        return new EventTerms(GridEvent.LIMIT_ID, null, null, length, Group.FLEET, kw, null, true, Duration.ZERO);
    }

    /** Whether it names no time of day, and so should last as long whatever the clock does. */
    public boolean isRelative() {
        return start == null && end == null;
    }

    /**
     * The event that it means when it is given at this time. That may be over already.
     *
     * @throws BadInput with the first cause why it means none
     */
    public GridEvent resolve(long nowMs) {
        String idFault = Spelling.idFault(id);
        require(idFault == null, "an event's id " + idFault);
        require(limitKw == null || targetKw == null, "give limit_kw or target_kw, not both");
        Double kw = limitKw != null ? limitKw : targetKw;
        if (kw == null) {
            throw new BadInput("limit_kw or target_kw is missing");
        }
        require(
                kw >= 0 && kw <= MAX_KW,
                "the " + (limitKw != null ? "limit" : "target") + " must be from 0 to a billion kW, not " + kw);
        require(targetKw == null || group.isFleet(), "target_kw is for the whole fleet only; a group takes limit_kw");
        Duration back = returnTime == null ? DEFAULT_RETURN : returnTime;
        require(
                !back.isNegative() && back.compareTo(MAX_RETURN) <= 0,
                "return_minutes must be from 0 to " + MAX_RETURN.toMinutes());
        long startMs = start == null ? nowMs : nearMs(start, "start", nowMs);
        return new GridEvent(
                id,
                group,
                startMs,
                endMs(startMs, nowMs),
                limitKw != null ? GridEvent.Kind.LIMIT : GridEvent.Kind.TARGET,
                Math.round(kw * 1000),
                emergency,
                back.toMillis());
    }

    private long endMs(long startMs, long nowMs) {
        require(end == null || length == null, "give end or minutes, not both");
        if (length != null) {
            return startMs + checked(length).toMillis();
        }
        long endMs = end == null ? GridEvent.OPEN_END : nearMs(end, "end", nowMs);
        require(start == null || endMs > startMs, "end must come after start");
        return endMs;
    }

    /** The length of any order, if it is a sound one. */
    public static Duration checked(Duration length) {
        require(
                length.compareTo(Duration.ZERO) > 0 && length.compareTo(MAX_LENGTH) <= 0,
                "minutes must be above 0 and at most " + MAX_LENGTH.toMinutes());
        return length;
    }

    private static long nearMs(Instant time, String field, long nowMs) {
        require(
                Duration.between(Instant.ofEpochMilli(nowMs), time).abs().compareTo(MAX_DISTANCE) <= 0,
                field + " must lie within ten years of now");
        return time.toEpochMilli();
    }

    private static void require(boolean sound, String fault) {
        if (!sound) {
            throw new BadInput(fault);
        }
    }
}
