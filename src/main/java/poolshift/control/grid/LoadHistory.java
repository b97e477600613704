package poolshift.control.grid;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.SavedState;
import poolshift.control.time.Calendar;
import poolshift.control.time.Times;
import poolshift.model.GridEvent;
import poolshift.model.Group;
import poolshift.model.Profile;

/** What each group drew on past days, for the baseline that utilities settle by: the mean of ten like days. */
public final class LoadHistory {
    private static final int LIKE_DAYS = 10;
    private static final long UNKNOWN = -1;

    private final ControlSettings settings;
    private final Calendar calendar;
    private final Groups groups;
    private final Map<Group, NavigableMap<LocalDate, SavedState.OfGroupDay>> days = new HashMap<>();
    private final Set<SavedState.OfGroupDay> unsaved = new LinkedHashSet<>();
    private long sinceMs;

    public LoadHistory(
            ControlSettings settings,
            Calendar calendar,
            Groups groups,
            List<SavedState.OfGroupDay> stored,
            long nowMs) {
        this.settings = settings;
        this.calendar = calendar;
        this.groups = groups;
        stored.forEach(day -> daysOf(day.group()).put(day.date(), day));
        sinceMs = nowMs;
    }

    private NavigableMap<LocalDate, SavedState.OfGroupDay> daysOf(Group group) {
        return days.computeIfAbsent(group, key -> new TreeMap<>());
    }

    /** Enters the interval that has ended, if one has. One that was watched for less than half stays unknown. */
    public void passTime(GridEvents grid, long nowMs) {
        long startMs = calendar.slotStartMs(sinceMs);
        long endMs = calendar.slotEndMs(sinceMs);
        if (startMs <= nowMs && nowMs < endMs) {
            return;
        }
        long watchedMs = nowMs - sinceMs;
        boolean known = Math.abs(watchedMs - (endMs - startMs)) < settings.slotMs() / 2;
        LocalDate date = calendar.dateAt(startMs);
        int slot = calendar.horizonOf(date).slotAt(startMs);
        List<Group> touched = grid.all().stream()
                .filter(event -> !event.isOpenEnded() && event.overlapMs(startMs, endMs) > 0)
                .map(GridEvent::group)
                .toList();
        // A write for each group and interval would wear an SD card. A restart costs at most an hour.
        boolean saves = endMs / Times.HOUR_MS != startMs / Times.HOUR_MS
                || !calendar.dateAt(endMs).equals(date);
        days.keySet().removeIf(group -> !group.isFleet() && !groups.named().contains(group));
        for (Group group :
                Stream.concat(Stream.of(Group.FLEET), groups.named().stream()).toList()) {
            double wattMs = groups.takeWattMs(group, nowMs);
            boolean hadEvent = touched.stream().anyMatch(other -> other.contains(group) || group.contains(other));
            SavedState.OfGroupDay day =
                    enter(group, date, slot, known ? Math.round(wattMs / watchedMs) : UNKNOWN, hadEvent);
            if (saves || hadEvent) {
                unsaved.add(day);
            }
        }
        sinceMs = nowMs;
    }

    private SavedState.OfGroupDay enter(Group group, LocalDate date, int slot, long loadW, boolean hadEvent) {
        NavigableMap<LocalDate, SavedState.OfGroupDay> kept = daysOf(group);
        SavedState.OfGroupDay before = kept.get(date);
        long[] knownW = before == null || before.slotMs() != settings.slotMs()
                ? new long[0]
                : before.loads().toWatts();
        long[] loadsW = Arrays.copyOf(knownW, Math.max(knownW.length, slot + 1));
        Arrays.fill(loadsW, knownW.length, loadsW.length, UNKNOWN);
        loadsW[slot] = loadW;
        SavedState.OfGroupDay day = new SavedState.OfGroupDay(
                group,
                date,
                settings.slotMs(),
                Profile.ofWatts(loadsW),
                hadEvent || (before != null && before.hadEvent()));
        kept.put(date, day);
        if (kept.size() > SavedState.GROUP_DAYS) {
            kept.pollFirstEntry();
        }
        return day;
    }

    /** The group's mean load at this time of day on the last ten like days without an event; null if there are fewer. */
    @Nullable
    Double likeDaysW(Group group, long timeMs) {
        OffsetDateTime time = calendar.local(timeMs);
        LocalDate date = time.toLocalDate();
        long sumW = 0;
        int found = 0;
        for (SavedState.OfGroupDay day : daysOf(group)
                .subMap(date.minusDays(SavedState.GROUP_DAYS), true, date, false)
                .descendingMap()
                .values()) {
            long loadW = day.hadEvent() || isWeekend(day.date()) != isWeekend(date)
                    ? UNKNOWN
                    : loadAt(day, time.toLocalTime());
            if (loadW != UNKNOWN) {
                sumW += loadW;
                if (++found == LIKE_DAYS) {
                    return sumW / (double) LIKE_DAYS;
                }
            }
        }
        return null;
    }

    private long loadAt(SavedState.OfGroupDay day, LocalTime clock) {
        long thenMs =
                day.date().atTime(clock).atZone(settings.zone()).toInstant().toEpochMilli();
        int slot = (int) ((thenMs - calendar.midnightMs(day.date())) / day.slotMs());
        return slot < day.loads().slots() ? day.loads().wattsAt(slot) : UNKNOWN;
    }

    private static boolean isWeekend(LocalDate date) {
        return date.getDayOfWeek().compareTo(DayOfWeek.SATURDAY) >= 0;
    }

    public List<SavedState.OfGroupDay> takeUnsaved() {
        List<SavedState.OfGroupDay> taken = List.copyOf(unsaved);
        unsaved.clear();
        return taken;
    }
}
