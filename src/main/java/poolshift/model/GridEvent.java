package poolshift.model;

/**
 * What the grid asks of a group for a time.
 *
 * @param endMs {@link #OPEN_END} if it lasts until it is cancelled
 * @param emergency whether it binds pumps that have opted out, too
 * @param returnMs after a limit, pumps come back spread over this time
 */
public record GridEvent(
        String id, Group group, long startMs, long endMs, Kind kind, long watts, boolean emergency, long returnMs) {

    /** Later than any time, and still so when years are added or taken away. */
    public static final long OPEN_END = Long.MAX_VALUE / 4;

    /** The id of the event that the plain order for a limit makes. */
    public static final String LIMIT_ID = "limit";

    /** The most that may be scheduled or active at once. */
    public static final int MAX_EVENTS = 1000;

    /** What the power of an event means. */
    public enum Kind {
        /** A ceiling on the group's draw. */
        LIMIT,
        /** The power to follow in place of the forecast. */
        TARGET
    }

    public boolean isLimit() {
        return kind == Kind.LIMIT;
    }

    public boolean isOpenEnded() {
        return endMs == OPEN_END;
    }

    public boolean holds(long timeMs) {
        return startMs <= timeMs && timeMs < endMs;
    }

    public long overlapMs(long fromMs, long untilMs) {
        return Math.max(0, Math.min(untilMs, endMs) - Math.max(fromMs, startMs));
    }

    public GridEvent between(long otherStartMs, long otherEndMs) {
        return new GridEvent(id, group, otherStartMs, otherEndMs, kind, watts, emergency, returnMs);
    }

    public GridEvent withWatts(long otherWatts) {
        return new GridEvent(id, group, startMs, endMs, kind, otherWatts, emergency, returnMs);
    }
}
