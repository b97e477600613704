package poolshift.control;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import poolshift.control.api.Changes;
import poolshift.control.api.DayResult;
import poolshift.control.api.EventRecord;
import poolshift.control.api.Interval;
import poolshift.control.api.Reply;
import poolshift.control.api.SavedState;

/** A store that keeps everything in memory. */
public final class Notebook {
    final List<Interval> intervals = new ArrayList<>();

    final List<DayResult> days = new ArrayList<>();
    final List<Reply> audit = new ArrayList<>();

    final NavigableMap<Long, EventRecord> events = new TreeMap<>();

    /** How many rows of pumps have been written. */
    int pumpRows;

    private final Map<String, SavedState.OfPump> pumps = new LinkedHashMap<>();
    private final Map<List<Object>, SavedState.OfGroupDay> groupDays = new LinkedHashMap<>();
    private SavedState.OfFleet fleet;
    private Map<String, SavedState.OfSource> forecasts = Map.of();

    public void save(Changes changes) {
        if (changes.isEmpty()) {
            return;
        }

        fleet = changes.fleet();
        pumpRows += changes.pumps().size();
        changes.forgottenPumps().forEach(pumps::remove);
        changes.pumps().forEach(pump -> pumps.put(pump.id(), pump));
        forecasts = changes.forecasts() == null ? forecasts : changes.forecasts();
        intervals.addAll(changes.intervals());
        days.addAll(changes.days());

        audit.addAll(changes.audit());
        changes.events().forEach(record -> events.put(record.number(), record));
        changes.groupDays().forEach(day -> groupDays.put(List.of(day.group(), day.date()), day));
    }

    public SavedState saved() {
        return new SavedState(
                fleet,
                List.copyOf(pumps.values()),
                forecasts,
                List.copyOf(intervals),
                events.values().stream().filter(record -> !record.settled()).toList(),
                List.copyOf(groupDays.values()));
    }
}
