package poolshift.store;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Changes;
import poolshift.control.api.DayResult;
import poolshift.control.api.EventRecord;
import poolshift.control.api.Interval;
import poolshift.control.api.SavedState;

/**
 * What has yet to reach the disk, within bounds. It also keeps the whole of the controller's memory, so that a new
 * database can be filled when the old one is lost.
 */
final class Backlog {
    static final int MAX_HISTORY_ROWS = 100_000;

    SavedState.@Nullable OfFleet fleet;
    Map<String, SavedState.OfSource> forecasts = Map.of();
    final Map<String, SavedState.OfPump> pumps = new LinkedHashMap<>();
    final NavigableMap<Long, Interval> recentIntervals = new TreeMap<>();
    final GroupDays groupDays = new GroupDays();

    /** Those that are not settled, by number. */
    final NavigableMap<Long, EventRecord> events = new TreeMap<>();

    long lastEventNumber;

    /** The history reads these from other threads. */
    final NavigableMap<Long, EventRecord> unwrittenEvents = new ConcurrentSkipListMap<>();

    final Map<String, SavedState.OfPump> unwrittenPumps = new TreeMap<>();
    final Set<String> undeletedPumps = new TreeSet<>();
    final Deque<Interval> unwrittenIntervals = new ArrayDeque<>();
    final Deque<DayResult> unwrittenDays = new ArrayDeque<>();
    final Deque<AuditEntry> unwrittenAudit = new ArrayDeque<>();

    /** The forecasts on the disk; null if that is not known. */
    @Nullable
    Map<String, SavedState.OfSource> writtenForecasts;

    /** Whether the table of pumps was read to its end, and every row made sense. */
    boolean hasEveryPump;

    private boolean empty = true;

    SavedState saved() {
        return new SavedState(
                fleet,
                List.copyOf(pumps.values()),
                forecasts,
                List.copyOf(recentIntervals.values()),
                List.copyOf(events.values()),
                groupDays.all(),
                lastEventNumber);
    }

    boolean isEmpty() {
        return empty;
    }

    void add(Changes changes) {
        if (changes.isEmpty()) {
            return;
        }
        empty = false;
        fleet = changes.fleet();
        forecasts = changes.forecasts() == null ? forecasts : changes.forecasts();
        for (String id : changes.forgottenPumps()) {
            pumps.remove(id);
            unwrittenPumps.remove(id);
            undeletedPumps.add(id);
        }
        changes.pumps().forEach(this::put);
        if (!changes.events().isEmpty()) {
            addEvents(changes.events());
        }
        changes.groupDays().forEach(groupDays::add);
        for (Interval interval : changes.intervals()) {
            recentIntervals.put(interval.startMs(), interval);
            recentIntervals.headMap(interval.startMs() - StateTables.RECENT_MS).clear();
            append(unwrittenIntervals, interval);
        }
        changes.days().forEach(day -> append(unwrittenDays, day));
        changes.audit().forEach(reply -> unwrittenAudit.add(AuditEntry.of(reply)));
        if (unwrittenAudit.size() > 2 * (Retention.ACCEPTED_ORDERS + Retention.REFUSED_ORDERS)) {
            trimAudit(true, Retention.ACCEPTED_ORDERS);
            trimAudit(false, Retention.REFUSED_ORDERS);
        }
    }

    void put(SavedState.OfPump pump) {
        if (!pump.equals(pumps.put(pump.id(), pump))) {
            unwrittenPumps.put(pump.id(), pump);
            empty = false;
        }
    }

    private void addEvents(List<EventRecord> changed) {
        for (EventRecord event : changed) {
            lastEventNumber = Math.max(lastEventNumber, event.number());
            events.put(event.number(), event);
            unwrittenEvents.put(event.number(), event);
        }
        EventTable.dropReplaced(events);
        EventTable.dropReplaced(unwrittenEvents);
        events.values().removeIf(EventRecord::settled);
        unwrittenEvents.values().stream()
                .filter(EventRecord::settled)
                .limit(Math.max(0, unwrittenEvents.size() - Retention.EVENTS))
                .forEach(oldest -> unwrittenEvents.remove(oldest.number()));
    }

    private static <T> void append(Deque<T> rows, T row) {
        if (rows.size() >= MAX_HISTORY_ROWS) {
            rows.removeFirst();
        }
        rows.add(row);
    }

    private void trimAudit(boolean accepted, int kept) {
        int seen = 0;
        for (int left = unwrittenAudit.size(); left > 0; left--) {
            AuditEntry entry = unwrittenAudit.removeLast();
            if (entry.accepted() != accepted || ++seen <= kept) {
                unwrittenAudit.addFirst(entry);
            }
        }
    }

    void markWritten() {
        empty = true;
        writtenForecasts = forecasts;
        unwrittenPumps.clear();
        undeletedPumps.clear();
        unwrittenIntervals.clear();
        unwrittenDays.clear();
        unwrittenAudit.clear();
        unwrittenEvents.clear();
        groupDays.markWritten();
    }

    void markAllUnwritten() {
        empty = false;
        writtenForecasts = null;
        unwrittenPumps.putAll(pumps);
        unwrittenEvents.putAll(events);
        groupDays.markAllUnwritten();
        unwrittenIntervals.removeIf(interval -> recentIntervals.containsKey(interval.startMs()));
        unwrittenIntervals.addAll(recentIntervals.values());
    }
}
