package poolshift.control.grid;

import static poolshift.control.api.SavedState.NEVER;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.EventRecord;
import poolshift.control.api.SavedState;
import poolshift.control.pump.PumpState;
import poolshift.control.time.Calendar;
import poolshift.control.time.WakeTimer;
import poolshift.model.BadInput;
import poolshift.model.EventTerms;
import poolshift.model.GridEvent;
import poolshift.model.Group;
import poolshift.model.Horizon;
import poolshift.model.Profile;
import poolshift.plan.EventSlots;
import poolshift.plan.Limit;

/** What the grid asks of the fleet: the events to come, those in force, and those whose report is not yet complete. */
public final class GridEvents {
    private final ControlSettings settings;
    private final Calendar calendar;
    private final Groups groups;
    private final LoadHistory history;
    private final NavigableMap<Long, TrackedEvent> byNumber = new TreeMap<>();
    private final Map<Group, List<TrackedEvent>> byPumpsGroup = new HashMap<>();
    private final List<EventRecord> unsavedSettled = new ArrayList<>();
    private long lastNumber;

    public GridEvents(
            ControlSettings settings,
            Calendar calendar,
            Groups groups,
            LoadHistory history,
            SavedState saved,
            long nowMs) {
        this.settings = settings;
        this.calendar = calendar;
        this.groups = groups;
        this.history = history;
        lastNumber = saved.lastEventNumber();
        saved.events().forEach(stored -> track(stored, nowMs));
    }

    private TrackedEvent track(EventRecord from, long nowMs) {
        EnergyTally energy = new EnergyTally(settings, calendar, groups, history, from, nowMs);
        TrackedEvent tracked = new TrackedEvent(from, energy, settings.toleranceMs());
        byNumber.put(from.number(), tracked);
        lastNumber = Math.max(lastNumber, from.number());
        byPumpsGroup.clear();
        return tracked;
    }

    /** In the order in which they were made, with those that have lately ended. */
    public List<GridEvent> all() {
        return byNumber.values().stream().map(TrackedEvent::event).toList();
    }

    /** The scheduled and active ones, in the same order. */
    public List<GridEvent> open() {
        return byNumber.values().stream()
                .filter(TrackedEvent::isOpen)
                .map(TrackedEvent::event)
                .toList();
    }

    /** Those on the pump's group and on each one above it. */
    List<TrackedEvent> over(PumpState state) {
        return byNumber.isEmpty()
                ? List.of()
                : byPumpsGroup.computeIfAbsent(state.pump().group(), group -> byNumber.values().stream()
                        .filter(tracked -> tracked.event().group().contains(group))
                        .toList());
    }

    private @Nullable TrackedEvent find(String id) {
        return byNumber.values().stream()
                .filter(tracked -> tracked.isOpen() && tracked.event().id().equals(id))
                .findAny()
                .orElse(null);
    }

    /**
     * The event that these terms would make.
     *
     * @throws BadInput if they would be refused
     */
    public GridEvent check(EventTerms terms, long nowMs) {
        GridEvent event = terms.resolve(nowMs);
        event.group().requireAmong(groups.named());
        if (event.endMs() <= nowMs) {
            throw new BadInput("the event is over: it ended at " + calendar.clockAndDate(event.endMs()));
        }
        // An operator's last resort is never refused for want of room.
        if (find(event.id()) == null
                && !event.id().equals(GridEvent.LIMIT_ID)
                && open().size() >= GridEvent.MAX_EVENTS) {
            throw new BadInput(
                    "there are " + GridEvent.MAX_EVENTS + " events already, which is the most; cancel one first");
        }
        return event;
    }

    /**
     * Puts an event in the place of the open one with its id. The report goes on if the same pumps stay under it.
     *
     * @param planned its group's load by the plan in force, which knows nothing of it yet; null if there is none
     */
    public void set(GridEvent event, EventTerms terms, String origin, @Nullable GroupPlan planned, long nowMs) {
        TrackedEvent old = find(event.id());
        if (old != null
                && old.event().group().equals(event.group())
                && old.event().kind() == event.kind()
                && (!old.hasBegun() || event.holds(nowMs))) {
            boolean keepsStart = old.hasBegun() && terms.start() == null;
            long startMs = keepsStart ? Math.min(nowMs, old.event().startMs()) : event.startMs();
            old.order(event.between(startMs, event.endMs()), origin, terms.isRelative(), nowMs);
            return;
        }
        cancel(event.id(), nowMs);
        EventRecord blank = new EventRecord(
                Math.max(nowMs, lastNumber + 1),
                event,
                origin,
                false,
                EventRecord.State.SCHEDULED,
                EventRecord.Report.NONE,
                List.of(),
                NEVER,
                false);
        TrackedEvent tracked = track(blank, nowMs);
        tracked.order(event, origin, terms.isRelative(), nowMs);
        if (planned != null) {
            tracked.fillBaseline(planned.horizon(), planned.load());
        }
    }

    /** A group's load in each slot of a horizon. */
    public record GroupPlan(Horizon horizon, Profile load) {}

