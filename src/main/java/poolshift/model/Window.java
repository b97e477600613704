package poolshift.model;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.zone.ZoneOffsetTransition;

/**
 * The local time in which a pump may run each day, in minutes from midnight. One that crosses midnight
 * belongs to the day it opens, and its {@code untilMinute} is above 1440.
 */
public record Window(int fromMinute, int untilMinute) {
    public static final int DAY_MINUTES = 24 * 60;

    public Window {
        int length = untilMinute - fromMinute;
        if (fromMinute < 0 || fromMinute >= DAY_MINUTES || length <= 0 || length > DAY_MINUTES) {
            throw new IllegalArgumentException("no window runs from minute " + fromMinute + " to " + untilMinute);
        }
    }

    /** From two readings of the clock; an end at or before the start falls on the next day. */
    public static Window ofClock(int fromMinute, int untilMinute) {
        int from = fromMinute % DAY_MINUTES;
        return new Window(from, untilMinute <= from ? untilMinute + DAY_MINUTES : untilMinute);
    }

    public static Window ofHours(int fromHour, int untilHour) {
        return ofClock(fromHour * 60, untilHour * 60);
    }

    public int lengthMinutes() {
        return untilMinute - fromMinute;
    }

    public boolean crossesMidnight() {
        return untilMinute > DAY_MINUTES;
    }

    public Instant opens(LocalDate day, ZoneId zone) {
        return firstShown(day.atStartOfDay().plusMinutes(fromMinute), zone);
    }

    public Instant closes(LocalDate day, ZoneId zone) {
        return firstShown(day.atStartOfDay().plusMinutes(untilMinute), zone);
    }

    /** The first slot of the day's window, rounded inward. */
    public int fromSlot(LocalDate day, Horizon grid) {
        return Math.min(
                untilSlot(day, grid), grid.slotFrom(opens(day, grid.zone()).toEpochMilli()));
    }

    /** The slot after its last. */
    public int untilSlot(LocalDate day, Horizon grid) {
        return grid.slotAt(closes(day, grid.zone()).toEpochMilli());
    }

    /** When the zone's clocks first show this time, or jump past it. */
    private static Instant firstShown(LocalDateTime time, ZoneId zone) {
        ZoneOffsetTransition change = zone.getRules().getTransition(time);
        return change != null && change.isGap()
                ? change.getInstant()
                : time.atZone(zone).toInstant();
    }

    public String fromClock() {
        return clock(fromMinute);
    }

    public String untilClock() {
        return clock(crossesMidnight() ? untilMinute - DAY_MINUTES : untilMinute);
    }

    private static String clock(int minute) {
        // It is in the sentence of every pump that waits, and a formatter is slow.
        return (minute < 600 ? "0" : "") + minute / 60 + (minute % 60 < 10 ? ":0" : ":") + minute % 60;
    }

    @Override
    public String toString() {
        return fromClock() + " to " + untilClock();
    }
}
