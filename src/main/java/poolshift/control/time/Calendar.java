package poolshift.control.time;

import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import poolshift.control.api.ControlSettings;
import poolshift.model.Horizon;
import poolshift.model.Pump;
import poolshift.model.Window;

/** The zone's days, intervals and windows, in epoch milliseconds. */
public final class Calendar {
    private static final DateTimeFormatter CLOCK = DateTimeFormatter.ofPattern("HH:mm", Locale.ROOT);
    private static final int MAX_CACHED_SPANS = 50_000;

    /**
     * One pump's day. Whatever it runs from start to end counts toward it; the plan uses only open to close.
     *
     * @param touchesNext whether the next window opens as this one closes
     */
    public record Day(
            LocalDate date,
            long startMs,
            long openMs,
            long closeMs,
            long endMs,
            long minRunMs,
            long maxRunMs,
            boolean touchesNext) {

        public boolean holds(long timeMs) {
            return startMs <= timeMs && timeMs < endMs;
        }

        public boolean isOpenAt(long timeMs) {
            return openMs <= timeMs && timeMs < closeMs;
        }

        /** With more hours due, as far as its window allows. */
        public Day longerBy(long moreMs) {
            long dueMs = Math.min(closeMs - openMs, minRunMs + (maxRunMs == 0 ? 0 : moreMs));
            return new Day(date, startMs, openMs, closeMs, endMs, dueMs, Math.max(dueMs, maxRunMs), touchesNext);
        }

        /** When a run ends that would go on until then, were there no window. */
        public long confine(long runEndMs) {
            return touchesNext ? runEndMs : Math.min(runEndMs, closeMs);
        }

        public boolean hasRoomFor(long runMs, long fromMs) {
            return touchesNext || fromMs + runMs <= closeMs;
        }
    }

    private record Key(Window window, LocalDate date) {}

    private record Span(long openMs, long closeMs, long endMs) {}

    private final ControlSettings settings;
    private final Map<Key, Span> spans = new HashMap<>();
    private long slotStartMs;
    private long slotEndMs;

    public Calendar(ControlSettings settings) {
        this.settings = settings;
    }

    public OffsetDateTime local(long timeMs) {
        return OffsetDateTime.ofInstant(Instant.ofEpochSecond(Math.floorDiv(timeMs, 1000)), settings.zone());
    }

    public String clock(long timeMs) {
        return CLOCK.format(local(timeMs));
    }

    /** With the date, unless it is within the day to come. */
    public String clock(long timeMs, long nowMs) {
        return timeMs - nowMs < Times.DAY_MS ? clock(timeMs) : clockAndDate(timeMs);
    }

    public String clockAndDate(long timeMs) {
        return clock(timeMs) + " on " + dateAt(timeMs);
    }

    public LocalDate dateAt(long timeMs) {
        return local(timeMs).toLocalDate();
    }

    public long midnightMs(LocalDate date) {
        return date.atStartOfDay(settings.zone()).toInstant().toEpochMilli();
    }

    public Horizon horizonOf(LocalDate date) {
        return Horizon.ofDay(date, settings.slot(), settings.zone());
    }

    public long slotStartMs(long timeMs) {
        locate(timeMs);
        return slotStartMs;
    }

    public long slotEndMs(long timeMs) {
        locate(timeMs);
        return slotEndMs;
    }

    private void locate(long timeMs) {
        if (timeMs < slotStartMs || timeMs >= slotEndMs) {
            LocalDate date = dateAt(timeMs);
            slotStartMs = timeMs - (timeMs - midnightMs(date)) % settings.slotMs();
            slotEndMs = Math.min(slotStartMs + settings.slotMs(), midnightMs(date.plusDays(1)));
        }
    }

    public Day dayAt(Pump pump, long timeMs) {
        LocalDate date = dateAt(timeMs);
        Day day = day(pump, date);
        return timeMs < day.startMs() ? day(pump, date.minusDays(1)) : day;
    }

    public Day day(Pump pump, LocalDate date) {
        Span span = span(pump.window(), date);
        long roomMs = span.closeMs() - span.openMs();
        return new Day(
                date,
                span(pump.window(), date.minusDays(1)).endMs(),
                span.openMs(),
                span.closeMs(),
                span.endMs(),
                Math.min(roomMs, pump.minSlots(settings.slot()) * settings.slotMs()),
                Math.min(roomMs, pump.maxSlots(settings.slot()) * settings.slotMs()),
                span(pump.window(), date.plusDays(1)).openMs() == span.closeMs());
    }

    private Span span(Window window, LocalDate date) {
        if (spans.size() > MAX_CACHED_SPANS) {
            spans.clear();
        }
        return spans.computeIfAbsent(new Key(window, date), key -> {
            Horizon grid = horizonOf(date);
            long closeMs = grid.startMsOf(window.untilSlot(date, grid));
            long openMs = grid.startMsOf(window.fromSlot(date, grid));
            return new Span(openMs, closeMs, Math.max(closeMs, midnightMs(date.plusDays(1))));
        });
    }

    /** Drops what was worked out for days long past. */
    public void forgetBefore(LocalDate date) {
        spans.keySet().removeIf(key -> key.date().isBefore(date));
    }
}