    /** Says whether there was such an event. */
    public boolean cancel(String id, long nowMs) {
        TrackedEvent tracked = find(id);
        if (tracked != null) {
            tracked.cancel(nowMs);
            // However fast events are made and cancelled, only so many wait for their reports.
            byNumber.values().stream()
                    .filter(each -> !each.isOpen())
                    .limit(Math.max(0, byNumber.size() - 2 * GridEvent.MAX_EVENTS))
                    .forEach(TrackedEvent::settle);
            dropSettled();
        }
        return tracked != null;
    }

    /** Measures the load that has held since the last step, and says whether an event has begun or ended. */
    public boolean passTime(WakeTimer now) {
        boolean changed = false;
        for (TrackedEvent tracked : byNumber.values()) {
            changed |= tracked.passTime(now);
        }
        return changed;
    }

    /** Counts a pump in the reports. Its hindrances are the ids of the events that keep it from running, live or in the plan. */
    public void observe(PumpState state, boolean inReach, Set<String> hindrances, long nowMs) {
        if (!state.isLeaving()) {
            over(state).forEach(tracked -> tracked.observe(state, inReach, hindrances, nowMs));
        }
    }

    public void settle(WakeTimer now) {
        byNumber.values().forEach(tracked -> tracked.settleIfComplete(now));
        dropSettled();
    }

    private void dropSettled() {
        for (Iterator<TrackedEvent> each = byNumber.values().iterator(); each.hasNext(); ) {
            TrackedEvent tracked = each.next();
            if (tracked.isSettled()) {
                unsavedSettled.add(tracked.show());
                each.remove();
                byPumpsGroup.clear();
            }
        }
    }

    public void shift(long jumpMs) {
        byNumber.values().forEach(tracked -> tracked.shift(jumpMs));
    }

    /** The lowest limit on the whole fleet that touches this time, if there is one. */
    public Optional<GridEvent> fleetLimit(long fromMs, long untilMs) {
        return byNumber.values().stream()
                .map(TrackedEvent::event)
                .filter(event -> event.isLimit() && event.group().isFleet() && event.overlapMs(fromMs, untilMs) > 0)
                .min(Comparator.comparingLong(GridEvent::watts));
    }

    /** The events whose baseline a plan over this horizon, made without them, would add to. */
    public List<GridEvent> lackingBaselines(Horizon horizon) {
        return byNumber.values().stream()
                .filter(tracked -> tracked.isOpen()
                        && tracked.energy.baseline.lacks(
                                horizon,
                                tracked.event().startMs(),
                                tracked.event().endMs() + EnergyTally.REBOUND_MS))
                .map(TrackedEvent::event)
                .toList();
    }

    public void fillBaselines(Horizon horizon, Map<GridEvent, Profile> loads) {
        for (TrackedEvent tracked : byNumber.values()) {
            Profile load = loads.get(tracked.event());
            if (load != null) {
                tracked.fillBaseline(horizon, load);
            }
        }
    }

    /**
     * A new plan is in force. It is the baseline of each limit that has moved nothing, such as a generous rating, which
     * would else be credited with whatever else changes the plan. One that it fills needs a plan without it.
     */
    public void followPlan(Horizon horizon, Function<Group, Profile> plannedLoad) {
        Map<Group, Profile> loads = new HashMap<>();
        for (TrackedEvent tracked : byNumber.values()) {
            for (Limit limit : EventSlots.limits(tracked.isIdle() ? List.of(tracked.event()) : List.of(), horizon)) {
                Profile load = loads.computeIfAbsent(limit.group(), plannedLoad);
                LongSummaryStatistics pumpsW = groups.members(limit.group()).stream()
                        .mapToLong(PumpState::drawW)
                        .summaryStatistics();
                boolean full = pumpsW.getSum() > limit.watts()
                        && IntStream.range(limit.fromSlot(), limit.untilSlot())
                                .anyMatch(slot -> load.wattsAt(slot) + pumpsW.getMax() > limit.watts());
                tracked.energy.baseline.outdateFrom(horizon.startMsOf(0));
                if (!full) {
                    tracked.fillBaseline(horizon, load);
                }
            }
        }
    }

    /** The forecast or the fleet has changed. A baseline follows that until its group has begun its day's running. */
    public void outdateBaselines(long nowMs) {
        long tomorrowMs = calendar.midnightMs(calendar.dateAt(nowMs).plusDays(1));
        for (TrackedEvent tracked : byNumber.values()) {
            boolean hasRun = groups.members(tracked.event().group()).stream()
                    .anyMatch(state -> state.doneMs(state.day(), nowMs) > 0);
            tracked.energy.baseline.outdateFrom(hasRun ? tomorrowMs : nowMs);
        }
    }

    public List<EventRecord> takeUnsaved() {
        List<EventRecord> records = new ArrayList<>(unsavedSettled);
        unsavedSettled.clear();
        for (TrackedEvent tracked : byNumber.values()) {
            EventRecord changed = tracked.takeUnsaved();
            if (changed != null) {
                records.add(changed);
            }
        }
        return records;
    }

    /** By their start. */
    public List<EventRecord> show() {
        return byNumber.values().stream()
                .map(TrackedEvent::show)
                .sorted(Comparator.comparingLong(shown -> shown.event().startMs()))
                .toList();
    }
}
